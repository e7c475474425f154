import { count } from './words.ts';

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

const UNITS = [
  ['day', DAY_MS],
  ['hour', HOUR_MS],
  ['minute', MINUTE_MS],
] as const;

/** In the largest unit that divides it, such as `90 minutes`. */
export function describeDuration(ms: number): string {
  const [unit, length] = UNITS.find(([, each]) => ms > 0 && ms % each === 0) ?? ['second', 1000];
  return count(ms / length, unit);
}

/** Such as `per hour` or `per 4 hours`. */
export const describeInterval = (ms: number): string => `per ${describeDuration(ms).replace(/^1 /, '')}`;

export const toMinutes = (ms: number): string => `${ms / MINUTE_MS}`;
export const fromMinutes = (text: string): number => Math.round(Number(text) * MINUTE_MS);
