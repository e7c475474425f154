import type { Budget } from '../budget.ts';
import { finite } from '../points.ts';
import type { Point, Series, TimeRange } from '../series.ts';
import type { Constants } from './constants.ts';

export interface Context {
  /** What the queries below the transform cover. */
  readonly range: TimeRange;
  readonly budget: Budget;
}

/** What each argument gave, in order. */
export type Operands = readonly (readonly Series[])[];

export interface Transform {
  apply(operands: Operands, context: Context): Series[];
  /** How far it moves its series in time. */
  readonly shiftMs?: number;
}

/** Reads a transform's constants as the expression is parsed, so that a bad one is refused before any evaluation. */
export type Definition = (constants: Constants, name: string) => Transform;

export function applyTransform(transform: Transform, operands: Operands, context: Context): Series[] {
  for (const { points } of operands.flat()) context.budget.spend('steps', 1 + points.length);
  return transform.apply(operands, context).map((series) => ({ ...series, points: finite(series.points) }));
}

/** A transform that changes the points of each series on its own. */
export function eachSeries(change: (points: readonly Point[], context: Context) => readonly Point[]): Transform {
  return {
    apply: (operands, context) =>
      operands.flat().map((series) => ({ ...series, points: change(series.points, context) })),
  };
}

export function eachValue(change: (value: number) => number): Transform {
  return eachSeries((points) => points.map(({ time, value }) => ({ time, value: change(value) })));
}
