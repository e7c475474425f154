/** Arithmetic on lists of points, each oldest first. */
import { addTo, groupBy } from '../platform/collections.ts';
import type { Budget } from './budget.ts';
import type { Point } from './series.ts';
import type { Statistic } from './statistics.ts';

export const valuesOf = (points: readonly Point[]): number[] => points.map(({ value }) => value);

/** A division by zero or an overflow has no value that JSON can carry, so the point is dropped. */
export const finite = (points: readonly Point[]): Point[] => points.filter(({ value }) => Number.isFinite(value));

/** The value on the line through two points. */
export function interpolate(a: Point, b: Point, time: number): Point {
  return { time, value: a.value + ((b.value - a.value) * (time - a.time)) / (b.time - a.time) };
}

/** One point for each time in any list, made from the values there, in the order of the lists. */
export function mergeByTime(lists: readonly (readonly Point[])[], merge: Statistic): Point[] {
  const valuesByTime = new Map<number, number[]>();
  for (const points of lists) for (const { time, value } of points) addTo(valuesByTime, time, value);
  return [...valuesByTime].map(([time, values]) => ({ time, value: merge(values) })).sort((a, b) => a.time - b.time);
}

/** As `mergeByTime`, but between its first and last points a list has a value at every time, by interpolation. */
export function mergeInterpolated(lists: readonly (readonly Point[])[], merge: Statistic, budget: Budget): Point[] {
  const times = [...new Set(lists.flat().map(({ time }) => time))].sort((a, b) => a - b);
  budget.spend('steps', times.length * lists.length);
  const cursors = lists.map((points) => ({ points, index: 0 }));
  return times.map((time) => {
    const values: number[] = [];
    for (const cursor of cursors) {
      const [before, next] = [cursor.points[cursor.index - 1], cursor.points[cursor.index]];
      if (next?.time === time) {
        values.push(next.value);
        cursor.index += 1;
      } else if (before && next) {
        values.push(interpolate(before, next, time).value);
      }
    }
    return { time, value: merge(values) };
  });
}

/** One point for each bucket that has any, stamped at its start. Buckets are counted from `origin`. */
export function inBuckets(points: readonly Point[], origin: number, intervalMs: number, statistic: Statistic): Point[] {
  const buckets = groupBy(points, ({ time }) => origin + Math.floor((time - origin) / intervalMs) * intervalMs);
  return [...buckets].map(([time, inside]) => ({ time, value: statistic(valuesOf(inside)) }));
}

/** The times `start`, `start + stepMs` and so on that come before `end`. They are paid for before they are made. */
export function stepsBefore(start: number, end: number, stepMs: number, budget: Budget): number[] {
  const length = Math.max(0, Math.ceil((end - start) / stepMs));
  budget.spend('points', length);
  return Array.from({ length }, (_, i) => start + i * stepMs);
}
