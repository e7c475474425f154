import type { MetricName } from '../sources.ts';

/** One point of one of the cluster's series. */
export interface Reading {
  /** The lag by topic is no trigger's metric. It tells a message about a group which topics to list changes of. */
  readonly metric: MetricName | 'kafka.group.topic:consumer_lag';
  /** Beside `cluster`. */
  readonly tags?: Readonly<Record<string, string>>;
  readonly value: number;
  /** @default the minute of the collection */
  readonly time?: number;
}

/** What the brokers themselves said is there. */
export interface Layout {
  readonly brokerIds: readonly number[];
  readonly topics: readonly string[];
}

export interface SourceResult {
  readonly readings: readonly Reading[];
  /** What the source answered without. */
  readonly lacking: readonly MetricName[];
}

/** No reading for a value that could not be had, since a zero would be taken for a measurement. */
export function readingsOf(
  tags: Reading['tags'],
  values: { readonly [Name in MetricName]?: number | undefined },
): Reading[] {
  const entries = Object.entries(values) as [MetricName, number | undefined][];
  return entries.flatMap(([metric, value]) => (value === undefined ? [] : [{ metric, tags, value }]));
}

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export const isDefined = <Value>(value: Value | undefined): value is Value => value !== undefined;
