/** Which keywords each draft knows, and what each may hold. */

import { type Json, JsonNumber, type JsonObject } from '../exact-json.ts';
import { decimalOf, isZero, toInt32 } from './decimal.ts';
import { isObject, isSchema, objectAt, stringAt } from './text.ts';

/** Drafts 2019-09 and 2020-12 are both `modern`, and are read by the rules of the latter. The others are classic. */
export type Draft = '04' | '06' | '07' | 'modern';

/** A type that has keywords of its own. */
export type Family = 'string' | 'number' | 'object' | 'array';

export interface Shape {
  /** Completes "must be". */
  readonly expected: string;
  readonly accepts: (value: Json) => boolean;
}

export interface Keyword {
  readonly shape: Shape;
  readonly family?: Family;
}

const DRAFTS = new Map<string, Draft>([
  ['schema', '04'],
  ['draft-04/schema', '04'],
  ['draft-06/schema', '06'],
  ['draft-07/schema', '07'],
  ['draft/2019-09/schema', 'modern'],
  ['draft/2020-12/schema', 'modern'],
]);

/** The draft that `$schema` names, if it is a known one. */
export function declaredDraft(schema: Json): Draft | undefined {
  const path = /^https?:\/\/json-schema\.org\/([^#]*)#?$/.exec(stringAt(schema, '$schema') ?? '')?.[1];
  return DRAFTS.get(path ?? '');
}

export function idKeyword(draft: Draft): string {
  return draft === '04' ? 'id' : '$id';
}

export const TYPE_NAMES = ['string', 'number', 'integer', 'boolean', 'null', 'object', 'array'] as const;
export type TypeName = (typeof TYPE_NAMES)[number];

export function isTypeName(value: Json): value is TypeName {
  return TYPE_NAMES.some((name) => name === value);
}

function shape(expected: string, accepts: (value: Json) => boolean): Shape {
  return { expected, accepts };
}

function arrayOf(expected: string, item: Shape): Shape {
  return shape(expected, (value) => Array.isArray(value) && value.every(item.accepts));
}

function mapOf(expected: string, member: Shape): Shape {
  return shape(expected, (value) => isObject(value) && [...value.values()].every(member.accepts));
}

function either(first: Shape, second: Shape): Shape {
  return shape(`${first.expected} or ${second.expected}`, (value) => first.accepts(value) || second.accepts(value));
}

const ANYTHING = shape('anything', () => true);
const STRING = shape('a string', (value) => typeof value === 'string');
const BOOLEAN = shape('true or false', (value) => typeof value === 'boolean');
const NUMBER = shape('a number', (value) => value instanceof JsonNumber);
const DIVISOR = shape('a number other than 0', (value) => value instanceof JsonNumber && !isZero(decimalOf(value)));
const INT32 = shape(
  'a 32-bit integer',
  (value) => value instanceof JsonNumber && `${toInt32(value)}` === value.literal,
);
const ARRAY = shape('an array', Array.isArray);
const OBJECT = shape('an object', isObject);
const SCHEMA = shape('a schema', isSchema);
const STRINGS = arrayOf('an array of strings', STRING);
const TYPE = shape(`one of ${TYPE_NAMES.join(', ')}`, isTypeName);
/** The loader checks each member of these, so that it can name the one at fault. */
const SCHEMA_ARRAY = shape('an array of schemas', Array.isArray);
const SCHEMA_MAP = shape('an object of schemas', isObject);

type Shapes = Readonly<Record<string, Shape>>;
type Vocabulary = Readonly<Partial<Record<Family | 'general', Shapes>>>;

const DRAFT_04: Vocabulary = {
  general: {
    $ref: STRING,
    title: STRING,
    description: STRING,
    default: ANYTHING,
    type: either(TYPE, arrayOf('an array of these', TYPE)),
    enum: ARRAY,
    not: SCHEMA,
    allOf: SCHEMA_ARRAY,
    anyOf: SCHEMA_ARRAY,
    oneOf: SCHEMA_ARRAY,
  },
  string: { minLength: INT32, maxLength: INT32, pattern: STRING },
  number: {
    minimum: NUMBER,
    maximum: NUMBER,
    exclusiveMinimum: BOOLEAN,
    exclusiveMaximum: BOOLEAN,
    multipleOf: DIVISOR,
  },
  object: {
    properties: SCHEMA_MAP,
    patternProperties: SCHEMA_MAP,
    additionalProperties: SCHEMA,
    required: STRINGS,
    minProperties: INT32,
    maxProperties: INT32,
  },
  array: { items: either(OBJECT, SCHEMA_ARRAY), minItems: INT32, maxItems: INT32, uniqueItems: BOOLEAN },
};

const UNTIL_DRAFT_07: Vocabulary = {
  string: { format: STRING },
  object: { dependencies: mapOf('an object of schemas or arrays of names', either(SCHEMA, STRINGS)) },
  array: { additionalItems: SCHEMA },
};

const SINCE_DRAFT_06: Vocabulary = {
  general: { $id: STRING, const: ANYTHING },
  number: { exclusiveMinimum: NUMBER, exclusiveMaximum: NUMBER },
  object: { propertyNames: SCHEMA },
  array: { items: either(SCHEMA, SCHEMA_ARRAY), contains: SCHEMA },
};

const SINCE_DRAFT_07: Vocabulary = {
  // oxlint-disable-next-line unicorn/no-thenable -- a keyword's name
  general: { if: SCHEMA, then: SCHEMA, else: SCHEMA, readOnly: BOOLEAN, writeOnly: BOOLEAN },
};

const MODERN: Vocabulary = {
  general: {
    $schema: STRING,
    $vocabulary: ANYTHING,
    $defs: SCHEMA_MAP,
    $anchor: STRING,
    $dynamicAnchor: STRING,
    $dynamicRef: STRING,
    deprecated: BOOLEAN,
    format: STRING,
  },
  string: { minLength: NUMBER, maxLength: NUMBER },
  number: { multipleOf: NUMBER },
  object: {
    minProperties: NUMBER,
    maxProperties: NUMBER,
    dependentRequired: mapOf('an object of arrays of names', STRINGS),
    dependentSchemas: SCHEMA_MAP,
    unevaluatedProperties: SCHEMA,
  },
  array: {
    items: shape('one schema (from draft 2019-09 on, a tuple goes in prefixItems)', isSchema),
    prefixItems: SCHEMA_ARRAY,
    unevaluatedItems: SCHEMA,
    minItems: NUMBER,
    maxItems: NUMBER,
    minContains: NUMBER,
    maxContains: NUMBER,
  },
};

/** A later vocabulary overrides an earlier one. */
function combine(...vocabularies: Vocabulary[]): ReadonlyMap<string, Keyword> {
  const keywords = new Map<string, Keyword>();
  for (const vocabulary of vocabularies) {
    for (const family of [undefined, 'string', 'number', 'object', 'array'] as const) {
      const shapes = Object.entries(vocabulary[family ?? 'general'] ?? {});
      for (const [name, valueShape] of shapes) keywords.set(name, { shape: valueShape, family });
    }
  }
  return keywords;
}

export const KEYWORDS: Readonly<Record<Draft, ReadonlyMap<string, Keyword>>> = {
  '04': combine(DRAFT_04, UNTIL_DRAFT_07, { general: { id: STRING } }),
  '06': combine(DRAFT_04, UNTIL_DRAFT_07, SINCE_DRAFT_06),
  '07': combine(DRAFT_04, UNTIL_DRAFT_07, SINCE_DRAFT_06, SINCE_DRAFT_07),
  modern: combine(DRAFT_04, SINCE_DRAFT_06, SINCE_DRAFT_07, MODERN),
};

export const OPERATORS = ['allOf', 'anyOf', 'oneOf'] as const;
export type Operator = (typeof OPERATORS)[number];

export const DEFINITION_KEYWORDS = ['definitions', '$defs'] as const;

/** In any draft, the keywords that hold a schema or an array of schemas. */
export const SUBSCHEMA_KEYWORDS: ReadonlySet<string> = new Set([
  ...OPERATORS,
  'not',
  'if',
  'then',
  'else',
  'additionalProperties',
  'unevaluatedProperties',
  'propertyNames',
  'items',
  'prefixItems',
  'additionalItems',
  'unevaluatedItems',
  'contains',
]);

/** In any draft, the keywords that hold schemas by name. */
export const SUBSCHEMA_MAP_KEYWORDS: ReadonlySet<string> = new Set([
  ...DEFINITION_KEYWORDS,
  'properties',
  'patternProperties',
  'dependencies',
  'dependentSchemas',
]);

/** The schema objects directly inside a schema, as opposed to data such as a `default`. */
export function subschemasOf(schema: JsonObject): JsonObject[] {
  return [...schema]
    .flatMap(([keyword, value]) => {
      if (SUBSCHEMA_MAP_KEYWORDS.has(keyword)) return [...objectAt(schema, keyword).values()];
      return SUBSCHEMA_KEYWORDS.has(keyword) ? value : [];
    })
    .filter(isObject);
}
