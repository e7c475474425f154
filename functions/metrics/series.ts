import { partitionPoint } from '../platform/collections.ts';

export type Tags = Readonly<Record<string, string>>;

export interface MetricName {
  readonly scope: string;
  readonly metric: string;
}

export interface SeriesName extends MetricName {
  readonly tags: Tags;
  readonly namespace?: string;
}

/** All of a series but its points. */
export interface SeriesHeading extends SeriesName {
  readonly displayName?: string;
  readonly units?: string;
}

export interface Point {
  /** Epoch milliseconds. */
  readonly time: number;
  readonly value: number;
}

export interface Series extends SeriesHeading {
  /** When read: oldest first, and one for each time. When written: in any order, and the last for a time wins. */
  readonly points: readonly Point[];
}

/** Both ends are inclusive. */
export interface TimeRange {
  readonly start: number;
  readonly end: number;
}

export const compareText = (a: string, b: string): number => Number(a > b) - Number(a < b);

export const sortedTags = (tags: Tags): [string, string][] =>
  Object.entries(tags).sort(([a], [b]) => compareText(a, b));

export const tagOf = (tags: Tags, key: string): string | undefined =>
  Object.hasOwn(tags, key) ? tags[key] : undefined;

/** A tag as one string. A key holds no `=`, so it is unambiguous. */
export const pairOf = (key: string, value: string): string => `${key}=${value}`;

export const pairsOf = (tags: Tags): string[] => sortedTags(tags).map(([key, value]) => pairOf(key, value));

/** `scope:metric{key=value,…}` with the keys sorted. The braces are left out if empty, and a namespace comes last. */
export function identityOf({ scope, metric, tags, namespace }: SeriesName): string {
  const pairs = pairsOf(tags).join(',');
  return `${scope}:${metric}${pairs && `{${pairs}}`}${namespace ? `:${namespace}` : ''}`;
}

/** Tells series apart even when their tag values hold commas, which the identity does not. Sorts by metric first. */
export function keyOf({ scope, metric, tags, namespace = '' }: SeriesName): string {
  return [scope, metric, namespace, ...pairsOf(tags)].join('\n');
}

export function headingOf({ scope, metric, tags, namespace, displayName, units }: SeriesHeading): SeriesHeading {
  return { scope, metric, tags: Object.fromEntries(sortedTags(tags)), namespace, displayName, units };
}

/** Oldest first. Of the points at one time, the last given is kept. */
export function inTimeOrder(points: readonly Point[]): Point[] {
  const sorted = points.toSorted((a, b) => a.time - b.time);
  return sorted.filter((point, i) => point.time !== sorted[i + 1]?.time);
}

export const covers = (outer: TimeRange, inner: TimeRange): boolean =>
  outer.start <= inner.start && inner.end <= outer.end;

/** The shortest range that covers them all. */
export function spanning(ranges: readonly TimeRange[]): TimeRange {
  return ranges.reduce((all, { start, end }) => ({ start: Math.min(all.start, start), end: Math.max(all.end, end) }), {
    start: Infinity,
    end: -Infinity,
  });
}

/** From the first to the last of some ordered points. */
export function extentOf(points: readonly Point[]): TimeRange {
  return { start: points[0]?.time ?? Infinity, end: points.at(-1)?.time ?? -Infinity };
}

/** The part of some ordered points that lies in the range. */
export function pointsIn(points: readonly Point[], { start, end }: TimeRange): Point[] {
  const countBefore = (time: number): number => partitionPoint(points, (point) => point.time < time);
  return points.slice(countBefore(start), countBefore(end + 1));
}
