import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  ExpressionError,
  longestRange,
  parseAnnotationTarget,
  parseExpression,
  rangeOf,
  toAbsolute,
} from '../../../functions/metrics/index.ts';
import { HOUR, times } from '../support.ts';
import { seeded } from '../../support/seeds.ts';

const Q = '-1h:s:m:avg';
const NOW = 1_800_000_000_750;

function refusalOf(text: string, parse: (text: string) => unknown = parseExpression) {
  try {
    parse(text);
    return undefined;
  } catch (error) {
    if (error instanceof ExpressionError) return error;
    throw error;
  }
}

describe('a refusal points at the fault, marked ▸ here', () => {
  test.for([
    ['▸', 'a time or a transform'],
    ['▸1h:s:m:avg', 'a time'],
    ['▸-1w:s:m:avg', 'a time'],
    ['▸-99999999d:s:m:avg', 'at most 36500d'],
    ['-1h:▸-5x:s:m:avg', 'a time'],
    ['-1h:▸-2h:s:m:avg', 'before the start'],
    ['20:▸10:s:m:avg', 'before the start'],
    ['-1h:s:m▸', 'an aggregator'],
    ['-1h:s:m:▸mean', "not 'mean'"],
    ['-1h:s:m:▸constructor', 'an aggregator'],
    ['-1h:▸:m:avg', 'a scope'],
    ['-1h:s▸{a=b}:m:avg', 'tags follow the metric'],
    ['-1h : s : m e ▸$ : avg', "cannot hold '$'"],
    ['-1h:s:m▸[ab:avg', 'no partner'],
    ['-1h:s:m▸]:avg', 'no partner'],
    ['-1h:s:m▸[]:avg', 'empty'],
    ['-1h:s:▸m[z-a]:avg', 'not valid'],
    ['-1h:s:m{a▸}:avg', "'='"],
    ['-1h:s:m{a=▸}:avg', 'a tag value'],
    ['-1h:s:m{a=b|▸}:avg', 'each side'],
    ['-1h:s:m{a=b,▸}:avg', 'a tag name'],
    ['-1h:s:m{a=b▸:avg', "',' or '}'"],
    [`${Q}:5m-▸mean`, "not 'mean'"],
    [`${Q}:5m-▸none`, "not 'none'"],
    [`${Q}:▸5x-avg`, 'a unit'],
    [`${Q}:▸0m-avg`, 'above zero'],
    [`${Q}:▸5m`, '5m-avg'],
    [`${Q}:5m-avg:ns:▸more`, 'no more fields'],
    [`${Q}▸)`, 'the end'],
    [`▸SUMM(${Q})`, "no transform 'SUMM'"],
    [`SUM(${Q}, ▸HW_FORECAST(${Q}))`, 'no transform'],
    [`▸__proto__(${Q})`, 'no transform'],
    ['SUM(▸)', 'a time or a transform'],
    ['SUM(▸#1#)', 'a time or a transform'],
    [`SUM(${Q}▸`, "',' or ')'"],
    [`SUM(${Q},▸#1)`, 'no closing'],
    [`SUM(${Q},#1#,▸${Q})`, 'series come first'],
    [`SUM(${Q},#▸one#)`, 'union, intersect'],
    [`SUM(${Q},# ▸1e999 #)`, 'a number'],
    [`SUM(${Q},#UNION#,#▸0#)`, 'no use'],
    [`ABSOLUTE(${Q},#▸1#)`, 'no use'],
    [`FILL(${Q},#1m#▸)`, 'FILL needs an offset'],
    [`PERCENTILE(${Q},#▸101#)`, 'at most 100'],
    [`CULL_ABOVE(${Q},#▸200#,#percentile#)`, 'at most 100'],
    [`HIGHEST(${Q},#▸1.5#)`, 'whole number'],
    [`MOVING(${Q},#5m#,#▸mode#)`, 'avg, sum, median'],
    [`RATE(${Q},#1m#,#▸yes#)`, 'true, false'],
    [`INCLUDE(${Q},#▸(a#)`, 'not valid'],
    [`INCLUDE(${Q},#▸(?=a)#)`, 'not valid'],
    [`INCLUDE(${Q},#▸${'a{1000}'.repeat(6)}#)`, 'repeats too much'],
    [`GROUPBYTAG(${Q},#a#,#▸SUMM#)`, 'a transform'],
    [`GROUPBYTAG(${Q},#a#,#SHIFT#▸)`, 'needs an offset'],
  ])('%s', ([marked, words]) => {
    const refusal = refusalOf(marked.replace('▸', ''));

    expect(refusal?.position).toBe(marked.indexOf('▸') + 1);
    expect(refusal?.message).toContain(words);
  });
});

