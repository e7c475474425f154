/** Transforms that keep some points, or some series. */
import { readRegex } from '../expression/pattern.ts';
import { valuesOf } from '../points.ts';
import { identityOf, type Series } from '../series.ts';
import { average, deviation, last, max, min, percentile, type Statistic } from '../statistics.ts';
import { choice, type Constants, readCount, readNumber, readPercent } from './constants.ts';
import { type Definition, eachSeries, type Operands } from './transform.ts';

export const UP = 1;
export const DOWN = -1;
type Direction = typeof UP | typeof DOWN;

const isBeyond = (value: number, limit: number, direction: Direction): boolean => direction * value > direction * limit;

const readMeasure = choice({ avg: average, average, min, max, recent: last, dev: deviation });
const readIsPercentile = choice({ value: false, percentile: true });

export function cull(direction: Direction): Definition {
  return (constants) => {
    const given = constants.required((token) => token, 'a limit, such as #100#,#value#');
    const limitFor: Statistic = constants.optional(readIsPercentile)
      ? percentile(readPercent(given))
      : always(readNumber(given));
    return eachSeries((points) => {
      const limit = limitFor(valuesOf(points));
      return points.filter(({ value }) => !isBeyond(value, limit, direction));
    });
  };
}

function always(value: number): Statistic {
  return () => value;
}

export function beyond(direction: Direction): Definition {
  return (constants) => {
    const limit = constants.required(readNumber, 'a limit, such as #100#');
    const measure = measurer(constants);
    return {
      apply: (operands) =>
        measure(operands).flatMap(({ series, size }) => (isBeyond(size, limit, direction) ? [series] : [])),
    };
  };
}

/** The most extreme first. */
export function ranked(direction: Direction): Definition {
  return (constants) => {
    const wanted = constants.required(readCount, 'a number of series, such as #5#');
    const measure = measurer(constants);
    return {
      apply: (operands) =>
        measure(operands)
          .sort((a, b) => direction * (b.size - a.size))
          .slice(0, wanted)
          .map(({ series }) => series),
    };
  };
}

/** A series without points has no size, and is left out. */
function measurer(constants: Constants): (operands: Operands) => { series: Series; size: number }[] {
  const statistic = constants.optional(readMeasure) ?? average;
  return (operands) =>
    operands
      .flat()
      .filter(({ points }) => points.length > 0)
      .map((series) => ({ series, size: statistic(valuesOf(series.points)) }));
}

export function byIdentity(keepsMatches: boolean): Definition {
  return (constants) => {
    const pattern = constants.required(readRegex, 'a regular expression, such as #.*host=web.*#');
    return {
      apply: (operands, { budget }) =>
        operands.flat().filter((series) => pattern.matches(identityOf(series), budget) === keepsMatches),
    };
  };
}
