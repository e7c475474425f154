import type { Runtime } from '../../platform/runtime.ts';
import { Budget } from '../budget.ts';
import type { MetricExpression } from '../expression/parse.ts';
import { selectorFor } from '../expression/selector.ts';
import type { Node, Query } from '../expression/syntax.ts';
import { resolvePeriod } from '../expression/times.ts';
import {
  type MetricName,
  pointsIn,
  type Series,
  type SeriesHeading,
  spanning,
  type Tags,
  type TimeRange,
} from '../series.ts';
import { SeriesReader } from '../store/reader.ts';
import { applyTransform } from '../transforms/transform.ts';
import { aggregate } from './aggregators.ts';

/**
 * Reads series and evaluates expressions. Calls on one evaluator share their reads, so it may not see a point written
 * after its first call: make one for each request or tick, and give it all the work of that tick.
 * A call that asks for too much throws `QueryLimitError`.
 */
export class Evaluator {
  readonly #reader: SeriesReader;

  constructor(runtime: Runtime) {
    this.#reader = new SeriesReader(runtime);
  }

  /** A query gives no series without points, but a transform can leave one empty. */
  async evaluate(expression: MetricExpression, now: number, budget = new Budget()): Promise<Series[]> {
    const stored = await this.#load(expression, [now], budget);
    return compute(expression.root, stored, now, budget).series;
  }

  /** For backtests: reads once, then yields what the expression gives at each time. All of them share one budget. */
  async *evaluateOver(
    expression: MetricExpression,
    times: readonly number[],
  ): AsyncGenerator<{ now: number; series: Series[] }, void> {
    if (times.length === 0) return;
    const budget = new Budget();
    const stored = await this.#load(expression, times, budget);
    for (const now of times) yield { now, series: compute(expression.root, stored, now, budget).series };
  }

  /** The series of a metric that have at least these tags, and were written on the UTC days that the range touches. */
  listSeries(name: MetricName & { readonly tags?: Tags }, range: TimeRange): Promise<SeriesHeading[]> {
    return this.#reader.list(selectorFor(name), range, new Budget());
  }

  async #load({ queries }: MetricExpression, times: readonly number[], budget: Budget): Promise<Stored> {
    const stored = new Map<Query, Series[]>();
    for (const query of queries) {
      const range = spanning(times.map((now) => resolvePeriod(query, now)));
      stored.set(query, await this.#reader.read(query, range, budget));
    }
    return stored;
  }
}

type Stored = ReadonlyMap<Query, readonly Series[]>;

function compute(node: Node, stored: Stored, now: number, budget: Budget): { series: Series[]; range: TimeRange } {
  if (node.kind === 'query') {
    const range = resolvePeriod(node, now);
    const inRange = (stored.get(node) ?? []).map((series) => ({ ...series, points: pointsIn(series.points, range) }));
    return { series: aggregate(node, inRange, budget), range };
  }

  const inputs = node.inputs.map((input) => compute(input, stored, now, budget));
  const range = spanning(inputs.map((input) => input.range));
  const operands = inputs.map((input) => input.series);
  const { shiftMs = 0 } = node.transform;
  return {
    series: applyTransform(node.transform, operands, { range, budget }),
    range: { start: range.start + shiftMs, end: range.end + shiftMs },
  };
}
