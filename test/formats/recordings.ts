/** The recorded schemas in `test/conformance/formats`, as input for a format. */

import { readFileSync } from 'node:fs';
import type { Dependency, SchemaSource, SchemaType } from '../../functions/formats/format.ts';

export type RecordedFormat = 'avro' | 'json' | 'protobuf';

export interface RecordedDependency {
  readonly name: string;
  readonly schema: string;
}

/** What the registry stored, or the error code with which it refused. */
export interface RecordedText {
  readonly schema?: string;
  readonly guid?: string;
  readonly refused?: number;
}

export interface RecordedVerdict {
  readonly status: number | string;
  readonly compatible: boolean;
  readonly errorTypes?: readonly string[] | string;
}

interface RecordedCase {
  readonly name: string;
  readonly schemaType: SchemaType;
  /** Why the expectation is not Confluent's answer. */
  readonly differs?: string;
}

export interface TextCase extends RecordedCase {
  readonly schema: string;
  readonly deps?: readonly RecordedDependency[];
  readonly descriptor?: string;
  readonly expect: {
    readonly stored: RecordedText;
    readonly normalized?: RecordedText;
    readonly fromDescriptor?: RecordedText;
    readonly roundTrip?: RecordedText;
  };
}

export interface PairCase extends RecordedCase {
  readonly old: string;
  readonly new: string;
  readonly oldDeps?: readonly RecordedDependency[];
  readonly newDeps?: readonly RecordedDependency[];
  /** Keyed by `BACKWARD` and `FORWARD`, and for JSON Schema also by each with `_LENIENT`. */
  readonly expect: Readonly<Record<string, RecordedVerdict>>;
}

export function textCases(format: RecordedFormat): TextCase[] {
  return readCases(`${format}-texts.jsonl`);
}

export function pairCases(format: RecordedFormat): PairCase[] {
  return readCases(`${format}-pairs.jsonl`);
}

/**
 * Links a schema to its `deps`, which are listed leaves first, as they were linked when recorded. A dependency refers
 * to each earlier one that its text mentions. The schema refers to all but those that only other dependencies mention.
 */
export function sourceOf(text: string, deps: readonly RecordedDependency[] = []): SchemaSource {
  const linked: Dependency[] = [];
  for (const { name, schema } of deps) {
    const references = linked.filter((earlier) => schema.includes(earlier.name));
    linked.push({ name, subject: name.replaceAll('/', '-'), version: 1, text: schema, references });
  }
  const hasOtherUser = (name: string) => linked.some((user) => user.name !== name && user.text.includes(name));
  return { text, references: linked.filter(({ name }) => text.includes(name) || !hasOtherUser(name)) };
}

function readCases<Case>(file: string): Case[] {
  const content = readFileSync(new URL(`../conformance/formats/${file}`, import.meta.url), 'utf8');
  return content
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
}
