import { describe, expect, it } from 'vitest';
import { MAX_CHANGES } from '../../../functions/formats/json-schema/changes.ts';
import { MAX_COMPARISON_DEPTH, MAX_FINDINGS } from '../../../functions/formats/json-schema/compare/comparison.ts';
import { jsonSchema } from '../../../functions/formats/json-schema/index.ts';
import { errorTypes, MODERN, parse, times } from './helpers.ts';

const ref = (index: number) => ({ $ref: `#/$defs/${index}` });

/** Definitions that each wrap a reference to the next, down to one of the given type. */
function chain(length: number, wrap: (next: object) => object, type: string) {
  return {
    ...ref(0),
    $defs: Object.fromEntries([...times(length, (index) => [index, wrap(ref(index + 1))]), [length, { type }]]),
  };
}

describe('large and hostile schemas', () => {
  it.each([
    ['objects', (next: object) => ({ properties: { next } }), 1],
    ['unions', (next: object) => ({ anyOf: [next, { type: 'null' }] }), 2],
  ])('compares a chain of %s down to the limit, and no further', (_, wrap, levelsPerLink) => {
    const compare = (length: number) => errorTypes(chain(length, wrap, 'number'), chain(length, wrap, 'integer'));
    expect(compare(MAX_COMPARISON_DEPTH / levelsPerLink - 1)).toHaveLength(1);
    expect(() => compare(3000)).toThrow(`limit is ${MAX_COMPARISON_DEPTH} levels`);
  });

  it('compares 2^100 paths through shared definitions', () => {
    const diamond = (type: string) => chain(100, (next) => ({ properties: { a: next, b: next } }), type);
    expect(errorTypes(diamond('integer'), diamond('number'))).toEqual([]);
    expect(errorTypes(diamond('number'), diamond('integer'))).toHaveLength(MAX_FINDINGS);
  });

  it('compares definitions that all refer to one another', () => {
    const properties = Object.fromEntries(times(30, (index) => [index, ref(index)]));
    const web = (type: string) => ({
      ...ref(0),
      $defs: Object.fromEntries(times(30, (index) => [index, { properties: { ...properties, size: { type } } }])),
    });
    expect(errorTypes(web('integer'), web('number'))).toEqual([]);
  });

  it('pairs the members of long unions', () => {
    const members = times(3000, (index) => ({ const: index }));
    expect(errorTypes({ oneOf: members }, { oneOf: members.toReversed() })).toEqual([]);
    expect(errorTypes({ oneOf: members }, { oneOf: members.map((member) => ({ ...member, title: 'T' })) })).toEqual([]);
  });

  it('refuses unions that would need millions of trials', () => {
    const oneOf = times(3000, (index) => ({ const: index }));
    const shuffled = oneOf.toReversed().map((member) => ({ ...member, title: 'T' }));
    expect(() => errorTypes({ oneOf }, { oneOf: shuffled })).toThrow('too complex to compare');
  });

  it('refuses a schema that grows exponentially when inlined', () => {
    const doubling = (index: number) => ({
      enum: times(1000, String),
      allOf: times(2, () => ({ $dynamicRef: ref(index + 1).$ref })),
    });
    const $defs = Object.fromEntries([...times(40, (index) => [index, doubling(index)]), [40, {}]]);
    expect(() => parse({ ...MODERN, $defs })).toThrow('exceeds the limit');
  });

  it('says when it has cut the list of changes', () => {
    const wide = parse({ properties: Object.fromEntries(times(MAX_CHANGES + 1, (index) => [index, {}])) });
    expect(jsonSchema.describeChanges(parse({}), wide).slice(MAX_CHANGES)).toEqual([
      'may have further changes, too many to list',
    ]);
  });
});
