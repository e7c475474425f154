import { DAY_MS, HOUR_MS, MINUTE_MS } from './time.ts';

/** The moment at which a zone's clocks move, with the offsets from UTC on either side. All in milliseconds. */
export interface ClockChange {
  readonly at: number;
  readonly before: number;
  readonly after: number;
}

export interface TimeZone {
  /** The IANA name, or the form `GMT+05:30` for a fixed offset. */
  readonly id: string;
  /** Local time minus UTC, in milliseconds. */
  offsetAt(time: number): number;
  /** The change of the clocks, if any, between a day before the time and a day after it. It may look further. */
  changeNear(time: number): ClockChange | undefined;
}

const MAX_REMEMBERED_DAYS = 1000;
const FIXED_OFFSET = /^(?:GMT|UTC)?([+-])([01]?\d|2[0-3])(?::?([0-5]\d))?$/;

export const UTC = fixedZone('UTC', 0);

/** Holds only names that exist, so it stays small. */
const namedZones = new Map<string, TimeZone>([
  ['utc', UTC],
  ['gmt', fixedZone('GMT', 0)],
]);

/** Finds a zone by its IANA name, in any case, or by an offset such as `GMT-02:30`. */
export function findTimeZone(name: string): TimeZone | undefined {
  const key = name.toLowerCase();
  const known = namedZones.get(key) ?? parseFixedOffset(name);
  // Newer versions of Node read offsets too. Keeping those from Intl gives every version the same answer.
  if (known || !/^[a-z]/.test(key)) return known;
  try {
    const zone = new NamedZone(name);
    namedZones.set(key, zone);
    return zone;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function fixedZone(id: string, offset: number): TimeZone {
  return { id, offsetAt: () => offset, changeNear: () => undefined };
}

function parseFixedOffset(name: string): TimeZone | undefined {
  const [, sign, hours, minutes = '00'] = FIXED_OFFSET.exec(name) ?? [];
  if (hours === undefined) return undefined;
  return fixedZone(`GMT${sign}${hours.padStart(2, '0')}:${minutes}`, toOffset(sign, hours, minutes));
}

function toOffset(sign = '+', hours = '0', minutes = '0', seconds = '0'): number {
  const size = Number(hours) * HOUR_MS + Number(minutes) * MINUTE_MS + Number(seconds) * 1000;
  return sign === '-' ? -size : size;
}

/** Asking Intl is slow, so it is asked once about each UTC day. No zone moves its clocks twice in one. */
class NamedZone implements TimeZone {
  readonly id: string;
  readonly #format: Intl.DateTimeFormat;
  readonly #days = new Map<number, ClockChange>();

  constructor(name: string) {
    this.#format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
    this.id = this.#format.resolvedOptions().timeZone;
  }

  offsetAt(time: number): number {
    const { at, before, after } = this.#dayOf(time);
    return time < at ? before : after;
  }

  changeNear(time: number): ClockChange | undefined {
    return [time - DAY_MS, time, time + DAY_MS].map((day) => this.#dayOf(day)).find((day) => day.before !== day.after);
  }

  #dayOf(time: number): ClockChange {
    const day = Math.floor(time / DAY_MS);
    const known = this.#days.get(day);
    if (known) return known;

    if (this.#days.size >= MAX_REMEMBERED_DAYS) this.#days.clear();
    const change = this.#findChange(day * DAY_MS, (day + 1) * DAY_MS);
    this.#days.set(day, change);
    return change;
  }

  #findChange(start: number, end: number): ClockChange {
    const before = this.#askIntl(start);
    const after = this.#askIntl(end);
    let [low, high] = [start, end];
    while (before !== after && high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (this.#askIntl(middle) === before) low = middle;
      else high = middle;
    }
    return { at: high, before, after };
  }

  #askIntl(time: number): number {
    const [, sign, hours, minutes, seconds] = /GMT([+-])(\d+):(\d+)(?::(\d+))?/.exec(this.#format.format(time)) ?? [];
    return toOffset(sign, hours, minutes, seconds);
  }
}
