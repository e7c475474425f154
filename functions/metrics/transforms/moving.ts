import { partitionPoint } from '../../platform/collections.ts';
import type { Budget } from '../budget.ts';
import { readInterval } from '../expression/durations.ts';
import { percentileOfSorted } from '../statistics.ts';
import { choice, type Constants } from './constants.ts';
import { eachSeries, type Transform } from './transform.ts';

/** Moving this many values along an array costs about as much as a step of arithmetic. */
const MOVES_PER_STEP = 256;

/** Values enter, and later leave in the same order. */
interface Window {
  enter(value: number): void;
  leave(value: number): void;
  result(size: number): number;
}

const readWindow = choice<(budget: Budget) => Window>({ avg: averageWindow, sum: sumWindow, median: medianWindow });

/** A statistic of the points in (t − window, t]. */
export function moving(constants: Constants): Transform {
  const windowMs = constants.required(readInterval, 'a window, such as #5m#');
  const createWindow = constants.optional(readWindow) ?? averageWindow;
  return eachSeries((points, { budget }) => {
    const window = createWindow(budget);
    let oldest = 0;
    return points.map(({ time, value }, index) => {
      window.enter(value);
      for (let old = points[oldest]; old && old.time <= time - windowMs; old = points[++oldest])
        window.leave(old.value);
      return { time, value: window.result(index + 1 - oldest) };
    });
  });
}

/** Two stacks rather than one running total, in which a huge value would leave its rounding error behind. */
function sumWindow(): Window {
  const entered: number[] = [];
  let enteredSum = 0;
  /** Each is the sum of one older value and those between it and `entered`. The oldest's is on top. */
  const leaving: number[] = [];
  return {
    enter(value) {
      entered.push(value);
      enteredSum += value;
    },
    leave() {
      if (leaving.length === 0) {
        for (const value of entered.splice(0).reverse()) leaving.push(value + (leaving.at(-1) ?? 0));
        enteredSum = 0;
      }
      leaving.pop();
    },
    result: () => (leaving.at(-1) ?? 0) + enteredSum,
  };
}

function averageWindow(): Window {
  const window = sumWindow();
  return { ...window, result: (size) => window.result(size) / size };
}

function medianWindow(budget: Budget): Window {
  const sorted: number[] = [];
  const placeOf = (value: number): number => partitionPoint(sorted, (each) => each < value);
  return {
    enter(value) {
      budget.spend('steps', sorted.length / MOVES_PER_STEP);
      sorted.splice(placeOf(value), 0, value);
    },
    leave: (value) => void sorted.splice(placeOf(value), 1),
    result: () => percentileOfSorted(sorted, 50),
  };
}
