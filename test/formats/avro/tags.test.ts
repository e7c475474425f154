import { expect, it } from 'vitest';
import { avro } from '../../../functions/formats/avro/index.ts';
import { arrayOf, field, holding, parse, record, reference } from './builders.ts';

const tagged = (...tags) => ({ 'confluent:tags': tags });
const entity =
  (entityType) =>
  (entityPath, ...tags) => ({ schemaEntity: { entityPath, entityType }, tags });
const [onRecord, onField] = [entity('sr_record'), entity('sr_field')];
const edit = (schema, add, remove = []) => avro.editTags(schema, { add, remove });

const line = record('Line', [field('sku', 'string', tagged('C')), field('order', 'Order')], tagged('B'));
const order = parse(
  record('shop.Order', [field('lines', ['null', arrayOf(line)], tagged('A')), field('id', 'int', tagged('D', 'E'))]),
);

it('lists tags depth first, each record before its fields', () => {
  expect(avro.listTags(order)).toEqual([
    onField('shop.Order.lines', 'A'),
    onRecord('shop.Line', 'B'),
    onField('shop.Line.sku', 'C'),
    onField('shop.Order.id', 'D', 'E'),
  ]);
});

it('lists only strings in an array as tags', () => {
  const schema = record('R', [field('v', 'int', { 'confluent:tags': 'A' })], tagged(1, 'B'));
  expect(avro.listTags(parse(schema))).toEqual([onRecord('R', 'B')]);
});

it('adds, then removes, with or without the namespace, and leaves the parsed schema alone', () => {
  const before = avro.listTags(order);
  const text = edit(
    order,
    [onField('Order.id', 'Z', 'D', 'A'), onRecord('shop.Order', 'X')],
    [onField('shop.Order.id', 'E'), onRecord('Order', 'X'), onRecord('Line', 'B'), onField('Line.sku', 'C')],
  );
  expect(avro.listTags(parse(text))).toEqual([
    onField('shop.Order.lines', 'A'),
    onField('shop.Order.id', 'D', 'Z', 'A'),
  ]);
  expect(text).not.toContain('"confluent:tags":[]');
  expect(avro.listTags(order)).toEqual(before);
});

it('puts a new key last and keeps an existing one in place', () => {
  const schema = parse(record('R', [field('v', 'int', { ...tagged('A'), z: 1 })], { z: 1 }));
  expect(edit(schema, [onRecord('R', 'B'), onField('R.v', 'B')])).toBe(
    '{"type":"record","name":"R","fields":[{"name":"v","type":"int","confluent:tags":["A","B"],"z":1}],' +
      '"z":1,"confluent:tags":["B"]}',
  );
});

it('prefers a full name to a short one', () => {
  const text = edit(parse([record('a.R'), record('R')]), [onRecord('R', 'A')]);
  expect(avro.listTags(parse(text))).toEqual([onRecord('R', 'A')]);
});

it('refuses a path that leads nowhere', () => {
  expect(() => edit(order, [onField('Order.gone', 'A')])).toThrow('no field Order.gone');
  expect(() => edit(order, [], [onRecord('Order.id', 'D')])).toThrow('no record Order.id');
});

it('carries over the tags of a referenced type, but cannot change them', () => {
  const schema = parse(arrayOf('R'), [reference('r', holding('int', tagged('A')))]);
  expect(avro.listTags(schema)).toEqual([onField('R.v', 'A')]);
  expect(edit(schema, avro.listTags(schema))).toBe(schema.text);
  expect(() => edit(schema, [onField('R.v', 'B')])).toThrow('R.v belongs to a referenced schema');
});
