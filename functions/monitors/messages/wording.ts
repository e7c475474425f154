import type { Link } from '../../delivery/index.ts';
import { DAY_MS, HOUR_MS, isoTime, MINUTE_MS } from '../../platform/time.ts';

const UNITS = [
  ['d', DAY_MS],
  ['h', HOUR_MS],
  ['min', MINUTE_MS],
  ['s', 1000],
] as const;
/** The last moment with a year of four digits. A cooldown may end later. */
const END_OF_CALENDAR = Date.UTC(9999, 11, 31, 23, 59, 59);

/** `2027-01-04 09:00:00 UTC` */
export function showTime(time: number): string {
  return `${isoTime(Math.min(time, END_OF_CALENDAR)).slice(0, 19).replace('T', ' ')} UTC`;
}

/** `01/04/2027 09:00:00 GMT`, as a callback has it. */
export const callbackTime = (time: number): string =>
  showTime(time).replace(/^(\d+)-(\d+)-(\d+)(.*)UTC/, '$2/$3/$1$4GMT');

export function showDuration(ms: number): string {
  const [unit, length] = UNITS.find(([, each]) => ms > 0 && ms % each === 0) ?? ['ms', 1];
  return `${ms / length} ${unit}`;
}

/** The console's pages. Without a base URL there are none. */
export class Pages {
  readonly #base: string | null;

  constructor(base: string | null) {
    this.#base = base;
  }

  chart(expression: string): string | undefined {
    // Mail readers end a bare link at a bracket or a star, which `encodeURIComponent` leaves as they are.
    const encoded = encodeURIComponent(expression).replace(/[()*'!]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
    return this.#at(`chart?expression=${encoded}`);
  }

  alert(id: number): string | undefined {
    return this.#at(`metric-alerts/${id}`);
  }

  history(): string | undefined {
    return this.#at('alerts/history');
  }

  #at(path: string): string | undefined {
    return this.#base === null ? undefined : `${this.#base}/ui/${path}`;
  }
}

export function linksTo(urlsByLabel: Readonly<Record<string, string | undefined>>): Link[] {
  return Object.entries(urlsByLabel).flatMap(([label, url]) => (url === undefined ? [] : [{ label, url }]));
}
