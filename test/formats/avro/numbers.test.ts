import fc from 'fast-check';
import { expect, it } from 'vitest';
import { printNumber, toFloating, unquoteDouble } from '../../../functions/formats/avro/numbers.ts';
import { JsonNumber, printJson } from '../../../functions/formats/exact-json.ts';
import { seeded } from '../../support/seeds.ts';

const asFloat = (literal) => printJson(toFloating(new JsonNumber(literal), 'float'), printNumber);

it.each([
  ['-0', '0'],
  ['123456789012345678901234567890', '123456789012345678901234567890'],
  ['-0e0', '-0.0'],
  ['0.00099', '9.9E-4'],
  ['-1e21', '-1.0E21'],
  ['2e23', '2.0E23'],
  ['5e-324', '4.9E-324'],
  ['1e999', '"Infinity"'],
])('prints %s as %s', (literal, expected) => {
  expect(printNumber(new JsonNumber(literal))).toBe(expected);
});

it.each([
  ['-0', '0.0'],
  ['-0.1', '-0.1'],
  ['0.001', '0.001'],
  ['1048576.25', '1048576.2'],
  ['1048576.75', '1048576.8'],
  ['1e-45', '1.4E-45'],
  ['3.4028234663852886e38', '3.4028235E38'],
  ['-1e39', '"-Infinity"'],
])('rounds %s to the float %s', (literal, expected) => {
  expect(asFloat(literal)).toBe(expected);
});

it('prints any float with at most nine digits that identify it', () => {
  const identifies = (float) => {
    const printed = asFloat(float.toExponential());
    expect(Math.fround(Number(printed)) === float).toBe(true);
    expect(Number(printed).toExponential()).toMatch(/^-?\d(\.\d{1,8})?e/);
  };
  fc.assert(fc.property(fc.float({ noNaN: true, noDefaultInfinity: true }), identifies), seeded(1000));
});

it('reads a quoted double as Java does', () => {
  const read = [' +.5 ', '2f', '1.e3', '+Infinity', '-NaN'].map((text) => printJson(unquoteDouble(text)));
  expect(read).toEqual(['0.5', '2.0', '1000.0', '"Infinity"', '"NaN"']);
  expect(['', '1,5', 'nan', '1e'].map(unquoteDouble)).toEqual([undefined, undefined, undefined, undefined]);
});
