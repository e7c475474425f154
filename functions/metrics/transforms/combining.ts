/** Transforms that combine several series, time by time. */
import { mergeByTime, valuesOf } from '../points.ts';
import { type Series, type SeriesHeading, tagOf } from '../series.ts';
import { count, percentile, type Statistic } from '../statistics.ts';
import { choice, type Constants, readNumber, readPercent } from './constants.ts';
import { type Definition, eachSeries, eachValue, type Operands, type Transform } from './transform.ts';

type Operator = (left: number, right: number) => number;
type Join = 'union' | 'intersect';

export const add: Operator = (left, right) => left + right;
export const subtract: Operator = (left, right) => left - right;
export const multiply: Operator = (left, right) => left * right;
export const divide: Operator = (left, right) => left / right;

/** Left out of the result, as every value that is not finite is. */
const DROPPED = NaN;

const readJoin = choice<Join>({ union: 'union', intersect: 'intersect' });

/** With a number, applies it to every point. Otherwise reduces the series from left to right. */
export function arithmetic(operator: Operator, usualJoin: Join): Definition {
  return (constants, name) => {
    if (/^[\d.+-]/.test(constants.peek() ?? '')) {
      const number = constants.required(readNumber, 'a number');
      return eachValue((value) => operator(value, number));
    }
    const join = constants.optional(readJoin) ?? usualJoin;
    const fallback = operator === divide && join === 'union' ? constants.optional(readNumber) : undefined;
    const fold: Statistic = (values) => values.reduce((left, right) => operator(left, right));
    return reduction(name, fold, join === 'intersect' ? DROPPED : fallback);
  };
}

export function summary(statistic: Statistic): Definition {
  return (constants, name) =>
    reduction(name, statistic, constants.optional(readJoin) === 'intersect' ? DROPPED : undefined);
}

export function countSeries(_constants: Constants, name: string): Transform {
  const counting = reduction(name, count);
  return {
    apply: (operands, context) => counting.apply(operands, context).map((series) => ({ ...series, scope: name })),
  };
}

export function percentiles(constants: Constants, name: string): Transform {
  const statistic = percentile(constants.required(readPercent, 'a percentile, such as #95#'));
  if (!constants.keyword('INDIVIDUAL')) return summary(statistic)(constants, name);
  return eachSeries((points) => points.slice(0, 1).map(({ time }) => ({ time, value: statistic(valuesOf(points)) })));
}

/** Sets each series against the last, whose missing points count as `neutral`. */
export function againstLast(operator: Operator, neutral: number): Definition {
  return () => ({
    apply(operands) {
      const all = operands.flat();
      const base = operands.at(-1)?.length === 0 ? undefined : all.pop();
      const baseValues = new Map(base?.points.map(({ time, value }) => [time, value]));
      return all.map((series) => ({
        ...series,
        points: series.points.map(({ time, value }) => ({
          time,
          value: operator(value, baseValues.get(time) ?? neutral),
        })),
      }));
    },
  });
}

/** Makes one series. `whenMissing` is its value where an input has none. @default the statistic of the others */
function reduction(name: string, statistic: Statistic, whenMissing?: number): Transform {
  return {
    apply(operands) {
      const all = operands.flat();
      if (all.length === 0) return [];
      const expected = inputsIn(operands);
      const merge: Statistic = (values) => (values.length < expected ? whenMissing : undefined) ?? statistic(values);
      const lists = all.map(({ points }) => points);
      return [{ ...commonHeading(all, name), points: mergeByTime(lists, merge) }];
    },
  };
}

/** An argument that matched nothing is an input without points. Otherwise errors ÷ requests could give requests. */
function inputsIn(operands: Operands): number {
  return operands.reduce((total, { length }) => total + Math.max(1, length), 0);
}

function commonHeading(all: readonly Series[], transform: string): SeriesHeading {
  const common = (part: (series: Series) => string | undefined): string | undefined => {
    const [only, ...others] = new Set(all.map(part));
    return others.length === 0 ? only : undefined;
  };
  const tags = Object.entries(all[0]?.tags ?? {}).filter(([key]) => common((each) => tagOf(each.tags, key)));
  return {
    scope: common(({ scope }) => scope) ?? transform,
    metric: common(({ metric }) => metric) ?? 'result',
    tags: Object.fromEntries(tags),
    namespace: common(({ namespace }) => namespace),
    displayName: common(({ displayName }) => displayName),
    units: common(({ units }) => units),
  };
}
