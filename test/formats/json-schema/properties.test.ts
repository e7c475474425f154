import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InvalidSchemaError } from '../../../functions/formats/format.ts';
import { Matching } from '../../../functions/formats/json-schema/compare/matching.ts';
import { externalRefsOf, jsonSchema } from '../../../functions/formats/json-schema/index.ts';
import { textCases } from '../recordings.ts';
import { errorTypes, MODERN, parse, times } from './helpers.ts';

const RUNS = { seed: 20_201_201, numRuns: 200 };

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
const schemaText = fc
  .tuple(fc.constantFrom({}, MODERN), subschema(3), subschema(3))
  .map(([draft, root, shared]) => JSON.stringify(Object.assign({ $defs: { shared } }, draft, root), null, 1));

function attempt(action: () => unknown): unknown {
  try {
    action();
    return undefined;
  } catch (error) {
    return error instanceof InvalidSchemaError ? undefined : error;
  }
}

describe('for any schema', () => {
  it('printing then parsing is stable, and keeps the meaning', () => {
    fc.assert(
      fc.property(schemaText, (written) => {
        const { text } = parse(written);
        expect(parse(text).text).toBe(text);
        expect(JSON.parse(text)).toEqual(JSON.parse(written));
      }),
      RUNS,
    );
  });

  it('normalising is idempotent, and is not a change', () => {
    fc.assert(
      fc.property(schemaText, (text) => {
        const normalized = parse(jsonSchema.normalize(parse(text)));
        expect(jsonSchema.normalize(normalized)).toBe(normalized.text);
        expect(jsonSchema.describeChanges(parse(text), normalized)).toEqual([]);
      }),
      RUNS,
    );
  });

  it('comparing it with itself finds nothing', () => {
    fc.assert(
      fc.property(schemaText, (text) => {
        expect(errorTypes(text, text)).toEqual([]);
      }),
      RUNS,
    );
  });

  it('forward is backward with the sides swapped, and LENIENT allows what STRICT does', () => {
    fc.assert(
      fc.property(schemaText, schemaText, (a, b) => {
        const strict = errorTypes(a, b);
        expect(errorTypes(b, a, { direction: 'forward' })).toEqual(strict);
        expect(strict.length > 0 || errorTypes(a, b, { policy: 'LENIENT' }).length === 0).toBe(true);
      }),
      RUNS,
    );
  });

  it('a mutated text throws nothing but InvalidSchemaError', () => {
    const original = fc.oneof(schemaText, fc.constantFrom(...textCases('json').map(({ schema }) => schema)));
    const token = fc.constantFrom(
      'null',
      'true',
      '0',
      '1e400',
      '[]',
      '{}',
      '[{}]',
      '"#"',
      '"%"',
      '"("',
      '"$ref"',
      '"$id"',
      '"items"',
      '"pattern"',
      '"type"',
      ',',
      '\\',
    );
    const other = parse({ properties: { a: { type: 'string' } } });
    fc.assert(
      fc.property(original, fc.nat(), token, (text, position, replacement) => {
        const pieces = text.split(/("(?:[^"\\]|\\.)*"|\w+)/);
        const mutated = pieces.with(Math.min((position % pieces.length) | 1, pieces.length - 1), replacement).join('');
        const trusted = () => jsonSchema.parse({ text: mutated, references: [] }, { validation: 'trusted' });
        const errors = [
          () => externalRefsOf(mutated),
          () => jsonSchema.listTags(trusted()),
          () => jsonSchema.describeChanges(other, trusted()),
          () => errorTypes(text, mutated),
          () => errorTypes(mutated, other.text),
        ].map(attempt);
        expect(errors.filter(Boolean)).toEqual([]);
      }),
      { ...RUNS, numRuns: 500 },
    );
  });
});

describe('Matching', () => {
  const canPairAll = (fits: boolean[][], taken: number[] = []): boolean =>
    fits[taken.length]?.some((fit, column) => fit && !taken.includes(column) && canPairAll(fits, [...taken, column])) ??
    true;

  it('pairs every seeker exactly when some arrangement does', () => {
    const row = fc.array(fc.boolean(), { minLength: 5, maxLength: 5 });
    fc.assert(
      fc.property(fc.array(row, { minLength: 3, maxLength: 5 }), (fits) => {
        const matching = new Matching(times(5, Number), (seeker, candidate) => fits[seeker]![candidate]!);
        expect(fits.every((_, seeker) => matching.place(seeker))).toBe(canPairAll(fits));
      }),
      RUNS,
    );
  });
});
