/** Transforms that work along each series. */
import { withPrevious } from '../../platform/collections.ts';
import { MINUTE_MS } from '../../platform/time.ts';
import type { Budget } from '../budget.ts';
import { readDownsampler, readInterval, readOffset } from '../expression/durations.ts';
import { inBuckets, interpolate, stepsBefore } from '../points.ts';
import { inTimeOrder, type Point, type TimeRange } from '../series.ts';
import { type Constants, readBoolean, readNumber } from './constants.ts';
import { eachSeries, type Transform } from './transform.ts';

export function derivative(constants: Constants): Transform {
  const intervalMs = constants.optional(readInterval);
  return eachSeries((points) => changes(points, intervalMs));
}

export function rate(constants: Constants): Transform {
  const intervalMs = constants.optional(readInterval) ?? MINUTE_MS;
  const dropsNegatives = constants.optional(readBoolean) ?? true;
  const fillsGaps = constants.optional(readBoolean) ?? true;
  return eachSeries((points, { range, budget }) => {
    const source = fillsGaps ? withGapsBridged(extendedTo(range, points, intervalMs), intervalMs, budget) : points;
    return changes(source, intervalMs).filter(({ value }) => !dropsNegatives || value >= 0);
  });
}

function changes(points: readonly Point[], perMs: number | undefined): Point[] {
  return withPrevious(points).map(([a, b]) => {
    const change = b.value - a.value;
    return { time: b.time, value: perMs === undefined ? change : (change * perMs) / (b.time - a.time) };
  });
}

/** Carries the line through the outermost two points on to each bound that is an interval or more away. */
function extendedTo({ start, end }: TimeRange, points: readonly Point[], intervalMs: number): readonly Point[] {
  const [first, second] = points;
  const [penultimate, last] = points.slice(-2);
  if (!first || !second || !penultimate || !last) return points;
  return [
    ...(first.time - start >= intervalMs ? [interpolate(first, second, start)] : []),
    ...points,
    ...(end - last.time >= intervalMs ? [interpolate(penultimate, last, end)] : []),
  ];
}

function withGapsBridged(points: readonly Point[], intervalMs: number, budget: Budget): Point[] {
  const bridges = withPrevious(points).flatMap(([a, b]) =>
    stepsBefore(a.time + intervalMs, b.time, intervalMs, budget).map((time) => interpolate(a, b, time)),
  );
  return inTimeOrder([...bridges, ...points]);
}

export function integral(): Transform {
  return eachSeries((points) => {
    let total = 0;
    return points.map(({ time, value }) => ({ time, value: (total += value) }));
  });
}

export function shift(constants: Constants): Transform {
  const shiftMs = constants.required(readOffset, 'an offset, such as #-1h#');
  return { ...eachSeries((points) => points.map(({ time, value }) => ({ time: time + shiftMs, value }))), shiftMs };
}

export function downsample(constants: Constants): Transform {
  const { intervalMs, unitMs, statistic } = constants.required(readDownsampler, 'a downsampler, such as #5m-avg#');
  const filler = constants.keyword('fill') ? 0 : constants.optional(readNumber);
  const floored = (time: number): number => Math.floor(time / unitMs) * unitMs;
  return eachSeries((points, { range, budget }) => {
    if (filler === undefined) return inBuckets(points, floored(points[0]?.time ?? 0), intervalMs, statistic);
    const origin = floored(range.start);
    const blanks = stepsBefore(origin, range.end + 1, intervalMs, budget).map((time) => ({ time, value: filler }));
    return inTimeOrder([...blanks, ...inBuckets(points, origin, intervalMs, statistic)]);
  });
}

/** Steps through each gap from its beginning: the start of the range, or a point. */
export function fill(constants: Constants): Transform {
  const intervalMs = constants.required(readInterval, 'an interval, an offset and a value, such as #1m#,#0m#,#0#');
  const offsetMs = constants.required(readOffset, 'an offset and a value, such as #0m#,#0#');
  const value = constants.required(readNumber, 'a value, such as #0#');
  return eachSeries((points, { range, budget }) => {
    if (points.length === 0) return points;
    const edges = [range.start - intervalMs, ...points.map(({ time }) => time), range.end + 1];
    const added = withPrevious(edges)
      .flatMap(([before, after]) => stepsBefore(before + intervalMs, after, intervalMs, budget))
      .map((time) => ({ time: time + offsetMs, value }));
    return inTimeOrder([...added, ...points]);
  });
}
