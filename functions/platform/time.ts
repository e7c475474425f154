import { randomBytes } from 'node:crypto';

export const MINUTE_MS = 60_000;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

export const isoTime = (time: number): string => new Date(time).toISOString();

/** The UTC day, as YYYY-MM-DD. */
export const isoDay = (time: number): string => isoTime(time).slice(0, 10);

/** The unit in which DynamoDB reads an expiry. */
export const epochSeconds = (time: number): number => Math.ceil(time / 1000);

let idsMade = 0;

/** A unique ID that sorts by time. Those that one process makes in the same millisecond sort as they were made. */
export function timeOrderedId(now: number): string {
  idsMade = (idsMade + 1) % 36 ** 5;
  return now.toString(36).padStart(10, '0') + idsMade.toString(36).padStart(5, '0') + randomBytes(5).toString('hex');
}
