/** Reads the patterns of Java's SimpleDateFormat, and the named styles that stand for them. */

import { Fault, quote } from '../errors.ts';
import type { MomentKind } from '../runtime/values.ts';
import { cachePatterns } from './pattern-cache.ts';

export interface DateField {
  readonly letter: string;
  readonly width: number;
}

/** Literal text and fields. */
export type DatePattern = readonly (string | DateField)[];

const STYLES = new Map([
  ['short', { date: 'M/d/yy', time: 'h:mm a' }],
  ['medium', { date: 'MMM d, yyyy', time: 'h:mm:ss a' }],
  ['long', { date: 'MMMM d, yyyy', time: 'h:mm:ss a z' }],
  ['full', { date: 'EEEE, MMMM d, yyyy', time: 'h:mm:ss a z' }],
]);
const LETTERS = 'GyYMLwWDdFEuaHkKhmsSzZX';
const TOKEN = /''|'((?:[^']|'')*)'|([A-Za-z])\2*|[^'A-Za-z]+|'/g;

/** `format` is a pattern, a style such as `short`, or styles for the date and the time, such as `long_short`. */
export function datePattern(format: string, kind: MomentKind): DatePattern {
  const [, dateStyle = '', timeStyle = dateStyle] = /^([a-z]{4,6})(?:_([a-z]{4,6}))?$/.exec(format || 'medium') ?? [];
  const [date, time] = [STYLES.get(dateStyle)?.date, STYLES.get(timeStyle)?.time];
  return parsePattern(date && time ? { date, time, datetime: `${date} ${time}` }[kind] : format);
}

const parsePattern = cachePatterns((pattern): DatePattern =>
  Array.from(pattern.matchAll(TOKEN), ([token, quoted, letter]) => {
    if (token === "'") throw new Fault(`The date format ${quote(pattern)} has an unclosed quote`);
    if (letter === undefined) return (quoted ?? token).replaceAll("''", "'");
    if (LETTERS.includes(letter) && !token.startsWith('XXXX')) return { letter, width: token.length };
    throw new Fault(`The date format ${quote(pattern)} has the unknown field ${quote(token)}: put text in 'quotes'`);
  }),
);
