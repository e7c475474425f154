import fc from 'fast-check';
import { RE2JS } from 're2js';
import { expect, it } from 'vitest';
import { MAX_COMPILING_STEPS } from '../../functions/metrics/limits.ts';
import { costOfCompiling } from '../../functions/platform/regex-cost.ts';
import { seeded } from '../support/seeds.ts';

const BULK = '(?:abcdefghij){40}';
/** What can hide a bracket, or part a group from its count. */
const DISGUISES = String.raw`\( \) [(] [)] []()] [^](] [\](] [[:alpha:](] [+-[:a:] ] \Q(\E \Q)\E \Q\E (?i) (x) * | \\`;

it('never counts less than the program that RE2 makes', () => {
  const filler = fc.array(fc.constantFrom(...DISGUISES.split(' ')), { maxLength: 3 }).map((each) => each.join(''));
  const patterns = fc.tuple(filler, filler, filler, filler).map(([a, b, c, d]) => `${a}(${b}${BULK}${c})${d}{8}`);
  const sizeOf = (source: string) => {
    try {
      return RE2JS.compile(source).programSize();
    } catch {
      return fc.pre(false) as never;
    }
  };
  fc.assert(
    fc.property(patterns, (source) => {
      expect(costOfCompiling(source)).toBeGreaterThanOrEqual(sizeOf(source));
    }),
    seeded(200),
  );
});

it('multiplies counts that nest, and only adds those that follow one another', () => {
  const label = String.raw`(?:\w|-){1,63}`;
  expect(costOfCompiling(String.raw`${label}\.${label}\.${label}.{0,255}`)).toBeLessThan(MAX_COMPILING_STEPS / 10);
  expect(costOfCompiling(`((${'a'.repeat(300)}){30}){30}`)).toBeGreaterThan(MAX_COMPILING_STEPS);
  expect(costOfCompiling(`a${'{9999}'.repeat(80)}b{1}`)).toBeGreaterThan(MAX_COMPILING_STEPS);
});
