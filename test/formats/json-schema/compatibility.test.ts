import { describe, expect, it } from 'vitest';
import { DRAFT_04, errorTypes, findings, MODERN } from './helpers.ts';

const STRING = { type: 'string' };
const INTEGER = { type: 'integer' };
const NUMBER = { type: 'number' };
const NULL = { type: 'null' };
const SUBSCHEMAS_CHANGED = 'COMBINED_TYPE_SUBSCHEMAS_CHANGED';

type Case = [rule: string, previous: unknown, next: unknown, expected: string[]];

function check(cases: Case[]) {
  it.each(cases)('%s', (_, previous, next, expected) => {
    expect(errorTypes(previous, next)).toEqual(expected);
  });
}

describe('numbers and values', () => {
  check([
    ['a respelled exclusiveMaximum', '{"exclusiveMaximum":5}', '{"exclusiveMaximum":5.0}', []],
    ['a lowered exclusiveMaximum', { exclusiveMaximum: 5 }, { exclusiveMaximum: 4 }, ['EXCLUSIVE_MAXIMUM_DECREASED']],
    ['bounds that are equal as doubles', '{"maximum":9007199254740993}', '{"maximum":9007199254740992}', []],
    ['a fraction that divides exactly', { multipleOf: 0.3 }, { multipleOf: 0.1 }, []],
    ['unrelated fractions', { multipleOf: 0.3 }, { multipleOf: 0.2 }, ['MULTIPLE_OF_CHANGED']],
    ['whole parts that divide', { multipleOf: 4.5 }, { multipleOf: 2.7 }, []],
    ['a huge exponent', '{"multipleOf":1e999999999}', { multipleOf: 1024 }, []],
    [
      'a modern count, cut to 32 bits',
      { ...MODERN, maxItems: 3 },
      { ...MODERN, maxItems: 2 ** 32 + 2 },
      ['MAX_ITEMS_DECREASED'],
    ],
    ['a respelled nested number', '{"const":[1]}', '{"const":[1.0]}', ['ENUM_ARRAY_CHANGED']],
    ['the same in a modern draft', { ...MODERN, const: [1] }, `{"$schema":"${MODERN.$schema}","const":[1.0]}`, []],
    [
      'a connect.type that is no string',
      { ...STRING, 'connect.type': 1 },
      { ...NULL, 'connect.type': 1 },
      ['TYPE_CHANGED'],
    ],
  ]);
});

describe('objects and arrays', () => {
  const required = (a: object) => ({ properties: { a }, required: ['a'] });
  const closed = { ...MODERN, type: 'object', unevaluatedProperties: false };
  const withA = { properties: { a: STRING } };
  check([
    [
      'a modern null default',
      withA,
      { ...MODERN, ...required({ ...STRING, default: null }) },
      ['REQUIRED_ATTRIBUTE_ADDED'],
    ],
    ['a default on a combination', withA, required({ type: ['string', 'null'], default: '' }), []],
    [
      'the first matching pattern',
      { ...withA, additionalProperties: false },
      { patternProperties: { a: STRING, '.': NULL } },
      [],
    ],
    ['an empty dependency list', { type: 'object' }, { dependencies: { a: [] } }, []],
    [
      'unevaluatedProperties: true',
      { type: 'object' },
      { ...closed, unevaluatedProperties: true },
      ['UNEVALUATED_PROPERTIES_NARROWED'],
    ],
    ['unevaluatedProperties beside an unknown keyword', { type: 'object' }, { ...closed, $comment: '' }, []],
    [
      'the same inside a combination',
      { allOf: [{ type: 'object' }] },
      { ...closed, type: ['object'], $comment: '' },
      [SUBSCHEMAS_CHANGED],
    ],
    [
      'classic minContains on a plain array',
      { type: 'array' },
      { type: 'array', minContains: 2 },
      ['MIN_CONTAINS_ADDED'],
    ],
    ['classic minContains in a type list', { type: 'array' }, { type: ['array'], minContains: 2 }, []],
    ['modern maxContains without contains', { type: 'array' }, { ...MODERN, type: 'array', maxContains: 2 }, []],
    ['keywords that draft 04 does not know', STRING, { ...DRAFT_04, ...STRING, contains: {}, if: {} }, []],
  ]);

  it('keeps the findings of a failed cover under LENIENT', () => {
    const previous = { additionalProperties: STRING };
    expect(errorTypes(previous, { ...previous, properties: { a: NULL } }, { policy: 'LENIENT' })).toEqual([
      'TYPE_CHANGED',
    ]);
  });
});

