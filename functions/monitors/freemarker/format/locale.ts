import { Fault, quote } from '../errors.ts';

export interface Names {
  readonly long: readonly string[];
  readonly short: readonly string[];
}

export interface Locale {
  readonly id: string;
  readonly decimalSeparator: string;
  readonly groupingSeparator: string;
  readonly months: Names;
  /** From Sunday. */
  readonly weekdays: Names;
}

function englishNames(list: string): Names {
  const long = list.split(' ');
  return { long, short: long.map((name) => name.slice(0, 3)) };
}

export const US_ENGLISH: Locale = {
  id: 'en_US',
  decimalSeparator: '.',
  groupingSeparator: ',',
  months: englishNames('January February March April May June July August September October November December'),
  weekdays: englishNames('Sunday Monday Tuesday Wednesday Thursday Friday Saturday'),
};

const MAX_REMEMBERED_LOCALES = 100;
const remembered = new Map<string, Locale>();

export function findLocale(id: string): Locale {
  if (!/^[a-z]{2}(?:_[A-Z]{2})?$/.test(id)) throw new Fault(`${quote(id)} is not a locale such as "de_DE"`);
  if (id.startsWith('en')) return { ...US_ENGLISH, id };
  const locale = remembered.get(id) ?? askIntl(id);
  if (remembered.size < MAX_REMEMBERED_LOCALES) remembered.set(id, locale);
  return locale;
}

function askIntl(id: string): Locale {
  // Without the second choice, an unknown language would take the machine's.
  const tags = [id.replace('_', '-'), 'en-US'];
  const parts = new Intl.NumberFormat(tags, { numberingSystem: 'latn' }).formatToParts(1_000_000.5);
  const symbol = (type: string): string => parts.find((part) => part.type === type)?.value ?? '';
  const names = (unit: 'month' | 'weekday', times: readonly number[]): Names => {
    const inWidth = (width: string): string[] => {
      const format = new Intl.DateTimeFormat(tags, { [unit]: width, timeZone: 'UTC', calendar: 'gregory' });
      return times.map((time) => format.format(time));
    };
    return { long: inWidth('long'), short: inWidth('short') };
  };
  const monthStarts = Array.from({ length: 12 }, (_, month) => Date.UTC(2023, month));
  const daysFromSunday = Array.from({ length: 7 }, (_, day) => Date.UTC(2023, 0, day + 1));
  return {
    id,
    decimalSeparator: symbol('decimal'),
    groupingSeparator: symbol('group'),
    months: names('month', monthStarts),
    weekdays: names('weekday', daysFromSunday),
  };
}
