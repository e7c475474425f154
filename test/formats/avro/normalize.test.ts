import { expect, it } from 'vitest';
import { avro } from '../../../functions/formats/avro/index.ts';
import { arrayOf, field, fixed, holding, mapOf, parse, parseLeniently, record, reference } from './builders.ts';

const normalize = (schema, references = []) => avro.normalize(parse(schema, references));

it.each([
  [mapOf(arrayOf('float')), { b: [1], a: [] }, '{"a":[],"b":[1.0]}'],
  [record('P', [field('y', 'double'), field('x', 'long')]), { z: 1, y: 1, x: 1 }, '{"x":1,"y":1.0,"z":1}'],
  [arrayOf(['double', 'null']), [1, null], '[1.0,null]'],
  [fixed('F', 3), 'ÿ€😀', '"ÿ??"'],
  ['string', '€', '"€"'],
  [['null', 'long'], 7, '7'],
  [['long', 'double'], 1.5, '1.5'],
  [[record('P', [field('x', 'float'), field('y', 'int')]), mapOf('long')], { x: 16777217 }, '{"x":16777217}'],
])('normalizes for %j the default %j to %s', (type, value, expected) => {
  expect(normalize(holding(type, { default: value }))).toContain(`"default":${expected}}]}`);
});

it('leaves an invalid default as it is', () => {
  const schema = parseLeniently(holding(arrayOf('double'), { default: 'none' }));
  expect(avro.normalize(schema)).toBe(schema.text);
});

it.each([
  [{ type: 'string', logicalType: 'uuid' }, 'logicalType a'],
  [{ type: 'long', logicalType: 'date' }, 'a logicalType'],
  [{ type: 'int', logicalType: 'constructor' }, 'a logicalType'],
  [fixed('F', 15, { logicalType: 'uuid' }), 'a logicalType'],
  [fixed('F', 4, { logicalType: 'decimal', scale: 9, precision: 9 }), 'logicalType precision scale a'],
  [fixed('F', 4, { logicalType: 'decimal', precision: 10 }), 'a logicalType precision'],
  [{ type: 'bytes', logicalType: 'decimal', precision: 0 }, 'a logicalType precision'],
  [{ type: 'bytes', logicalType: 'decimal', precision: 2, scale: -1 }, 'a logicalType precision scale'],
  [{ type: 'bytes', logicalType: 'decimal', precision: 2, scale: '1' }, 'a logicalType precision scale'],
  [{ type: 'string', logicalType: 'decimal', precision: 2 }, 'a logicalType precision'],
])('orders the properties of %j as: %s', (type, keys) => {
  const printed = Object.keys(JSON.parse(normalize({ ...type, a: 1 })));
  expect(printed.filter((key) => !['type', 'name', 'size'].includes(key))).toEqual(keys.split(' '));
});

it('sorts a logical type on a field like any property', () => {
  expect(normalize(holding('int', { logicalType: 'date', a: 1 }))).toContain('"a":1,"logicalType":"date"');
});

it('keeps a type without a namespace out of the enclosing one', () => {
  expect(normalize(record('a.R', [field('v', fixed('.F', 1))]))).toContain('"name":"F","namespace":""');
});

it('gives text that agrees with the references whose nested types it repeats', () => {
  const references = [reference('r', holding(record('P', [field('x', 'float', { default: 1 })])))];
  const normalized = normalize(arrayOf('P'), references);
  expect(normalized).toContain('"default":1.0');
  expect(parse(normalized, references).fieldNames).toEqual([]);
});
