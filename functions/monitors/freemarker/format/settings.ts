/** What `<#setting>` changes. */

import { findTimeZone, type TimeZone } from '../../../platform/time-zone.ts';
import { Fault, quote } from '../errors.ts';
import type { Budget } from '../runtime/budget.ts';
import type { MomentKind } from '../runtime/values.ts';
import { findLocale, US_ENGLISH, type Locale } from './locale.ts';

export interface Settings {
  zone: TimeZone;
  locale: Locale;
  readonly formats: Record<MomentKind | 'number', string>;
  booleanWords?: readonly [whenTrue: string, whenFalse: string] | undefined;
  urlCharset?: string;
}

/** A zone or locale builds Intl formatters. Each rendering pays as if it were the first, to keep results alike. */
const STEPS_PER_INTL_SETUP = 5000;

export function defaultSettings(zone: TimeZone): Settings {
  return {
    zone,
    locale: US_ENGLISH,
    formats: { number: 'number', date: 'medium', time: 'medium', datetime: 'medium' },
  };
}

export function zoneNamed(name: string, budget: Budget): TimeZone {
  budget.spend(name.length);
  budget.spendOnce(name, STEPS_PER_INTL_SETUP);
  const zone = findTimeZone(name);
  if (!zone) throw new Fault(`Unknown time zone ${quote(name)}`);
  return zone;
}

type Change = (settings: Settings, value: string, budget: Budget) => void;

const setFormat =
  (kind: keyof Settings['formats']): Change =>
  (settings, value) => {
    settings.formats[kind] = value;
  };

const setZone: Change = (settings, value, budget) => {
  settings.zone = zoneNamed(value, budget);
};

const setLocale: Change = (settings, value, budget) => {
  budget.spend(STEPS_PER_INTL_SETUP);
  settings.locale = findLocale(value);
};

const setCharset: Change = (settings, value) => {
  settings.urlCharset = value;
};

const setBooleanWords: Change = (settings, value, budget) => {
  budget.scan(value.length);
  const words = value === 'c' ? 'true,false' : value;
  const comma = words.indexOf(',');
  if (comma < 0) throw new Fault('boolean_format is "c", or two words such as "yes,no"');
  // FreeMarker takes its default value to mean that no format was chosen.
  settings.booleanWords = value === 'true,false' ? undefined : [words.slice(0, comma), words.slice(comma + 1)];
};

export const SETTINGS = new Map<string, Change>([
  ['number_format', setFormat('number')],
  ['date_format', setFormat('date')],
  ['time_format', setFormat('time')],
  ['datetime_format', setFormat('datetime')],
  ['boolean_format', setBooleanWords],
  ['time_zone', setZone],
  ['locale', setLocale],
  ['url_escaping_charset', setCharset],
  ['output_encoding', setCharset],
]);
