/** Decimal arithmetic with the scales of FreeMarker's default engine, so that 0.1 + 0.2 is 0.3. */

import Big from 'big.js';
import { Fault, LimitExceeded } from '../errors.ts';
import { MAX_DIGITS } from '../limits.ts';
import type { Arithmetic } from '../syntax/ast.ts';
import type { Budget } from './budget.ts';
import type { Numeric } from './values.ts';

/** The decimal places that a product keeps at most, and a quotient at least. */
const SCALE = 12;
const DIGIT_PAIRS_PER_STEP = 16;

/** Division reads its scale from the constructor, so it gets one that nothing else uses. */
const Quotient = Big();

const scaleOf = (number: Big): number => Math.max(0, number.c.length - number.e - 1);
const digitsOf = (number: Big): number => Math.max(1, number.e + 1) + scaleOf(number);

export function toDecimal(number: Numeric): Big {
  if (typeof number !== 'number') return number;
  if (!Number.isFinite(number)) throw new Fault(`Cannot calculate with ${number}`);
  return new Big(number);
}

/** Drops the fraction, as indexes and lengths do. */
export function toInteger(number: Numeric): number {
  const integer = Math.trunc(typeof number === 'number' ? number : number.toNumber());
  if (!Number.isSafeInteger(integer)) throw new Fault(`${integer} cannot be used as a position or a count`);
  return integer;
}

export function withinLimit(number: Big): Big {
  if (digitsOf(number) > MAX_DIGITS) throw new LimitExceeded(`A number has more than ${MAX_DIGITS} digits`);
  // Decimal numbers have no negative zero.
  return number.c[0] === 0 ? number.abs() : number;
}

export function calculate(operator: Arithmetic, left: Numeric, right: Numeric, budget: Budget): Big {
  const [a, b] = [toDecimal(left), toDecimal(right)];
  const isSum = operator === '+' || operator === '-';
  budget.spend(
    (isSum ? digitsOf(a) + digitsOf(b) : (digitsOf(a) + digitsOf(b) + SCALE) * digitsOf(b)) / DIGIT_PAIRS_PER_STEP,
  );
  return withinLimit(OPERATIONS[operator](a, b));
}

const OPERATIONS: Record<Arithmetic, (a: Big, b: Big) => Big> = {
  '+': (a, b) => a.plus(b),
  '-': (a, b) => a.minus(b),
  '*': (a, b) => a.times(b).round(SCALE, Big.roundHalfUp),
  '/': (a, b) => {
    Quotient.DP = Math.max(SCALE, scaleOf(a), scaleOf(b));
    return new Big(new Quotient(a).div(nonZero(b)));
  },
  '%': (a, b) => a.round(0, Big.roundDown).mod(nonZero(b.round(0, Big.roundDown))),
};

function nonZero(divisor: Big): Big {
  if (divisor.eq(0)) throw new Fault('Division by zero');
  return divisor;
}

export function compareNumbers(left: Numeric, right: Numeric): number {
  const isInfinite = (number: Numeric): boolean => number === Infinity || number === -Infinity;
  if (!isInfinite(left) && !isInfinite(right)) return toDecimal(left).cmp(toDecimal(right));
  return left === right ? 0 : Math.sign(Number(left) - Number(right));
}
