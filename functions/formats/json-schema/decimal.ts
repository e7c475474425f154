/** Exact arithmetic on JSON numbers. No operation expands an exponent, so `1e999999999` costs no more than `1`. */

import { type JsonNumber, MAX_NUMBER_DIGITS } from '../exact-json.ts';
import { InvalidSchemaError } from '../format.ts';

const MAX_EXPONENT = 2 ** 31 - 1;
const SMALLEST_PLAIN_EXPONENT = -6;

/** `digits` × 10^`exponent`. The digits have no leading zeros, and zero has no sign. */
export interface Decimal {
  readonly sign: '' | '-';
  readonly digits: string;
  readonly exponent: number;
}

export function decimalOf({ literal }: JsonNumber): Decimal {
  const [mantissa = '', power = '0'] = literal.split(/e/i);
  const [whole = '', fraction = ''] = mantissa.split('.');
  const digits = (whole + fraction).replace(/^-?0*/, '') || '0';
  const sign = literal.startsWith('-') && digits !== '0' ? '-' : '';
  return { sign, digits, exponent: Number(power) - fraction.length };
}

/** How the registry writes a number, which is how Java prints a `BigDecimal`: `1e3` is `1E+3`, and `2.50` stays. */
export function storedSpelling(number: JsonNumber): string {
  if (number.isInteger) return number.literal === '-0' ? '0' : number.literal;

  const decimal = decimalOf(number);
  const spelling = decimal.sign + spellMagnitude(decimal);
  if (Math.abs(decimal.exponent) > MAX_EXPONENT || spelling.replace(/\D/g, '').length > MAX_NUMBER_DIGITS) {
    throw new InvalidSchemaError(`The number ${number.literal.slice(0, 40)} is too large or too precise to store`);
  }
  return spelling;
}

function spellMagnitude({ digits, exponent }: Decimal): string {
  if (exponent === 0) return digits;

  const leadingExponent = digits.length - 1 + exponent;
  if (exponent < 0 && leadingExponent >= SMALLEST_PLAIN_EXPONENT) {
    const padded = digits.padStart(1 - exponent, '0');
    return `${padded.slice(0, exponent)}.${padded.slice(exponent)}`;
  }
  const fraction = digits.length > 1 ? `.${digits.slice(1)}` : '';
  return `${digits.charAt(0)}${fraction}E${leadingExponent < 0 ? '' : '+'}${leadingExponent}`;
}

/** One spelling for all numbers of equal value. */
export function valueSpelling(number: JsonNumber): string {
  const { sign, digits, exponent } = decimalOf(number);
  if (digits === '0') return digits;
  let end = digits.length;
  while (digits[end - 1] === '0') end -= 1;
  return `${sign}${digits.slice(0, end)}e${exponent + digits.length - end}`;
}

export function isZero({ digits }: Decimal): boolean {
  return digits === '0';
}

export function truncate(decimal: Decimal): Decimal {
  if (decimal.exponent >= 0) return decimal;
  const digits = decimal.digits.slice(0, decimal.exponent);
  return digits === '' ? { sign: '', digits: '0', exponent: 0 } : { sign: decimal.sign, digits, exponent: 0 };
}

export function isMultiple(value: Decimal, factor: Decimal): boolean {
  if (isZero(value) || isZero(factor)) return isZero(value);

  const shift = value.exponent - factor.exponent;
  if (-shift > value.digits.length) return false;
  if (shift < 0) return BigInt(value.digits) % scaled(factor.digits, -shift) === 0n;
  // Powers of ten supply only twos and fives, and a number has fewer than four of either for each digit.
  return scaled(value.digits, Math.min(shift, 4 * factor.digits.length)) % BigInt(factor.digits) === 0n;
}

/** The low 32 bits of the whole part, with a sign. */
export function toInt32(number: JsonNumber): number {
  const { sign, digits, exponent } = truncate(decimalOf(number));
  return Number(BigInt.asIntN(32, scaled(sign + digits, Math.min(exponent, 32))));
}

function scaled(digits: string, exponent: number): bigint {
  return BigInt(digits) * 10n ** BigInt(exponent);
}
