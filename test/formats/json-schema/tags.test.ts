import { describe, expect, it } from 'vitest';
import type { EntityTags } from '../../../functions/formats/format.ts';
import { jsonSchema } from '../../../functions/formats/json-schema/index.ts';
import { parse } from './helpers.ts';

const field = (entityPath: string, ...tags: string[]): EntityTags => ({
  schemaEntity: { entityPath, entityType: 'sr_field' },
  tags,
});
const record = (entityPath: string, ...tags: string[]): EntityTags => ({
  schemaEntity: { entityPath, entityType: 'sr_record' },
  tags,
});

describe('inline tags', () => {
  it('appends without repeats, puts a new key last and drops an emptied one', () => {
    const schema = parse({
      properties: { a: { 'confluent:tags': ['Z'], type: 'string' }, b: { 'confluent:tags': ['X'] } },
      type: 'object',
    });
    const text = jsonSchema.editTags(schema, {
      add: [record('object', 'R'), field('object.a', 'Z', 'A'), field('object.b', 'Y')],
      remove: [field('object.b', 'X', 'Y')],
    });
    expect(text).toBe(
      '{"properties":{"a":{"confluent:tags":["Z","A"],"type":"string"},"b":{}},"type":"object","confluent:tags":["R"]}',
    );
    expect(jsonSchema.listTags(schema)).toEqual([field('object.a', 'Z'), field('object.b', 'X')]);
  });

  it('lists what it added, depth first', () => {
    const inner = { properties: { 'a.b': {} } };
    const schema = parse({
      properties: { one: inner, many: { items: inner }, either: { oneOf: [true, inner] } },
      $defs: { D: inner },
    });
    const add = [
      record('object', 'R'),
      field('object.one.object.a.b', 'A'),
      record('object.many.array.object', 'B'),
      field('object.either.oneof.1.object.a.b', 'C'),
      field('object.$defs.D.object.a.b', 'D'),
    ];
    expect(jsonSchema.listTags(parse(jsonSchema.editTags(schema, { add: add.toReversed(), remove: [] })))).toEqual(add);
  });

  it.each([field('object.missing', 'A'), field('a', 'A'), record('object.a', 'A')])(
    'refuses the unknown entity %j',
    (entity) => {
      const schema = parse({ properties: { a: {} } });
      expect(() => jsonSchema.editTags(schema, { add: [entity], remove: [] })).toThrow(entity.schemaEntity.entityPath);
      expect(() => jsonSchema.editTags(schema, { add: [], remove: [entity] })).toThrow('has the path');
    },
  );
});
