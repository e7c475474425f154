import Big from 'big.js';
import { Fault, quote } from '../errors.ts';
import { round } from '../format/numbers.ts';
import { MAX_DIGITS } from '../limits.ts';
import { toDecimal, toInteger, withinLimit } from '../runtime/arithmetic.ts';
import { expectType, Moment, NUMBER, type Numeric } from '../runtime/values.ts';
import { plain, type Builtin, type Builtins, type Call } from './call.ts';

const ofDecimal = (change: (number: Big) => Big): Builtin =>
  plain((call) => withinLimit(change(toDecimal(call.targetAs(NUMBER)))));
const truncate = (number: Big): Big => round(number, 0, 'down');

const NOT_FINITE = new Map([
  ['INF', Infinity],
  ['-INF', -Infinity],
  ['Infinity', Infinity],
  ['-Infinity', -Infinity],
  ['NaN', Number.NaN],
]);

export const NUMBER_BUILTINS: Builtins = {
  number: plain(toNumber),
  abs: plain((call) => absolute(call.targetAs(NUMBER))),
  round: ofDecimal((number) => round(number.plus(0.5), 0, 'floor')),
  floor: ofDecimal((number) => round(number, 0, 'floor')),
  ceiling: ofDecimal((number) => round(number, 0, 'ceiling')),
  int: ofDecimal(truncate),

  long: plain(toLong),
  double: plain((call) => Number(call.targetAs(NUMBER))),
  float: plain((call) => Math.fround(Number(call.targetAs(NUMBER)))),
  is_nan: plain((call) => Number.isNaN(call.targetAs(NUMBER))),
  is_infinite: plain((call) => absolute(call.targetAs(NUMBER)) === Infinity),
  lower_abc: plain((call) => toLetters(call).toLowerCase()),
  upper_abc: plain(toLetters),
};

function absolute(number: Numeric): Numeric {
  return typeof number === 'number' ? Math.abs(number) : number.abs();
}

function toNumber(call: Call): Numeric {
  const value = call.target();
  const known = NUMBER.from(value);
  if (known !== undefined) return known;

  const text = call.context.toText(value);
  call.budget.scan(text.length);
  const isDecimal = text.length <= MAX_DIGITS && /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d{1,9})?$/i.test(text);
  const number = isDecimal ? withinLimit(new Big(text.replace(/^\+/, ''))) : NOT_FINITE.get(text);
  if (number === undefined) throw new Fault(`${quote(text)} is not a number`);
  return number;
}

function toLong(call: Call): Numeric {
  const value = call.target();
  return value instanceof Moment ? value.time : withinLimit(truncate(toDecimal(expectType(value, NUMBER))));
}

/** 1 is A and 27 is AA, like the columns of a spreadsheet. */
function toLetters(call: Call): string {
  const number = call.targetAs(NUMBER);
  let rest = toInteger(number);
  if (rest < 1 || rest !== Number(number)) throw new Fault('Only whole numbers from 1 up have letters');
  let letters = '';
  for (; rest > 0; rest = Math.floor((rest - 1) / 26)) letters = String.fromCharCode(65 + ((rest - 1) % 26)) + letters;
  return letters;
}
