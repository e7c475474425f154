import { expect, it } from 'vitest';
import { avro } from '../../../functions/formats/avro/index.ts';
import { enumOf, field, fixed, holding, mapOf, parse, record, reference } from './builders.ts';

const keyOf = (schema, references = []) => avro.equivalenceKey(parse(schema, references));

it.each([
  ['the order of properties', holding('int', { a: 1, b: { x: 1, y: 2 } }), holding('int', { b: { y: 2, x: 1 }, a: 1 })],
  [
    'the order of keys in a default',
    holding(mapOf('int'), { default: { a: 1, b: 2 } }),
    holding(mapOf('int'), { default: { b: 2, a: 1 } }),
  ],
  ['the order of field aliases', holding('int', { aliases: ['a', 'b'] }), holding('int', { aliases: ['b', 'a'] })],
  [
    'the spelling of type aliases',
    fixed('n.F', 1, { aliases: ['A', '.B'] }),
    fixed('n.F', 1, { aliases: ['B', 'n.A'] }),
  ],
  ['error against record', record('R'), record('R', [], { type: 'error' })],
])('ignores %s', (_, a, b) => {
  expect(keyOf(a)).toBe(keyOf(b));
});

it.each([
  ['an empty doc', record('R'), record('R', [], { doc: '' })],
  ['an alias', holding('int'), holding('int', { aliases: ['w'] })],
  ['a property', '"int"', { type: 'int', a: null }],
  ['1 against 1.0', holding('double', { default: 1 }), holding('double', { default: '1.0' })],
  ['the default of an enum', enumOf('E', ['A']), enumOf('E', ['A'], { default: 'A' })],
  ['the order of branches', ['int', 'null'], ['null', 'int']],
])('counts %s', (_, a, b) => {
  expect(keyOf(a)).not.toBe(keyOf(b));
});

it('is the same whether a type is referenced or inline', () => {
  const key = keyOf(holding('F'), [reference('f', fixed('F', 1))]);
  expect(key).toBe(keyOf(holding(fixed('F', 1))));
  expect(key).not.toBe(keyOf(holding('F'), [reference('f', fixed('F', 2))]));
});

it('keeps the spelling whose hash registries have stored', () => {
  const size = enumOf('Size', ['S'], { default: 'S' });
  const v = field('v', ['null', size], { z: 0.0001, doc: 'd', default: null, order: 'ignore', aliases: ['b', 'a'] });
  expect(keyOf(record('n.R', [v], { type: 'error', aliases: ['o.B', 'A'], b: 1, a: 2 }))).toBe(
    '{"type":"record","name":"R","namespace":"n","fields":[{"name":"v","type":["null",{"type":"enum","name":"Size",' +
      '"symbols":["S"],"default":"S"}],"doc":"d","default":null,"order":"ignore","aliases":["a","b"],"z":1.0E-4}],' +
      '"a":2,"b":1,"aliases":["A","o.B"]}',
  );
});
