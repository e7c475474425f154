/**
 * Metric series, expressions and annotations. A function that reads them needs the topology's `READS_SERIES` grants;
 * one that writes them, `WRITES_SERIES`; and the follower of arrivals, `FOLLOWS_ARRIVALS` and `ON_ARRIVALS`.
 * They are in lib/topology/functions/series-access.ts.
 */
export type { Annotation } from './annotation.ts';
export { ExpressionError, QueryLimitError } from './errors.ts';
export { type MetricExpression, namePatternOf, parseAnnotationTarget, parseExpression } from './expression/parse.ts';
export { longestRange, rangeOf, toAbsolute } from './expression/times.ts';
export { refuseWithStatus } from './http/refusal.ts';
export { Evaluator } from './query/evaluator.ts';
export { identityOf, type Point, type Series, type SeriesName, tagOf, type Tags, type TimeRange } from './series.ts';
export { writeAnnotations } from './store/annotations.ts';
export { type Arrival, followArrivals } from './store/arrivals.ts';
export { writeSeries } from './store/writer.ts';
