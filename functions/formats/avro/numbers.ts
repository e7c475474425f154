/** Numbers spelled as Java spells them, since stored text and guids must equal Confluent's. */

import { type Json, JsonNumber } from '../exact-json.ts';

const NON_FINITE = new Set<Json>(['NaN', 'Infinity', '-Infinity']);
const JAVA_DOUBLE = /^[+-]?(?:NaN|Infinity|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?[fFdD]?)$/;
const MAX_FLOAT_DIGITS = 9;
const MAX_LONG_LENGTH = '-9223372036854775808'.length;

export function printNumber(number: JsonNumber): string {
  if (number.isInteger) return number.literal === '-0' ? '0' : number.literal;
  const value = Number(number.literal);
  return Number.isFinite(value) ? printDouble(value) : `"${value}"`;
}

export function isNonFinite(value: Json): boolean {
  return NON_FINITE.has(value);
}

/** The double that a string such as `"1.5"` or `"NaN"` holds, if any. */
export function unquoteDouble(text: string): Json | undefined {
  const trimmed = text.trim();
  return JAVA_DOUBLE.test(trimmed) ? doubleJson(Number.parseFloat(trimmed)) : undefined;
}

/** `number` as a value of a floating-point type, rounded to that type's width. */
export function toFloating(number: JsonNumber, kind: 'float' | 'double'): Json {
  const value = Number(number.literal === '-0' ? 0 : number.literal);
  return doubleJson(kind === 'float' ? shortestFloat(Math.fround(value)) : value);
}

/** Whether `value` is an integer literal that fits in a signed integer of that many bits. */
export function isInteger(value: Json | undefined, bits: 32 | 64): value is JsonNumber {
  if (!(value instanceof JsonNumber) || value.literal.length > MAX_LONG_LENGTH || !value.isInteger) return false;
  const integer = BigInt(value.literal);
  return BigInt.asIntN(bits, integer) === integer;
}

export function asInt(value: Json | undefined): number | undefined {
  return isInteger(value, 32) ? Number(value.literal) : undefined;
}

function doubleJson(value: number): Json {
  return Number.isFinite(value) ? new JsonNumber(printDouble(value)) : String(value);
}

function printDouble(value: number): string {
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const magnitude = Math.abs(value);
  if (magnitude >= 1e-3 && magnitude < 1e7) return Number.isInteger(value) ? `${value}.0` : String(value);

  const shortest = value.toExponential();
  return (shortest.includes('.') ? shortest : value.toExponential(1)).replace(/e\+?/, 'E');
}

/** The decimal of fewest digits, but at least two, that identifies `float`. The nearer wins, then the even. */
function shortestFloat(float: number): number {
  if (float === 0 || !Number.isFinite(float)) return float;
  const [mantissa = '', exponent] = Math.abs(float).toExponential(20).split('e');
  const digits = mantissa.replace('.', '');

  for (let length = 2; length <= MAX_FLOAT_DIGITS; length++) {
    const below = Number(digits.slice(0, length));
    const remainder = Number(`0.${digits.slice(length)}`);
    const prefersAbove = remainder > 0.5 || (remainder === 0.5 && below % 2 === 1);
    for (const candidate of prefersAbove ? [below + 1, below] : [below, below + 1]) {
      const decimal = Math.sign(float) * Number(`${candidate}e${Number(exponent) - length + 1}`);
      if (Math.fround(decimal) === float) return decimal;
    }
  }
  return float;
}
