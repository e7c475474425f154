import * as z from 'zod/mini';
import { DAY_MS } from '../../platform/time.ts';
import { parsed } from '../http.ts';

/** A frequency's number in the API is its position here. */
export const FREQUENCIES = ['weekly', 'semi-weekly', 'monthly'] as const;
export type Frequency = (typeof FREQUENCIES)[number];

export const WINDOW_MS: Readonly<Record<Frequency, number>> = {
  weekly: 7 * DAY_MS,
  'semi-weekly': 10 * DAY_MS,
  monthly: 30 * DAY_MS,
};

export const frequency = parsed(z.unknown(), 'must be 0, 1, 2, weekly, semi-weekly or monthly', (given) =>
  FREQUENCIES.find((name, number) => given === name || given === number || given === `${number}`),
);
