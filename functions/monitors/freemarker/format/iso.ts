/** ISO 8601 and XML Schema dates. */

import { findTimeZone, UTC, type TimeZone } from '../../../platform/time-zone.ts';
import { Fault, quote } from '../errors.ts';
import type { Moment, MomentKind } from '../runtime/values.ts';
import { formatOffset, instantOf } from './zones.ts';

export const ACCURACIES = ['h', 'm', 's', 'ms'] as const;

export interface IsoStyle {
  readonly zone: TimeZone;
  readonly accuracy: (typeof ACCURACIES)[number];
  readonly showsOffset: boolean;
  /** Writes all three digits of the milliseconds, even zeros. */
  readonly padsFraction?: boolean;
}

const TIME_LENGTHS = { h: 2, m: 5, s: 8, ms: 12 };
const OPTIONS = new Set<string>([...ACCURACIES, 'nz', 'fz', 'u', 'fu']);

/** The style that a format such as `iso`, `xs` or `iso_m_nz` names, if it is one of those. */
export function isoStyle(format: string, kind: MomentKind, zone: TimeZone): IsoStyle | undefined {
  if (!/^(?:iso|xs)(?:[_ ]|$)/.test(format)) return undefined;
  const [standard, ...options] = format.split(/[_ ]+/);
  const unknown = options.find((option) => !OPTIONS.has(option));
  if (unknown !== undefined) throw new Fault(`The format ${quote(format)} has the unknown option ${quote(unknown)}`);
  return {
    zone: options.includes('u') || options.includes('fu') ? UTC : zone,
    accuracy: ACCURACIES.find((accuracy) => options.includes(accuracy)) ?? 'ms',
    showsOffset: !options.includes('nz') && (kind !== 'date' || standard === 'xs'),
    padsFraction: options.includes('ms'),
  };
}

export function formatIso({ time, kind }: Moment, style: IsoStyle): string {
  const offset = style.zone.offsetAt(time);
  const [date = '', fullClock = ''] = new Date(time + offset).toISOString().split('T');
  const cut = fullClock.slice(0, TIME_LENGTHS[style.accuracy]);
  const clock = style.accuracy === 'ms' && !style.padsFraction ? cut.replace(/\.?0{1,3}$/, '') : cut;
  const suffix = offset === 0 ? 'Z' : formatOffset(offset, ':');
  return { date, time: clock, datetime: `${date}T${clock}` }[kind] + (style.showsOffset ? suffix : '');
}

const DATE = String.raw`(?<year>\d{4})-?(?<month>\d\d)-?(?<day>\d\d)`;
const TIME = String.raw`(?<hour>\d\d)(?::?(?<minute>\d\d)(?::?(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?)?`;
const OFFSET = String.raw`(?<offset>Z|[+-]\d\d(?::?\d\d)?)?`;
const SHAPES = {
  date: new RegExp(`^${DATE}${OFFSET}$`),
  time: new RegExp(`^${TIME}${OFFSET}$`),
  datetime: new RegExp(`^${DATE}T${TIME}${OFFSET}$`),
};

export function parseIso(text: string, kind: MomentKind, defaultZone: TimeZone): number | undefined {
  const parts = SHAPES[kind].exec(text)?.groups;
  if (!parts) return undefined;
  const { year = '1970', month = '01', day = '01', hour = '00', minute = '00', second = '00', fraction = '0' } = parts;
  const local = Date.parse(`${year}-${month}-${day}T${hour}:${minute}:${second}.${fraction.slice(0, 3)}Z`);
  const zone = parts.offset === undefined ? defaultZone : findTimeZone(parts.offset.replace('Z', 'UTC'));
  const isRealDay = new Date(`${year}-${month}-${day}`).getUTCDate() === Number(day);
  return zone && isRealDay && !Number.isNaN(local) ? instantOf(local, zone) : undefined;
}
