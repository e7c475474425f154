import { Fault } from '../errors.ts';
import type { Arithmetic, Comparison, ExpressionOf } from '../syntax/ast.ts';
import { calculate, compareNumbers, toInteger } from './arithmetic.ts';
import type { Budget } from './budget.ts';
import type { Context } from './context.ts';
import {
  BOOLEAN,
  expectType,
  HASH,
  MOMENT,
  NUMBER,
  Range,
  SEQUENCE,
  STRING,
  typeName,
  type Type,
  type Value,
} from './values.ts';

/** Both values as one type, if both are of it. */
function both<Result>(type: Type<Result>, left: Value, right: Value): [Result, Result] | undefined {
  const [a, b] = [type.from(left), type.from(right)];
  return a === undefined || b === undefined ? undefined : [a, b];
}

export function applyOperator(operator: Arithmetic | Comparison, left: Value, right: Value, context: Context): Value {
  switch (operator) {
    case '==':
      return isEqual(left, right, context.budget);
    case '!=':
      return !isEqual(left, right, context.budget);
    case '<':
      return compare(left, right) < 0;
    case '<=':
      return compare(left, right) <= 0;
    case '>':
      return compare(left, right) > 0;
    case '>=':
      return compare(left, right) >= 0;
    case '+':
      return add(left, right, context);
    default:
      return calculate(operator, expectType(left, NUMBER), expectType(right, NUMBER), context.budget);
  }
}

function add(left: Value, right: Value, context: Context): Value {
  const { budget } = context;
  const numbers = both(NUMBER, left, right);
  if (numbers) return calculate('+', ...numbers, budget);
  const strings = both(STRING, left, right);
  if (strings) return budget.join(strings);
  const sequences = both(SEQUENCE, left, right);
  if (sequences) return sequences.flatMap((sequence) => budget.toArray(sequence));
  const hashes = both(HASH, left, right);
  if (!hashes) return budget.join([context.toText(left), context.toText(right)]);
  budget.spend(hashes[0].size + hashes[1].size);
  return new Map([...hashes[0], ...hashes[1]]);
}

/** Orders two numbers, or two dates of one kind. */
export function compare(left: Value, right: Value): number {
  const order = orderOf(left, right);
  if (order === undefined) throw new Fault(`Cannot order ${typeName(left)} and ${typeName(right)}`);
  return order;
}

function orderOf(left: Value, right: Value): number | undefined {
  const numbers = both(NUMBER, left, right);
  if (numbers) return compareNumbers(...numbers);
  const [a, b] = both(MOMENT, left, right) ?? [];
  if (!a || !b) return undefined;
  if (a.kind !== b.kind) throw new Fault(`Cannot compare a ${a.kind} with a ${b.kind}`);
  return a.time - b.time;
}

export function isEqual(left: Value, right: Value, budget: Budget): boolean {
  const equality = equalityOf(left, right, budget);
  if (equality === undefined) throw new Fault(`Cannot compare ${typeName(left)} with ${typeName(right)}`);
  return equality;
}

/** `undefined` for values that cannot be compared. */
export function equalityOf(left: Value, right: Value, budget: Budget): boolean | undefined {
  const strings = both(STRING, left, right);
  if (strings) budget.scan(Math.min(strings[0].length, strings[1].length));
  const pair = strings ?? both(BOOLEAN, left, right);
  if (pair) return pair[0] === pair[1];
  const order = orderOf(left, right);
  return order === undefined ? undefined : order === 0;
}

/** The size that FreeMarker gives a range with no end. */
const ENDLESS = 2 ** 31 - 1;

export function makeRange(operator: ExpressionOf<'range'>['operator'], start: number, end: number | undefined): Range {
  if (end === undefined) return new Range(start, 1, ENDLESS, true);
  const distance = operator === '..*' ? end : end - start;
  return new Range(start, distance < 0 ? -1 : 1, Math.abs(distance) + (operator === '..' ? 1 : 0), operator === '..*');
}

/** `target.key`, `target[index]` and `target[range]`. */
export function member(target: Value, key: Value, context: Context): Value | undefined {
  const name = STRING.from(key);
  if (name !== undefined) {
    context.budget.scan(name.length);
    return expectType(target, HASH).get(name);
  }

  const sequence = SEQUENCE.from(target);
  if (key instanceof Range) {
    if (!sequence) return sliceText(context.toText(target), key);
    const positions = fit(key, sequence.length);
    return context.budget.toArray({ length: positions.length, at: (index) => sequence.at(positions.at(index) ?? 0) });
  }

  const index = toInteger(expectType(key, NUMBER));
  if (sequence) return index < 0 ? undefined : sequence.at(index);
  return sliceText(context.toText(target), new Range(index, 1, 1, false));
}

function sliceText(text: string, range: Range): string {
  const { start, step, length } = fit(range, text.length);
  if (step > 0 || length <= 1) return text.slice(start, start + length);
  // FreeMarker lets s[n..n-1] be empty, for templates that relied on it.
  if (length === 2 && !range.isAdaptive) return '';
  throw new Fault('A string cannot be sliced backwards');
}

/** Checks a range of positions against a size, and shortens it if it is adaptive. */
function fit(range: Range, size: number): Range {
  const { start, step, length, isAdaptive } = range;
  if (length === 0) return range;
  const available = step > 0 ? size - start : start + 1;
  const lastStart = isAdaptive && step > 0 ? size : size - 1;
  if (start < 0 || start > lastStart || (length > available && !isAdaptive)) {
    throw new Fault(
      `Position ${start < 0 || start > lastStart ? start : range.at(length - 1)} is outside a length of ${size}`,
    );
  }
  return new Range(start, step, Math.min(length, available), isAdaptive);
}
