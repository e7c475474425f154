import Big from 'big.js';
import type { Numeric } from '../runtime/values.ts';
import { US_ENGLISH, type Locale } from './locale.ts';
import { parseNumberPattern, type NumberPattern, type RoundingMode } from './number-pattern.ts';

const NAMED_PATTERNS = new Map([
  ['number', '#,##0.###'],
  ['', '#,##0.###'],
  ['percent', '#,##0%'],
  ['currency', '¤#,##0.00;(¤#,##0.00)'],
  ['computer', '0.################'],
]);

/** Enough digits of a double to tell on which side of a tie it lies. */
const EXACT_DIGITS = 40;

/** `format` is a DecimalFormat pattern, or the name of one. */
export function formatNumber(number: Numeric, format: string, locale: Locale): string {
  const isComputer = format === 'computer';
  const pattern = parseNumberPattern(NAMED_PATTERNS.get(format) ?? format);
  if (Number.isNaN(number)) return 'NaN';

  const isNegative = typeof number === 'number' ? number < 0 : number.lt(0);
  const { prefix, suffix } = isNegative ? pattern.negative : pattern.positive;
  if (number === Infinity || number === -Infinity) return prefix + (isComputer ? 'INF' : '∞') + suffix;

  const symbols = isComputer ? US_ENGLISH : locale;
  if (pattern.minExponent > 0)
    return prefix + scientific(new Big(number).times(pattern.multiplier), pattern, symbols) + suffix;
  return (
    prefix +
    layOut(round(scaled(number, pattern), pattern.maxFraction, pattern.roundingMode), pattern, symbols) +
    suffix
  );
}

/** A double that looks like a tie seldom is one: 0.0005 is a little more, and so rounds up. */
function scaled(number: Numeric, { multiplier, maxFraction, roundingMode }: NumberPattern): Big {
  if (typeof number !== 'number' || !Number.isFinite(number * multiplier)) return new Big(number).times(multiplier);
  const shortest = new Big(number * multiplier);
  const looksTied = shortest.c.length - shortest.e - 1 === maxFraction + 1 && shortest.c.at(-1) === 5;
  return looksTied && roundingMode.startsWith('half')
    ? new Big((number * multiplier).toPrecision(EXACT_DIGITS))
    : shortest;
}

export function round(number: Big, places: number, mode: RoundingMode): Big {
  switch (mode) {
    case 'up':
      return number.round(places, Big.roundUp);
    case 'down':
      return number.round(places, Big.roundDown);
    case 'ceiling':
      return round(number, places, number.s > 0 ? 'up' : 'down');
    case 'floor':
      return round(number, places, number.s > 0 ? 'down' : 'up');
    case 'halfUp':
      return number.round(places, Big.roundHalfUp);
    case 'halfEven':
      return number.round(places, Big.roundHalfEven);
    case 'halfDown': {
      const dropped = number.minus(round(number, places, 'down')).abs();
      return round(number, places, dropped.gt(`5e-${places + 1}`) ? 'up' : 'down');
    }
  }
}

function layOut(number: Big, pattern: NumberPattern, locale: Locale): string {
  const [whole = '', decimals = ''] = number.abs().toFixed().split('.');
  const fraction = decimals.padEnd(pattern.minFraction, '0');
  const integer = (whole === '0' && fraction !== '' ? '' : whole).padStart(pattern.minInteger, '0');
  const point =
    fraction !== '' || pattern.alwaysShowsPoint ? (pattern.decimalSeparator ?? locale.decimalSeparator) : '';
  return group(integer, pattern.groupSize, pattern.groupingSeparator ?? locale.groupingSeparator) + point + fraction;
}

function group(digits: string, size: number, separator: string): string {
  if (size === 0) return digits;
  const groups: string[] = [];
  for (let end = digits.length; end > 0; end -= size) groups.push(digits.slice(Math.max(0, end - size), end));
  return groups.reverse().join(separator);
}

function scientific(number: Big, pattern: NumberPattern, locale: Locale): string {
  const { minInteger, maxInteger, maxFraction, minExponent } = pattern;
  const rounded = number.prec(Math.max(1, maxInteger + maxFraction), Big.roundHalfEven);
  // With "##0.0E0" the exponent is a multiple of three.
  const isEngineering = maxInteger > 1 && maxInteger > minInteger;
  const shift = isEngineering ? Math.floor(rounded.e / maxInteger) * maxInteger : rounded.e + 1 - minInteger;
  const exponent = rounded.eq(0) ? 0 : shift;
  const mantissa = layOut(rounded.times(`1e${-exponent}`), { ...pattern, groupSize: 0 }, locale);
  return `${mantissa}E${exponent < 0 ? '-' : ''}${String(Math.abs(exponent)).padStart(minExponent, '0')}`;
}
