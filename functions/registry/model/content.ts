import { hash } from 'node:crypto';
import type { SchemaType } from '../../formats/index.ts';
import { type Metadata, sortedEntries } from './metadata.ts';
import { type Rule, type RuleSet, rulesIn } from './rule-set.ts';

export interface Reference {
  readonly name: string;
  /** As it was written. */
  readonly subject: string;
  readonly version: number;
}

/** All that an ID stands for. It is stored once, under the digest of its JSON, so the order of fields is fixed. */
export interface Content {
  readonly schemaType: SchemaType;
  readonly references?: readonly Reference[];
  readonly metadata?: Metadata;
  readonly ruleSet?: RuleSet;
  readonly schema: string;
}

export function contentOf({ schemaType, references, metadata, ruleSet, schema }: Content): Content {
  return { schemaType, references: references?.length ? references : undefined, metadata, ruleSet, schema };
}

const PRESENT = Uint8Array.of(1);

type Part = string | Uint8Array | undefined;

/**
 * Confluent's fingerprint. Clients compute and send it, so it must match theirs bit for bit. MD5 collisions can be
 * made, which is why content is stored under its SHA-256 and a guid is only an index.
 */
export function guidOf({ schema, references = [], metadata, ruleSet }: Content): string {
  const parts: Part[] = [
    schema,
    ...references.flatMap(({ name, subject, version }) => [name, subject, bigEndian(version)]),
    ...(metadata ? [PRESENT, ...metadataParts(metadata)] : []),
    ...(ruleSet ? [PRESENT, ...rulesIn(ruleSet).flatMap(ruleParts), ruleSet.enableAt] : []),
  ];
  return withDashes(hash('md5', Buffer.concat(parts.map(bytesOf))));
}

/** Java writes half a surrogate pair as a question mark. */
function bytesOf(part: Part = ''): Uint8Array {
  return typeof part === 'string' ? Buffer.from(part.replace(/\p{Cs}/gu, '?')) : part;
}

/** Gives the usual spelling of a guid in either case, with or without dashes. */
export function parseGuid(text: string): string | undefined {
  const guid = withDashes(text.toLowerCase());
  return /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(guid) ? guid : undefined;
}

function metadataParts({ tags, properties, sensitive = [] }: Metadata): Part[] {
  return [...sortedEntries(tags).flat(2), ...sortedEntries(properties).flat(), ...sensitive];
}

function ruleParts({ name, doc, kind, mode, type, tags = [], params, expr, ...rule }: Rule): Part[] {
  const ending = [expr, rule.onSuccess, rule.onFailure, rule.disabled ? PRESENT : undefined];
  return [name, doc, kind, mode, type, ...tags, ...sortedEntries(params).flat(), ...ending];
}

function bigEndian(value: number): Uint8Array {
  const bytes = Buffer.alloc(4);
  bytes.writeInt32BE(value);
  return bytes;
}

const withDashes = (hex: string): string => hex.replace(/^(\w{8})(\w{4})(\w{4})(\w{4})(\w{12})$/, '$1-$2-$3-$4-$5');
