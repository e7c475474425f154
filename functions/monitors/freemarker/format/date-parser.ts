/** Reads dates as leniently as SimpleDateFormat does: fields overflow, and text after the last one is ignored. */

import { findTimeZone } from '../../../platform/time-zone.ts';
import { Fault, quote } from '../errors.ts';
import { Moment, type MomentKind } from '../runtime/values.ts';
import { datePattern, type DateField, type DatePattern } from './date-pattern.ts';
import { isoStyle, parseIso } from './iso.ts';
import type { Locale } from './locale.ts';
import { checkPatternLength } from './pattern-cache.ts';
import type { Settings } from './settings.ts';
import { instantOf } from './zones.ts';

/** Field values by pattern letter. `Z` holds the offset in milliseconds. */
type Fields = Map<string, number>;

interface Reading {
  readonly value: number;
  readonly length: number;
}

/** Two-digit years below this one are in the 2000s. */
const CENTURY_PIVOT = 50;

const ZONE_ABBREVIATIONS = new Map(
  Object.entries({ Z: '+0', UTC: '+0', GMT: '+0', BST: '+1', CET: '+1', CEST: '+2', IST: '+5:30', JST: '+9' }).concat(
    Object.entries({ EST: '-5', EDT: '-4', CST: '-6', CDT: '-5', MST: '-7', MDT: '-6', PST: '-8', PDT: '-7' }),
  ),
);

export function parseDate(text: string, format: string, kind: MomentKind, settings: Settings): Moment {
  checkPatternLength(format);
  const style = isoStyle(format, kind, settings.zone);
  const time = style ? parseIso(text, kind, style.zone) : parseWithPattern(text, datePattern(format, kind), settings);
  if (time === undefined) throw new Fault(`${quote(text)} is not a ${kind} in the format ${quote(format)}`);
  return new Moment(time, kind);
}

function parseWithPattern(text: string, pattern: DatePattern, { zone, locale }: Settings): number | undefined {
  const fields: Fields = new Map();
  let rest = text;
  for (const [index, part] of pattern.entries()) {
    if (typeof part === 'string') {
      if (!rest.startsWith(part)) return undefined;
      rest = rest.slice(part.length);
      continue;
    }
    rest = rest.trimStart();
    const reading = readField(rest, part, typeof pattern[index + 1] === 'object', locale);
    if (!reading) return undefined;
    fields.set(part.letter.replace(/[zX]/, 'Z').replace('L', 'M').replace('Y', 'y'), reading.value);
    rest = rest.slice(reading.length);
  }

  const local = localTime(fields);
  const offset = fields.get('Z');
  if (Number.isNaN(local)) return undefined;
  return offset === undefined ? instantOf(new Moment(local, 'datetime').time, zone) : local - offset;
}

function readField(
  text: string,
  { letter, width }: DateField,
  touchesNext: boolean,
  locale: Locale,
): Reading | undefined {
  if ('ML'.includes(letter) && width >= 3)
    return readName(text, locale.months.long) ?? readName(text, locale.months.short);
  if (letter === 'E') return readName(text, locale.weekdays.long) ?? readName(text, locale.weekdays.short);
  if (letter === 'a') return readName(text, ['AM', 'PM']);
  if (letter === 'G') return readName(text, ['AD']);
  if ('zZX'.includes(letter)) return readOffset(text);

  const digits = /^\d{1,15}/.exec(touchesNext ? text.slice(0, width) : text)?.[0];
  if (digits === undefined) return undefined;
  const number = Number(digits);
  const isShortYear = 'yY'.includes(letter) && width <= 2 && digits.length === 2;
  const century = number < CENTURY_PIVOT ? 2000 : 1900;
  return { value: isShortYear ? century + number : number, length: digits.length };
}

/** The value counts from 1. */
function readName(text: string, names: readonly string[]): Reading | undefined {
  const name = names.find((known) => text.slice(0, known.length).toLowerCase() === known.toLowerCase());
  return name === undefined ? undefined : { value: names.indexOf(name) + 1, length: name.length };
}

function readOffset(text: string): Reading | undefined {
  const [written = '', offset] = /^(?:(?:GMT)?([+-]\d\d?(?::?\d\d)?)|[A-Z]{1,4})/.exec(text) ?? [];
  const zone = findTimeZone(offset ?? ZONE_ABBREVIATIONS.get(written) ?? '');
  return zone && { value: zone.offsetAt(0), length: written.length };
}

function localTime(fields: Fields): number {
  const field = (letter: string, fallback = 0): number => fields.get(letter) ?? fallback;
  const inHalfDay = field('K', field('h') === 12 ? 0 : field('h')) + (field('a') === 2 ? 12 : 0);
  const hour = field('H', fields.has('k') ? field('k') % 24 : inHalfDay);
  const date = new Date(0);
  date.setUTCFullYear(field('y', 1970), field('M', 1) - 1, field('d', field('D', 1)));
  return date.setUTCHours(hour, field('m'), field('s'), field('S'));
}
