import fc from 'fast-check';
import { expect, test } from 'vitest';
import { overPeriod, spell } from '../../console/chart/expression.ts';
import { formatProperties, parseProperties } from '../../console/pages/clusters/definition.ts';
import { seeded } from '../support/seeds.ts';

test.each([
  ['-5m:shop:cpu:max', '-3h:shop:cpu:max'],
  ['1700000000000:1700000060000:shop:cpu{host=*}:max:5m-avg', '-3h:shop:cpu{host=*}:max:5m-avg'],
  ['DIVIDE(-2h:-1h:a:b:sum, -5m : c:d:sum)', 'DIVIDE(-3h:a:b:sum,-3h: c:d:sum)'],
  ['INCLUDE(-5m:a:b:max,#(1:2:x)#)', 'INCLUDE(-3h:a:b:max,#(1:2:x)#)'],
])('a period replaces the times of %s', (expression, expected) => {
  expect(overPeriod(expression, '3h')).toBe(expected);
  expect(overPeriod(expression, '')).toBe(expression);
});

test('a name is spelt with no character that an expression would read as syntax', () => {
  expect(spell('a b,c=*|{é}:/._-')).toBe('a?b?c????é??/._-');
});

test('static configuration survives the form, whatever it holds', () => {
  const textOf = (characters: string) => fc.string({ unit: fc.constantFrom(...characters.split('')), minLength: 1 });
  const properties = fc.dictionary(textOf('an.=#\\'), textOf('anr =#\\\n\r\t'), { noNullPrototype: true });
  fc.assert(
    fc.property(properties, (given) => {
      expect(parseProperties(formatProperties(given))).toEqual(given);
    }),
    seeded(),
  );
  expect(parseProperties('# note\n\n a = 1')).toEqual({ a: '1' });
  expect(() => parseProperties('a=1\nb')).toThrow('line 2');
});