test.for([
  ['length', `-1h:s:m:avg${' '.repeat(8192)}`, '8192 characters'],
  ['depth', `${'SUM('.repeat(33)}${Q}${')'.repeat(33)}`, '32 deep'],
  ['queries', `SUM(${times(51, () => Q).join()})`, '50 queries'],
  ['tags', `-1h:s:m{${times(51, (i) => `k${i}=v`).join()}}:avg`, '50 tags'],
  ['name', `-1h:s:${'é'.repeat(128)}:avg`, '255 bytes'],
  ['pattern', `INCLUDE(${Q},#${'a'.repeat(1025)}#)`, '1024 characters'],
])('the limit on %s is enforced', ([, text, words]) => {
  expect(refusalOf(text)?.message).toContain(words);
});

test.for([
  [Q, '1799996400000:1800000000750:s:m:avg'],
  ['-1h:-90s:s:m{a=*}:max:5m-avg', '1799996400000:1799999910000:s:m{a=*}:max:5m-avg'],
  ['5:s:m:avg', '5:1800000000750:s:m:avg'],
  ['5:77:s:m:avg', '5:77:s:m:avg'],
  ['5:77:m:avg', '5:1800000000750:77:m:avg'],
  ['5:77:m:avg:1m-sum', '5:1800000000750:77:m:avg:1m-sum'],
  ['5:77:s:sum:avg', '5:77:s:sum:avg'],
  [
    'DIFF( -1m : s:a:sum, SHIFT(-2m:-1m:s:a:sum, #-1m#))',
    'DIFF( 1799999940000:1800000000750: s:a:sum, SHIFT(1799999880000:1799999940000:s:a:sum, #-1m#))',
  ],
])('%s in absolute times', ([text, absolute]) => {
  expect(toAbsolute(parseExpression(text), NOW)).toBe(absolute);
});

test('the ranges of an expression', () => {
  const expression = parseExpression('SUM(-3h:-1h:s:m:avg,-30m:s:m:avg)');

  expect(longestRange(expression, NOW)).toBe(2 * HOUR);
  expect(rangeOf(expression, NOW)).toEqual({ start: NOW - 750 - 3 * HOUR, end: NOW });
});

test('what a notification annotates', () => {
  expect(parseAnnotationTarget('s:m')).toEqual({ scope: 's', metric: 'm', tags: {} });
  expect(parseAnnotationTarget('s:m{a=b, c=d}:max')).toEqual({ scope: 's', metric: 'm', tags: { a: 'b', c: 'd' } });
  const bad = ['s', 's:m*', 's:m:mean', 's:m{a!=b}', 's:m{a=}', 's:m:avg:x'];
  expect(bad.map((text) => refusalOf(text, parseAnnotationTarget)?.position)).toEqual([2, 4, 5, 6, 4, 9]);
});

describe('properties', () => {
  const SEEDED = seeded(500);
  const name = fc.constantFrom('a', '7', 'sum', 'web.*', 'x/y-z', 'h[12]?', '[up|down]', 'é');
  const query = fc
    .tuple(
      fc.constantFrom('-1h', '-2d:-30s', '1700000000000', '5:6'),
      fc.constantFrom('s', 's.*'),
      name,
      fc.oneof(
        fc.constant(''),
        name.map((value) => `{k=${value},j!=a|b}`),
      ),
      fc.constantFrom('avg', 'none', 'sum:5m-max', 'max:1h-p99:ns', 'min:ns'),
    )
    .map(([period, scope, metric, tags, rest]) => `${period}:${scope}:${metric}${tags}:${rest}`);
  const { expression } = fc.letrec<{ expression: string }>((tie) => ({
    expression: fc.oneof(
      { maxDepth: 3 },
      query,
      fc.array(tie('expression'), { minLength: 1, maxLength: 3 }).map((inputs) => `SUM(${inputs.join(' , ')})`),
      tie('expression').map((input) => `SHIFT( ${input},#-1h#)`),
    ),
  }));

  test('the absolute form means the same ranges at any later time', () => {
    fc.assert(
      fc.property(expression, (text) => {
        const relative = parseExpression(text);
        const absolute = parseExpression(toAbsolute(relative, NOW));

        expect(toAbsolute(absolute, NOW + HOUR)).toBe(absolute.text);
        expect(rangeOf(absolute, NOW + HOUR)).toEqual(rangeOf(relative, NOW));
        expect(absolute.queries.map(({ aggregator }) => aggregator)).toEqual(relative.queries.map((q) => q.aggregator));
      }),
      SEEDED,
    );
  });
});
