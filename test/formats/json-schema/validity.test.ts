import { describe, expect, it } from 'vitest';
import { InvalidSchemaError } from '../../../functions/formats/format.ts';
import { jsonSchema } from '../../../functions/formats/json-schema/index.ts';
import { DRAFT_04, DRAFT_06, MODERN, parse } from './helpers.ts';

describe('stored text', () => {
  it.each([
    ['12.50e1', '125.0'],
    ['-1.5E-7', '-1.5E-7'],
    ['0.0000010', '0.0000010'],
    ['0e5', '0E+5'],
    ['100e-2', '1.00'],
    ['1e999999999', '1E+999999999'],
    ['-Infinity', '"-Infinity"'],
  ])('writes %s as %s', (written, stored) => {
    expect(parse(`{"default": ${written}}`).text).toBe(`{"default":${stored}}`);
  });

  it.each(['1e99999999999', `${'1'.repeat(999)}e9`])('refuses a number that it could not read back', (number) => {
    expect(() => parse(`{"default":${number}}`)).toThrow(InvalidSchemaError);
  });

  it('treats names that are special in JavaScript as ordinary ones', () => {
    const schema = parse('{"title":"T","constructor":1,"properties":{"toString":{},"__proto__":{}}}');
    expect(schema).toMatchObject({ typeName: 'T', fieldNames: ['toString', '__proto__'] });
    expect(jsonSchema.normalize(schema)).toBe(
      '{"constructor":1,"properties":{"__proto__":{},"toString":{}},"title":"T"}',
    );
  });
});

describe('validity', () => {
  it.each([
    [{ $schema: 7 }, '$schema must be a string'],
    [{ type: 'String' }, 'type must be one of'],
    [{ type: 'string', required: true }, 'required must be an array of strings'],
    [{ properties: { a: { items: [5] } } }, 'at #/properties/a/items/0: a schema must be an object or a boolean'],
    ['{"maxLength":10.0}', 'maxLength must be a 32-bit integer'],
    [{ maxItems: 2 ** 31 }, 'maxItems must be a 32-bit integer'],
    [{ ...DRAFT_04, items: true }, 'items must be'],
    [{ ...MODERN, items: [{}] }, 'prefixItems'],
    [{ dependencies: { a: [1] } }, 'dependencies must be'],
    [{ contains: { type: 'text' } }, 'at #/contains'],
    [{ propertyNames: { pattern: '(' } }, 'at #/propertyNames'],
    [{ else: { type: 'text' } }, 'at #/else'],
    [{ patternProperties: { '[^]': {} } }, 'not a Java regex'],
    [{ $id: 'a b' }, 'not a legal URI'],
    [{ $ref: '#', title: 5 }, 'title must be a string'],
    [{ ...MODERN, $ref: '#', maxLength: 'x' }, 'maxLength must be a number'],
    [{ ...MODERN, definitions: { a: { type: 'text' } } }, 'at #/definitions/a'],
    [{ ...MODERN, not: DRAFT_06 }, 'nested $schema'],
  ])('refuses %j', (schema, message) => {
    expect(() => parse(schema)).toThrow(message);
  });

  it.each([
    [{ $schema: 'https://example.com/unknown', items: [true] }],
    [{ minLength: -1, minimum: 9, maximum: 1, enum: [1, 1], type: ['null', 'null'], allOf: [] }],
    [{ $ref: '#', maxLength: 'x', pattern: '(' }],
    [{ ...DRAFT_04, contains: 5, propertyNames: 5, $id: 5 }],
    [{ ...DRAFT_06, if: 5 }],
    [{ ...MODERN, dependencies: 5, additionalItems: 5, maxItems: 2 ** 40 }],
    [{ ...MODERN, properties: { a: { definitions: { b: 5 } } }, examples: [{ $id: 'a' }, { $id: 'a' }] }],
    [{ prefixItems: 5, 'x-rule': { $ref: 'nowhere' }, properties: { $ref: {}, type: {} } }],
  ])('accepts %j', (schema) => {
    expect(parse(schema).text).toBe(JSON.stringify(schema));
  });

  it('checks only the syntax of a trusted schema, until it is compared', () => {
    const schema = jsonSchema.parse({ text: '{ "type": "text" }', references: [] }, { validation: 'trusted' });
    expect(jsonSchema.equivalenceKey(schema)).toBe('{"type":"text"}');
    expect(jsonSchema.describeChanges(schema, parse({ type: 'string' }))).toEqual(['changed type from text to string']);
    expect(() => jsonSchema.findIncompatibilities(schema, schema, { direction: 'backward', policy: 'STRICT' })).toThrow(
      InvalidSchemaError,
    );
  });

  it('refuses a root property that starts with $$ only under validateFields', () => {
    const check = (schema: object, validateFields: boolean) => () =>
      jsonSchema.parse({ text: JSON.stringify(schema), references: [] }, { validation: 'strict', validateFields });
    const reserved = { properties: { $$id: {} } };
    expect(check(reserved, true)).toThrow('"$$id"');
    expect(check(reserved, false)).not.toThrow();
    expect(check({ properties: { inner: reserved } }, true)).not.toThrow();
  });
});
