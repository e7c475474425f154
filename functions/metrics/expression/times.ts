import { spanning, type TimeRange } from '../series.ts';
import type { MetricExpression } from './parse.ts';
import type { Period, Time } from './syntax.ts';

const SECOND_MS = 1000;

function resolveTime(time: Time, now: number): number {
  if ('epochMs' in time) return time.epochMs;
  return Math.max(0, Math.floor((now - time.agoMs) / SECOND_MS) * SECOND_MS);
}

export function resolvePeriod({ start, end }: Period, now: number): TimeRange {
  return { start: resolveTime(start, now), end: end ? resolveTime(end, now) : now };
}

/** From the earliest start to the latest end of the expression's queries. */
export function rangeOf({ queries }: MetricExpression, now: number): TimeRange {
  return spanning(queries.map((query) => resolvePeriod(query, now)));
}

/** The length of the longest query, in milliseconds. A relative one's does not depend on `now`. */
export function longestRange({ queries }: MetricExpression, now: number): number {
  const exactly = (time: Time): number => ('epochMs' in time ? time.epochMs : now - time.agoMs);
  return Math.max(0, ...queries.map(({ start, end }) => (end ? exactly(end) : now) - exactly(start)));
}

/** The text with epoch times for each query's start and end, so that it always shows what it showed at `now`. */
export function toAbsolute({ text, queries }: MetricExpression, now: number): string {
  return queries.reduceRight((rewritten, query) => {
    const { start, end } = resolvePeriod(query, now);
    const [from, to] = query.timesAt;
    return `${rewritten.slice(0, from)}${start}:${end}${rewritten.slice(to)}`;
  }, text);
}