describe('combinations', () => {
  const nullable = { ...MODERN, type: ['string', 'null'], maxLength: 4 };
  const formats = (...names: string[]) => ({ oneOf: names.map((format) => ({ ...STRING, format })) });
  check([
    [
      'members that must swap partners',
      { oneOf: [INTEGER, NUMBER] },
      {
        oneOf: [
          { ...NUMBER, title: 'n' },
          { ...INTEGER, title: 'i' },
        ],
      },
      [],
    ],
    ['two members for one partner', { oneOf: [INTEGER, NUMBER] }, { oneOf: [NUMBER, NULL] }, [SUBSCHEMAS_CHANGED]],
    [
      'duplicates in another key order',
      {
        oneOf: [
          { ...NULL, title: 'a' },
          { title: 'a', ...NULL },
        ],
      },
      { oneOf: [NULL] },
      [],
    ],
    [
      'members that differ in a title',
      { oneOf: [{ ...NULL, title: 'a' }, NULL] },
      { oneOf: [NULL] },
      ['SUM_TYPE_NARROWED'],
    ],
    ['members that differ in a standard format', formats('email', 'uri'), formats('email'), ['SUM_TYPE_NARROWED']],
    ['members that differ in an unknown format', formats('a', 'b'), formats('a'), []],
    ['members that differ in a modern format', { ...MODERN, ...formats('email', 'uri') }, formats('email'), []],
    ['a type list beside readOnly: true', nullable, { ...nullable, readOnly: true }, ['COMBINED_TYPE_CHANGED']],
    ['a type list beside readOnly: false', nullable, { ...nullable, readOnly: false }, []],
    ['a modern then without if', STRING, `{"$schema":"${MODERN.$schema}","type":"string","then":{}}`, []],
    ['a combination that is its own member', STRING, { anyOf: [{ $ref: '#' }, NULL] }, ['TYPE_CHANGED']],
    ['the same with a member that fits', STRING, { anyOf: [{ $ref: '#' }, STRING] }, []],
  ]);
});

describe('recursion', () => {
  const list = (draft: object, value: object) => ({
    ...draft,
    $ref: '#/$defs/list',
    $defs: { list: { properties: { value, next: { anyOf: [{ $ref: '#/$defs/list' }, NULL] } } } },
  });

  it('goes round once more in a modern draft', () => {
    expect(errorTypes(list({}, NUMBER), list({}, INTEGER))).toEqual(['TYPE_NARROWED']);
    expect(errorTypes(list(MODERN, NUMBER), list(MODERN, INTEGER)).sort()).toEqual([
      SUBSCHEMAS_CHANGED,
      'TYPE_NARROWED',
    ]);
  });

  it('does not trust a pass that assumed a definition which then failed', () => {
    const pair = (value: object) => ({
      properties: { a: { $ref: '#/$defs/a' }, b: { $ref: '#/$defs/b' } },
      $defs: {
        a: { properties: { b: { $ref: '#/$defs/b' }, value } },
        b: { properties: { a: { $ref: '#/$defs/a' } } },
      },
    });
    expect(findings(pair(NUMBER), pair(INTEGER)).map(({ path }) => path)).toEqual([
      '#/properties/a/properties/value',
      '#/properties/b/properties/a/properties/value',
    ]);
  });

  it('does not trust a pass that recursion cut short', () => {
    const schema = (back: object) => ({
      properties: { a: { $ref: '#/$defs/a' }, b: { $ref: '#/$defs/b' } },
      $defs: { a: { properties: { b: { $ref: '#/$defs/b' } } }, b: { properties: { a: back } } },
    });
    expect(errorTypes(schema({ $ref: '#/$defs/a' }), schema({ maxProperties: 1 }))).toEqual(['MAX_PROPERTIES_ADDED']);
  });
});

describe('findings', () => {
  const field = (zip: object, rest: object = {}) => ({ properties: { address: { properties: { zip }, ...rest } } });
  const forward = { direction: 'forward' } as const;

  it('words one mismatch from old to new in both directions', () => {
    const [long, short] = [field({ maxLength: 9 }), field({ maxLength: 5 })];
    const common = { errorType: 'MAX_LENGTH_DECREASED', path: '#/properties/address/properties/zip/maxLength' };
    expect(findings(long, short)).toEqual([
      {
        ...common,
        change: 'maxLength of field address.zip changed from 9 to 5',
        fix: 'set maxLength of address.zip back to 9 or more',
      },
    ]);
    expect(findings(short, long, forward)).toEqual([
      {
        ...common,
        change: 'maxLength of field address.zip changed from 5 to 9',
        fix: 'set maxLength of address.zip back to 5 or less',
      },
    ]);
  });

  it('says what to do about a required field', () => {
    const [without, withRegion] = [{}, { properties: { region: STRING }, required: ['region'] }].map((rest) => ({
      ...rest,
      additionalProperties: false,
    }));
    expect(findings(without, withRegion)).toMatchObject([
      {
        change: 'required field region was added without a default',
        fix: 'give region a default, or make it optional',
      },
    ]);
    expect(findings(withRegion, without, forward)).toMatchObject([
      { change: 'field region was removed, but the old schema requires it', fix: 'keep region as a required field' },
    ]);
  });

  it('warns that a default on a $ref does not count', () => {
    const [finding] = findings(field({ $ref: '#' }), field({ $ref: '#', default: {} }, { required: ['zip'] }));
    expect(finding?.fix).toContain('one on a $ref does not count');
  });

  it('explains a changed combination by the change inside it', () => {
    expect(findings(field({ ...STRING, enum: ['a', 'b'] }), field({ ...STRING, enum: ['a'] }))).toEqual([
      {
        errorType: SUBSCHEMAS_CHANGED,
        path: '#/properties/address/properties/zip',
        change: 'the enum of field address.zip lost "b"',
        fix: 'keep "b" in the enum of address.zip',
      },
    ]);
  });

  it("reports properties in the order of Java's hash table", () => {
    const all = (schema: object) => ({ properties: { b: schema, p: schema, a: schema } });
    expect(findings(all(NUMBER), all(INTEGER)).map(({ path }) => path.at(-1))).toEqual(['p', 'a', 'b']);
  });
});
