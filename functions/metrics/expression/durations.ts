import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../platform/time.ts';
import { findStatistic, type Statistic } from '../statistics.ts';
import { refuse, refuseAsNot, sliceOf, type Token } from './scanner.ts';
import type { Downsampler, Time } from './syntax.ts';

const UNIT_MS = new Map(Object.entries({ s: 1000, m: MINUTE_MS, h: HOUR_MS, d: DAY_MS }));
const MAX_DURATION_DAYS = 36_500;

/** Reads `5m`, `-5m` or `+5m` as milliseconds. */
export function readOffset(token: Token): number {
  const [, count, unit = ''] = /^([+-]?\d+)([smhd])$/.exec(token.text) ?? [];
  const ms = Number(count) * (UNIT_MS.get(unit) ?? NaN);
  if (Number.isNaN(ms)) throw refuseAsNot(token, 'a whole number and a unit (s, m, h or d), such as 5m');
  if (Math.abs(ms) > MAX_DURATION_DAYS * DAY_MS) throw refuse(token, `a duration is at most ${MAX_DURATION_DAYS}d`);
  return ms;
}

export function readInterval(token: Token): number {
  const ms = readOffset(token);
  if (ms <= 0) throw refuseAsNot(token, 'an interval above zero');
  return ms;
}

export function readTime(token: Token): Time {
  if (/^\d{1,15}$/.test(token.text)) return { epochMs: Number(token.text) };
  if (/^-\d+[smhd]$/.test(token.text)) return { agoMs: Math.abs(readOffset(token)) };
  throw refuseAsNot(token, 'a time: epoch milliseconds, or how long ago in s, m, h or d, such as -1h');
}

/** Reads `5m-avg`. */
export function readDownsampler(
  token: Token,
  find: (name: string) => Statistic | undefined = findStatistic,
): Downsampler {
  const dash = token.text.indexOf('-');
  if (dash < 1) throw refuseAsNot(token, 'an interval and a statistic, such as 5m-avg');
  const intervalMs = readInterval(sliceOf(token, 0, dash));
  const name = sliceOf(token, dash + 1);
  const statistic = find(name.text);
  if (!statistic)
    throw refuseAsNot(name, 'avg, min, max, sum, dev, count, first, last, median or a percentile like p95');
  return { intervalMs, unitMs: UNIT_MS.get(token.text.charAt(dash - 1)) ?? 1, statistic };
}
