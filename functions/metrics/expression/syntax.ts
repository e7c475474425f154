import type { Aggregator } from '../query/aggregators.ts';
import type { Statistic } from '../statistics.ts';
import type { Transform } from '../transforms/transform.ts';
import type { Pattern } from './pattern.ts';

export type Time = { readonly epochMs: number } | { readonly agoMs: number };

export interface Period {
  readonly start: Time;
  /** @default the time of evaluation */
  readonly end?: Time;
}

export interface TagFilter {
  readonly key: Pattern;
  readonly value: Pattern;
  readonly negated: boolean;
}

/** Which stored series are wanted. They may have tags that no filter names. */
export interface Selector {
  readonly scope: Pattern;
  readonly metric: Pattern;
  readonly filters: readonly TagFilter[];
  /** A series with no namespace has the empty one. */
  readonly namespace: Pattern;
}

export interface Downsampler {
  readonly intervalMs: number;
  /** The length of the unit in which the interval was written. */
  readonly unitMs: number;
  readonly statistic: Statistic;
}

export interface Query extends Selector, Period {
  readonly kind: 'query';
  /** Where the times begin in the text, and where the colon after them is. */
  readonly timesAt: readonly [number, number];
  readonly aggregator: Aggregator;
  readonly downsampler?: Downsampler;
}

export interface Call {
  readonly kind: 'call';
  readonly transform: Transform;
  readonly inputs: readonly Node[];
}

export type Node = Query | Call;

export interface AnnotationQuery extends Period {
  readonly scope: string;
  readonly metric: string;
  readonly filters: readonly TagFilter[];
  readonly type: string;
  readonly user?: string;
}
