/** Time zones as dates show them. */

import { DAY_MS, MINUTE_MS } from '../../../platform/time.ts';
import type { TimeZone } from '../../../platform/time-zone.ts';

export const pad = (number: number, width: number): string => String(number).padStart(width, '0');

/** `+05:30`, with the given separator. */
export function formatOffset(offset: number, separator: string): string {
  const minutes = Math.trunc(Math.abs(offset) / MINUTE_MS);
  return `${offset < 0 ? '-' : '+'}${pad(Math.floor(minutes / 60), 2)}${separator}${pad(minutes % 60, 2)}`;
}

/** The instant at which a zone's clocks show a local time. As in Java, a repeated time is its second pass. */
export function instantOf(local: number, zone: TimeZone): number {
  const later = zone.offsetAt(local + DAY_MS);
  return local - (zone.offsetAt(local - later) === later ? later : zone.offsetAt(local - DAY_MS));
}

/** By zone, offset and width. There are only so many of each. */
const names = new Map<string, string>();

/** `CET`, or `Central European Standard Time`. */
export function zoneName(zone: TimeZone, time: number, width: 'short' | 'long'): string {
  if (zone.id.startsWith('GMT') || (zone.id === 'UTC' && width === 'short')) return zone.id;
  const key = `${zone.id} ${zone.offsetAt(time)} ${width}`;
  const name = names.get(key) ?? (width === 'long' ? askIntl(zone, time, 'en-US', 'long') : abbreviation(zone, time));
  names.set(key, name);
  return name;
}

/** Each variety of English knows only nearby abbreviations. Most others are the initials of the long name. */
function abbreviation(zone: TimeZone, time: number): string {
  const known = ['en-US', 'en-GB']
    .map((locale) => askIntl(zone, time, locale, 'short'))
    .find((name) => /^[A-Z]+$/.test(name));
  const long = askIntl(zone, time, 'en-US', 'long');
  return known ?? (long.startsWith('GMT') ? long : long.replace(/[^A-Z]/g, ''));
}

function askIntl(zone: TimeZone, time: number, locale: string, timeZoneName: 'short' | 'long'): string {
  const parts = new Intl.DateTimeFormat(locale, { timeZone: zone.id, timeZoneName }).formatToParts(time);
  return parts.find((part) => part.type === 'timeZoneName')?.value ?? zone.id;
}
