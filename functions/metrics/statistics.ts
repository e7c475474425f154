/** Makes one number of several. It is never given none. */
export type Statistic = (values: readonly number[]) => number;

export const sum: Statistic = (values) => values.reduce((total, value) => total + value);
export const min: Statistic = (values) => values.reduce((least, value) => Math.min(least, value));
export const max: Statistic = (values) => values.reduce((most, value) => Math.max(most, value));
export const average: Statistic = (values) => sum(values) / values.length;
export const count: Statistic = (values) => values.length;
export const first: Statistic = (values) => values[0] ?? NaN;
export const last: Statistic = (values) => values.at(-1) ?? NaN;

/** The standard deviation of the population. */
export const deviation: Statistic = (values) => {
  const mean = average(values);
  return Math.sqrt(average(values.map((value) => (value - mean) ** 2)));
};

export function percentile(percent: number): Statistic {
  return (values) => percentileOfSorted(Float64Array.from(values).sort(), percent);
}

/** The value at rank p(n + 1)/100, counted from 1: interpolated between ranks, and clamped to the ends. */
export function percentileOfSorted(sorted: ArrayLike<number>, percent: number): number {
  const rank = Math.min(Math.max((percent * (sorted.length + 1)) / 100, 1), sorted.length);
  const below = sorted[Math.floor(rank) - 1] ?? NaN;
  const above = sorted[Math.ceil(rank) - 1] ?? NaN;
  return below + (rank % 1) * (above - below);
}

const STATISTICS = new Map(
  Object.entries({ avg: average, min, max, sum, dev: deviation, count, first, last, median: percentile(50) }),
);

/** By name, or as `p95`. */
export function findStatistic(name: string): Statistic | undefined {
  const percent = /^p\d+(?:\.\d+)?$/i.test(name) ? Number(name.slice(1)) : NaN;
  return percent > 0 && percent <= 100 ? percentile(percent) : STATISTICS.get(name.toLowerCase());
}
