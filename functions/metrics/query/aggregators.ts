import { groupBy } from '../../platform/collections.ts';
import type { Budget } from '../budget.ts';
import { namedTags } from '../expression/selector.ts';
import type { Query } from '../expression/syntax.ts';
import { finite, inBuckets, mergeByTime, mergeInterpolated } from '../points.ts';
import { keyOf, type Point, type Series } from '../series.ts';
import { average, count, deviation, findStatistic, first, last, max, min, type Statistic, sum } from '../statistics.ts';

export interface Aggregator {
  /** Absent when series are not merged. */
  readonly statistic?: Statistic;
  readonly interpolates?: true;
}

const AGGREGATORS = new Map<string, Aggregator>([
  ['avg', { statistic: average, interpolates: true }],
  ['sum', { statistic: sum }],
  ['min', { statistic: min }],
  ['max', { statistic: max }],
  ['count', { statistic: count }],
  ['dev', { statistic: deviation, interpolates: true }],
  ['first', { statistic: first }],
  ['last', { statistic: last }],
  ['isum', { statistic: sum, interpolates: true }],
  ['imin', { statistic: min, interpolates: true }],
  ['imax', { statistic: max, interpolates: true }],
  ['zimsum', { statistic: sum }],
  ['mimmin', { statistic: min }],
  ['mimmax', { statistic: max }],
  ['none', {}],
]);

export const AGGREGATOR_NAMES = [...AGGREGATORS.keys()];

export const findAggregator = (name: string): Aggregator | undefined => AGGREGATORS.get(name.toLowerCase());

/** A query's downsampler also takes the aggregators' other names for a statistic. */
export const findBucketStatistic = (name: string): Statistic | undefined =>
  findAggregator(name)?.statistic ?? findStatistic(name);

/** Downsamples each stored series, then merges those that agree in all the tags which the query names. */
export function aggregate(query: Query, stored: readonly Series[], budget: Budget): Series[] {
  const { aggregator, downsampler, filters } = query;
  for (const { points } of stored) budget.spend('steps', 1 + points.length);
  const sampled = stored
    .filter(({ points }) => points.length > 0)
    .map((series) => {
      if (!downsampler) return series;
      return { ...series, points: finite(inBuckets(series.points, 0, downsampler.intervalMs, downsampler.statistic)) };
    });

  const { statistic, interpolates } = aggregator;
  if (!statistic) return sampled;
  const merge = (lists: readonly (readonly Point[])[]): Point[] =>
    interpolates ? mergeInterpolated(lists, statistic, budget) : mergeByTime(lists, statistic);
  const renamed = sampled.map((series) => ({ ...series, tags: namedTags(filters, series.tags, budget) }));
  return [...groupBy(renamed, keyOf).values()].map((group) => ({
    ...group[0],
    points: finite(merge(group.map(({ points }) => points))),
  }));
}
