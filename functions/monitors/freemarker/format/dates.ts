import { DAY_MS } from '../../../platform/time.ts';
import type { Moment } from '../runtime/values.ts';
import { datePattern, type DateField } from './date-pattern.ts';
import { formatIso, isoStyle } from './iso.ts';
import type { Names } from './locale.ts';
import { checkPatternLength } from './pattern-cache.ts';
import type { Settings } from './settings.ts';
import { formatOffset, pad, zoneName } from './zones.ts';

/** `format` is a SimpleDateFormat pattern, a named style, or `iso` or `xs` with options. */
export function formatDate(moment: Moment, format: string, settings: Settings): string {
  checkPatternLength(format);
  const style = isoStyle(format, moment.kind, settings.zone);
  if (style) return formatIso(moment, style);

  const local = new Date(moment.time + settings.zone.offsetAt(moment.time));
  return datePattern(format, moment.kind)
    .map((part) => (typeof part === 'string' ? part : formatField(part, local, moment.time, settings)))
    .join('');
}

const dayOfYear = (date: Date): number => Math.round((date.getTime() - new Date(date).setUTCMonth(0, 1)) / DAY_MS) + 1;

/** Weeks start on Sunday, and belong to the year in which they end. */
const endOfWeek = (date: Date): Date => new Date(date.getTime() + (6 - date.getUTCDay()) * DAY_MS);

/** Each takes a date whose UTC fields show the local time. */
const NUMERIC_FIELDS: Readonly<Record<string, (local: Date) => number>> = {
  y: (local) => local.getUTCFullYear(),
  Y: (local) => endOfWeek(local).getUTCFullYear(),
  M: (local) => local.getUTCMonth() + 1,
  L: (local) => local.getUTCMonth() + 1,
  w: (local) => Math.ceil(dayOfYear(endOfWeek(local)) / 7),
  W: (local) => Math.ceil((local.getUTCDate() + 6 - local.getUTCDay()) / 7),
  D: dayOfYear,
  d: (local) => local.getUTCDate(),
  F: (local) => Math.ceil(local.getUTCDate() / 7),
  u: (local) => local.getUTCDay() || 7,
  H: (local) => local.getUTCHours(),
  k: (local) => local.getUTCHours() || 24,
  K: (local) => local.getUTCHours() % 12,
  h: (local) => local.getUTCHours() % 12 || 12,
  m: (local) => local.getUTCMinutes(),
  s: (local) => local.getUTCSeconds(),
  S: (local) => local.getUTCMilliseconds(),
};

function formatField({ letter, width }: DateField, local: Date, time: number, { zone, locale }: Settings): string {
  const length = width >= 4 ? 'long' : 'short';
  const named = (names: Names, index: number): string => names[length][index] ?? '';
  const offset = local.getTime() - time;

  if ('ML'.includes(letter) && width >= 3) return named(locale.months, local.getUTCMonth());
  const number = NUMERIC_FIELDS[letter]?.(local);
  if (number !== undefined) return pad('yY'.includes(letter) && width === 2 ? number % 100 : number, width);

  switch (letter) {
    case 'E':
      return named(locale.weekdays, local.getUTCDay());
    case 'a':
      return local.getUTCHours() < 12 ? 'AM' : 'PM';
    case 'z':
      return zoneName(zone, time, length);
    case 'Z':
      return formatOffset(offset, '');
    case 'X':
      return offset === 0 ? 'Z' : formatOffset(offset, width === 3 ? ':' : '').slice(0, width === 1 ? 3 : undefined);
    default:
      return 'AD';
  }
}
