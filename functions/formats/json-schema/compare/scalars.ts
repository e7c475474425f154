/** The rules for strings, numbers, enums, constants and `not`, and the bounds that every type shares. */

import type { Json, JsonNumber } from '../../exact-json.ts';
import { decimalOf, isMultiple, isZero, truncate } from '../decimal.ts';
import type { NotNode, NumberNode, StringNode, ValuesNode } from '../model/nodes.ts';
import type { Comparer, Pair } from './comparer.ts';
import { at, type Location } from './mismatch.ts';

interface Bounded {
  readonly bounds: ReadonlyMap<string, JsonNumber>;
}

/** `maxLength` and `ADDED` give `MAX_LENGTH_ADDED`. */
export function errorTypeOf(keyword: string, suffix: string): string {
  return `${keyword.replace(/[A-Z]/g, '_$&').toUpperCase()}_${suffix}`;
}

export function reportKeyword(
  comparer: Comparer,
  keyword: string,
  suffix: string,
  { writer, reader, location }: Pair<Json | undefined>,
): void {
  comparer.report(errorTypeOf(keyword, suffix), at(location, keyword), { kind: 'keyword', keyword, writer, reader });
}

export function compareBounds(comparer: Comparer, pair: Pair<Bounded>, keywords: readonly string[]): void {
  for (const keyword of keywords) {
    const writer = pair.writer.bounds.get(keyword);
    const reader = pair.reader.bounds.get(keyword);
    if (reader === undefined || writer?.literal === reader.literal) continue;

    const suffix = writer === undefined ? 'ADDED' : tightening(keyword, valueOf(writer), valueOf(reader), pair.reader);
    if (suffix !== undefined) reportKeyword(comparer, keyword, suffix, { writer, reader, location: pair.location });
  }
}

function tightening(keyword: string, writer: number, reader: number, { bounds }: Bounded): string | undefined {
  if (/min/i.test(keyword)) return reader > writer ? 'INCREASED' : undefined;
  if (reader > writer) return undefined;
  // Confluent judges an `exclusiveMaximum` that did not rise by the reader's `maximum`.
  const maximum = keyword === 'exclusiveMaximum' ? bounds.get('maximum') : undefined;
  return (maximum === undefined ? reader : valueOf(maximum)) < writer ? 'DECREASED' : undefined;
}

function valueOf(number: JsonNumber): number {
  return Number(number.literal);
}

export function compareStrings(comparer: Comparer, pair: Pair<StringNode>): void {
  compareBounds(comparer, pair, ['maxLength', 'minLength']);
  const [writer, reader] = [pair.writer.pattern, pair.reader.pattern];
  if (reader === undefined || comparer.budget.read(reader) === writer) return;
  reportKeyword(comparer, 'pattern', writer === undefined ? 'ADDED' : 'CHANGED', { ...pair, writer, reader });
}

export function compareNumbers(comparer: Comparer, pair: Pair<NumberNode>): void {
  compareBounds(comparer, pair, ['maximum', 'minimum', 'exclusiveMaximum', 'exclusiveMinimum']);
  compareMultiples(comparer, pair.writer.multipleOf, pair.reader.multipleOf, pair.location);
  if (pair.reader.isInteger && !pair.writer.isInteger) {
    comparer.report('TYPE_NARROWED', pair.location, { kind: 'type', writer: pair.writer, reader: pair.reader });
  }
}

function compareMultiples(
  comparer: Comparer,
  writer: JsonNumber | undefined,
  reader: JsonNumber | undefined,
  location: Location,
): void {
  if (reader === undefined || writer?.literal === reader.literal) return;
  comparer.budget.spend(reader.literal.length + (writer?.literal.length ?? 0));
  const suffix = writer === undefined ? 'ADDED' : multipleChange(writer, reader);
  if (suffix !== undefined) reportKeyword(comparer, 'multipleOf', suffix, { writer, reader, location });
}

/** Confluent divides the whole parts. Where the writer's is zero it has no answer, and the exact values decide. */
function multipleChange(writerNumber: JsonNumber, readerNumber: JsonNumber): string | undefined {
  const [writer, reader] = [decimalOf(writerNumber), decimalOf(readerNumber)];
  const [wholeWriter, wholeReader] = [truncate(writer), truncate(reader)];
  if (isZero(wholeWriter)) {
    if (isMultiple(writer, reader)) return undefined;
    return isMultiple(reader, writer) ? 'EXPANDED' : 'CHANGED';
  }
  if (isMultiple(wholeReader, wholeWriter)) return 'EXPANDED';
  return isMultiple(wholeWriter, wholeReader) ? undefined : 'CHANGED';
}

export function compareValues(comparer: Comparer, { writer, reader, location }: Pair<ValuesNode>): void {
  const byValue = writer.nestedNumbersByValue || reader.nestedNumbersByValue;
  const written = comparer.fingerprints.ofValues(writer, byValue);
  const accepted = comparer.fingerprints.ofValues(reader, byValue);
  comparer.budget.spend(written.size / 4);

  const onlyInWriter: Json[] = [];
  for (const [id, value] of written) if (!accepted.has(id)) onlyInWriter.push(value);
  if (onlyInWriter.length === 0) return;

  const isSubset = accepted.size === written.size - onlyInWriter.length;
  comparer.report(
    isSubset ? 'ENUM_ARRAY_NARROWED' : 'ENUM_ARRAY_CHANGED',
    at(location, writer.kind),
    writer.kind === 'enum'
      ? { kind: 'values', onlyInWriter }
      : { kind: 'keyword', keyword: 'const', writer: writer.values[0], reader: reader.values[0] },
  );
}

export function compareNots(comparer: Comparer, { writer, reader, location }: Pair<NotNode>): void {
  const inner = at(location, 'not');
  if (comparer.trial(reader.inner, writer.inner, inner)) comparer.report('NOT_TYPE_EXTENDED', inner, { kind: 'not' });
}
