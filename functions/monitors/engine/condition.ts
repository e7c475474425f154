/** Whether a series is in trouble. */
import type { Point, TimeRange } from '../../metrics/index.ts';

export const COMPARISONS = [
  'GREATER_THAN',
  'GREATER_THAN_OR_EQ',
  'LESS_THAN',
  'LESS_THAN_OR_EQ',
  'EQUAL',
  'NOT_EQUAL',
  'BETWEEN',
  'NOT_BETWEEN',
] as const;
export type Comparison = (typeof COMPARISONS)[number];

export interface Condition {
  readonly type: Comparison;
  readonly threshold: number;
  /** The other bound of a range. The two may be in either order. */
  readonly secondaryThreshold?: number;
}

/** What can be told of a problem. A series that stops reporting has `vanished`, which is not a recovery. */
export type EventKind = 'fired' | 'recovered' | 'vanished';

/** A problem is `closed` when an edit leaves nothing watching it. That is not a recovery either. */
export type NoticeKind = EventKind | 'closed';

/** Whether this is the last that is told of a problem, and so resolves its incident. */
export const isEnding = (kind: NoticeKind): boolean => kind === 'recovered' || kind === 'closed';

export const isRange = (type: string): boolean => type === 'BETWEEN' || type === 'NOT_BETWEEN';

export function meets({ type, threshold, secondaryThreshold = 0 }: Condition, value: number): boolean {
  switch (type) {
    case 'GREATER_THAN':
      return value > threshold;
    case 'GREATER_THAN_OR_EQ':
      return value >= threshold;
    case 'LESS_THAN':
      return value < threshold;
    case 'LESS_THAN_OR_EQ':
      return value <= threshold;
    case 'EQUAL':
      return value === threshold;
    case 'NOT_EQUAL':
      return value !== threshold;
    case 'BETWEEN':
      return value >= Math.min(threshold, secondaryThreshold) && value <= Math.max(threshold, secondaryThreshold);
    case 'NOT_BETWEEN':
      return value < Math.min(threshold, secondaryThreshold) || value > Math.max(threshold, secondaryThreshold);
  }
}

export function describeCondition({ type, threshold, secondaryThreshold = 0 }: Condition): string {
  const words = type
    .toLowerCase()
    .replaceAll('_', ' ')
    .replace(/eq(ual)?$/, 'equal to');
  return isRange(type) ? `${words} ${threshold} and ${secondaryThreshold}` : `${words} ${threshold}`;
}

/** The last point of the newest unbroken run that meets the condition for at least `inertia`. A gap breaks no run. */
export function findBreach(condition: Condition, points: readonly Point[], inertia = 0): Point | undefined {
  let runEnd: Point | undefined;
  for (const point of points.toReversed()) {
    runEnd = meets(condition, point.value) ? (runEnd ?? point) : undefined;
    if (runEnd && runEnd.time - point.time >= inertia) return runEnd;
  }
  return undefined;
}

/** The point beside a gap longer than `inertia`: at the range's start, else at its end, else the oldest within. */
export function findGap(points: readonly Point[], range: TimeRange, inertia: number): Point | undefined {
  const [first, last] = [points[0], points.at(-1)];
  if (!first || !last || points.length < 2 || inertia === 0) return undefined;
  if (first.time - range.start > inertia) return first;
  if (range.end - last.time > inertia) return last;
  return points.find((point, i) => (points[i + 1] ?? point).time - point.time > inertia);
}
