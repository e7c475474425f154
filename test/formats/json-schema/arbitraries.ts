import fc from 'fast-check';
import { MODERN } from './helpers.ts';

const name = fc.constantFrom('a', 'b', '10', '2', 'é', '__proto__');
const type = fc.constantFrom('string', 'integer', 'number', 'null', 'object', 'array');
const subschema = fc.memo((depth): fc.Arbitrary<object | boolean> => {
  const inner = depth > 1 ? fc.oneof(subschema(depth - 1), fc.boolean()) : fc.boolean();
  const several = fc.array(inner, { maxLength: 3 });
  const keyword = fc.oneof(
    fc.record({ type: fc.oneof(type, fc.array(type, { maxLength: 3 })) }),
    fc.record({ properties: fc.dictionary(name, inner, { maxKeys: 3 }), required: fc.array(name, { maxLength: 2 }) }),
    fc.record({ $ref: fc.constantFrom('#', '#/$defs/shared') }),
    fc.record({ enum: fc.array(fc.jsonValue({ maxDepth: 1 }), { maxLength: 3 }) }),
    fc.dictionary(fc.constantFrom('allOf', 'anyOf', 'oneOf', 'prefixItems'), several, { maxKeys: 1 }),
    fc.dictionary(fc.constantFrom('not', 'items', 'additionalProperties', 'unevaluatedProperties'), inner, {
      maxKeys: 2,
    }),
    fc.dictionary(fc.constantFrom('maxLength', 'minItems', 'maxProperties'), fc.nat(5), { maxKeys: 1 }),
    fc.dictionary(
      fc.constantFrom('minimum', 'exclusiveMaximum', 'multipleOf'),
      fc.double({ min: 1e-9, max: 1e30, noNaN: true }),
      { maxKeys: 1 },
    ),
  );
  return fc.array(keyword, { maxLength: 3 }).map((keywords) => Object.assign({}, ...keywords));
});
export const schemaText = fc
  .tuple(fc.constantFrom({}, MODERN), subschema(3), subschema(3))
  .map(([draft, root, shared]) => JSON.stringify(Object.assign({ $defs: { shared } }, draft, root), null, 1));
