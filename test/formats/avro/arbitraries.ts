/** Random schemas from a small vocabulary, so that two of them are often close enough to be compatible. */

import fc from 'fast-check';
import { arrayOf, enumOf, field, fixed, mapOf, record } from './builders.ts';

const DEFAULTS = { null: null, boolean: true, int: 1, long: 2, float: 0.1, double: 3, bytes: 'ÿ', string: '"\n' };

const properties = fc.dictionary(fc.constantFrom('z', 'a', '10', 'logicalType'), fc.jsonValue({ maxDepth: 2 }), {
  maxKeys: 2,
});

/** Names follow the position, so they are unique within one schema and shared between two. */
function branches(name, depth, withProperties) {
  const extra = withProperties ? properties : fc.constant({});
  const symbols = fc.shuffledSubarray(['A', 'B', 'C'], { minLength: 1 });
  const leaves = [
    fc.constantFrom(...Object.keys(DEFAULTS)),
    fc.constantFrom('int', 'long', 'double', 'null'),
    fc.tuple(symbols, fc.boolean()).map(([list, lax]) => enumOf(`${name}Enum`, list, lax ? { default: list[0] } : {})),
    fc.tuple(fc.integer({ min: 1, max: 2 }), extra).map(([size, more]) => fixed(`${name}Fixed`, size, more)),
  ];
  if (depth === 0) return fc.oneof(...leaves);
  return fc.oneof(
    ...leaves,
    types(`${name}Item`, depth - 1, withProperties).map((items) => arrayOf(items)),
    types(`${name}Value`, depth - 1, withProperties).map(mapOf),
    records(name, depth, withProperties),
  );
}

function types(name, depth, withProperties) {
  const branch = branches(name, depth, withProperties);
  const union = fc.uniqueArray(branch, { minLength: 1, maxLength: 3, selector: (type) => type.type ?? type });
  return fc.oneof({ arbitrary: branch, weight: 2 }, { arbitrary: union, weight: 1 });
}

export function records(name, depth, withProperties) {
  const fieldNamed = (fieldName) =>
    fc
      .tuple(types(`${name}_${fieldName}`, depth - 1, withProperties), fc.boolean(), properties)
      .map(([type, hasDefault, more]) =>
        field(fieldName, type, { ...(hasDefault && defaultFor(type)), ...(withProperties && more) }),
      );
  const recursive = fc.constant(field('next', ['null', name], { default: null }));
  const optionalFields = [fieldNamed('a'), fieldNamed('b'), recursive].map((one) => fc.option(one, { freq: 3 }));
  return fc.tuple(...optionalFields).map((fields) => record(name, fields.filter(Boolean)));
}

function defaultFor(type) {
  if (Array.isArray(type)) return defaultFor(type[0]);
  const value = typeof type === 'string' ? DEFAULTS[type] : { array: [], map: {}, enum: type.symbols?.[0] }[type.type];
  return value === undefined ? {} : { default: value };
}

/** `type` with some of its parts replaced by those at the same place in `donor`, or widened to a union. */
function evolve(type, donor, choices) {
  const choice = choices.next().value;
  if (choice === 'replace') return donor;
  if (Array.isArray(type)) return type;
  if (choice === 'widen' && type !== 'null') return ['null', type];
  if (type.items && donor.items) return arrayOf(evolve(type.items, donor.items, choices));
  if (type.type === 'map' && donor.type === 'map') return mapOf(evolve(type.values, donor.values, choices));
  return type.fields && donor.fields ? evolveRecord(type, donor, choices) : type;
}

function evolveRecord(type, donor, choices) {
  const fields = donor.fields.map((given) => {
    const own = type.fields.find(({ name }) => name === given.name);
    return own ? field(own.name, evolve(own.type, given.type, choices)) : given;
  });
  return record(type.name, fields);
}

/** Two versions of one record, in either order. */
export const versions = fc
  .tuple(
    records('R', 3, false),
    records('R', 3, false),
    fc.array(fc.constantFrom('keep', 'replace', 'widen'), { minLength: 4 }),
  )
  .map(([first, donor, choices]) => [first, evolveRecord(first, donor, choices.values())])
  .chain((pair) => fc.constantFrom(pair, pair.toReversed()));
