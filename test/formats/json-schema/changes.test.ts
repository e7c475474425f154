import { describe, expect, it } from 'vitest';
import { jsonSchema } from '../../../functions/formats/json-schema/index.ts';
import { parse, reference } from './helpers.ts';

const changes = (previous: object, next: object) => jsonSchema.describeChanges(parse(previous), parse(next));

describe('describeChanges', () => {
  it('lists compatible and incompatible changes to fields', () => {
    const previous = {
      properties: { id: {}, amount: { type: 'integer' }, address: { properties: { zip: {} }, required: ['zip'] } },
    };
    const next = { properties: { id: {}, amount: { type: 'number' }, address: {}, region: {} }, required: ['id'] };
    expect(changes(previous, next)).toEqual([
      'added field region',
      'made id required',
      'changed type of amount from integer to number',
      'removed field address.zip',
    ]);
  });

  it.each([
    [{ enum: ['a', 'b'] }, { enum: ['c', 'a'] }, ['added "c" to the enum of f', 'removed "b" from the enum of f']],
    [
      { maxLength: 4, format: 'uri' },
      { maxLength: 9 },
      ['changed maxLength of f from 4 to 9', 'removed format from f'],
    ],
    [{ description: 'a' }, { description: 'b', default: 0 }, ['changed description of f', 'added default 0 to f']],
    [
      { type: 'string' },
      { anyOf: [{ type: 'string' }, { type: 'null' }] },
      ['changed type of f from string to string or null'],
    ],
    [{ oneOf: [{ const: 1 }] }, { oneOf: [{ const: 2 }, { const: 1 }] }, ['added 2 to the oneOf of f']],
    [{ items: { properties: {} } }, { items: { properties: { a: {} } } }, ['added field f[].a']],
    [{ items: [{}] }, { items: [{}, {}] }, ['added item f[1]']],
    [true, false, ['changed type of f from any to nothing']],
    [{ type: ['null', 'string'], required: ['a', 'b'] }, { required: ['b', 'a'], type: ['string', 'null'] }, []],
  ])('describes %j to %j', (was, now, expected) => {
    expect(changes({ properties: { f: was } }, { properties: { f: now } })).toEqual(expected);
  });

  it('names a change in a recursive definition once, after the field that uses it', () => {
    const tree = (type: string) => ({
      properties: { top: { $ref: '#/$defs/node' } },
      $defs: { node: { properties: { size: { type }, kids: { items: { $ref: '#/$defs/node' } } } } },
    });
    expect(changes(tree('integer'), tree('number'))).toEqual(['changed type of top.size from integer to number']);
  });

  it('sees through to another version of a reference', () => {
    const order = (money: object) => parse({ properties: { price: { $ref: 'money' } } }, [reference('money', money)]);
    expect(jsonSchema.describeChanges(order({}), order({ properties: { currency: {} } }))).toEqual([
      'added field price.currency',
    ]);
  });
});
