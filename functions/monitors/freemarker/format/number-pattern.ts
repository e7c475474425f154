/** Reads the patterns of Java's DecimalFormat, with the options that FreeMarker allows after `;;`. */

import { Fault, quote } from '../errors.ts';
import { cachePatterns } from './pattern-cache.ts';

const ROUNDING_MODES = ['up', 'down', 'ceiling', 'floor', 'halfUp', 'halfDown', 'halfEven'] as const;
export type RoundingMode = (typeof ROUNDING_MODES)[number];

interface Affixes {
  readonly prefix: string;
  readonly suffix: string;
}

interface Digits {
  readonly minInteger: number;
  /** Matters only with an exponent. */
  readonly maxInteger: number;
  readonly minFraction: number;
  readonly maxFraction: number;
  readonly alwaysShowsPoint: boolean;
  /** Zero for no grouping. */
  readonly groupSize: number;
  /** Zero for no exponent. */
  readonly minExponent: number;
}

interface Options {
  multiplier: number;
  roundingMode: RoundingMode;
  decimalSeparator?: string;
  groupingSeparator?: string;
}

export type NumberPattern = Digits & Readonly<Options> & { readonly positive: Affixes; readonly negative: Affixes };

const AFFIX = `(?:'[^']*'|[^'#0,.;])*`;
const DIGITS = '[#0,.]*(?:E0+)?';
const PATTERN = new RegExp(
  `^(${AFFIX})(?:([#0,.]${DIGITS})(${AFFIX}))?(?:;(${AFFIX})(?:[#0,.]${DIGITS}(${AFFIX}))?(?:;(.*))?)?$`,
  's',
);
const SYMBOLS = new Map([
  ["''", "'"],
  ['¤', '$'],
  ['¤¤', 'USD'],
]);

export const parseNumberPattern = cachePatterns((text): NumberPattern => {
  const match = PATTERN.exec(text);
  const digits = match && parseDigits(match[2] ?? '');
  if (!match || !digits) throw new Fault(`${quote(text)} is not a number format such as "#,##0.00"`);

  const [, prefix = '', , suffix = '', negativePrefix = '', negativeSuffix = '', options = ''] = match;
  const positive = { prefix: unquote(prefix), suffix: unquote(suffix) };
  const hasNegative =
    negativePrefix + negativeSuffix !== '' && (negativePrefix !== prefix || negativeSuffix !== suffix);
  const negative = hasNegative
    ? { prefix: unquote(negativePrefix), suffix: unquote(negativeSuffix) }
    : { ...positive, prefix: `-${positive.prefix}` };
  const symbols = (prefix + suffix).replace(/'[^']*'/g, '');
  const multiplier = symbols.includes('%') ? 100 : symbols.includes('‰') ? 1000 : 1;
  return { ...digits, positive, negative, ...parseOptions(options, multiplier) };
});

function unquote(affix: string): string {
  return affix.replace(
    /''|'((?:[^']|'')*)'|¤¤?/g,
    (token, quoted?: string) => quoted?.replaceAll("''", "'") ?? SYMBOLS.get(token) ?? '',
  );
}

function parseDigits(text: string): Digits | undefined {
  const [, grouped, point, fraction = '', exponent = ''] = /^([#0,]*)(?:(\.)(0*#*))?(?:E(0+))?$/.exec(text) ?? [];
  const integer = grouped?.replaceAll(',', '');
  if (grouped === undefined || integer === undefined || grouped.endsWith(',') || integer.includes('0#'))
    return undefined;

  const zeros = (part: string): number => part.replaceAll('#', '').length;
  // Java reads "#.##" as "0.##", and ".##" as ".0#".
  const impliesZero = point !== undefined && zeros(integer + fraction) === 0;
  return {
    minInteger: impliesZero ? Math.min(1, integer.length) : zeros(integer),
    maxInteger: integer.length,
    minFraction: impliesZero && integer === '' ? Math.min(1, fraction.length) : zeros(fraction),
    maxFraction: fraction.length,
    alwaysShowsPoint: point !== undefined && (fraction === '' || integer === ''),
    groupSize: grouped.includes(',') ? grouped.length - grouped.lastIndexOf(',') - 1 : 0,
    minExponent: exponent.length,
  };
}

function parseOptions(text: string, multiplier: number): Options {
  const options: Options = { multiplier, roundingMode: 'halfEven' };
  for (const [option, name, written = ''] of text.matchAll(/(\w+)\s*=\s*('[^']*'|"[^"]*"|\w+)|[^\s,]+/g)) {
    const value = written.replace(/^["']|["']$/g, '');
    const mode = ROUNDING_MODES.find((known) => known === value);
    if (name === 'roundingMode' && mode) options.roundingMode = mode;
    else if (name === 'multiplier' && /^\d{1,9}$/.test(value)) options.multiplier = Number(value);
    else if ((name === 'decimalSeparator' || name === 'groupingSeparator') && value.length === 1) options[name] = value;
    else throw new Fault(`Unknown number format option ${quote(option)}`);
  }
  return options;
}
