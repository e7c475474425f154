/** Builds the node for one type from the keywords that constrain it. */

import { type Json, JsonNumber, type JsonObject } from '../../exact-json.ts';
import { toInt32 } from '../decimal.ts';
import { KEYWORDS } from '../keywords.ts';
import { arrayAt, isSchema, objectAt, stringAt, stringsAt } from '../text.ts';
import type { ArrayNode, ObjectNode, SchemaNode, StringNode } from './nodes.ts';
import type { TypedPart } from './parts.ts';

/** The schema object that a part belongs to. */
export interface PartContext {
  readonly schema: JsonObject;
  readonly isModern: boolean;
  /** Whether the node stands for the whole object, rather than being a member of a combination made from it. */
  readonly isOutermost: boolean;
  /** Builds the node of a subschema, which `steps` lead to from this object. */
  readonly load: (json: Json, ...steps: (string | number)[]) => SchemaNode;
}

const NUMBER_BOUNDS = ['maximum', 'minimum', 'exclusiveMaximum', 'exclusiveMinimum'];
const CONTAINS_BOUNDS = ['maxContains', 'minContains'];
const STANDARD_FORMATS = new Set([
  'date-time',
  'date',
  'time',
  'duration',
  'email',
  'hostname',
  'ipv4',
  'ipv6',
  'regex',
  'uri',
  'uri-reference',
  'uri-template',
  'json-pointer',
  'relative-json-pointer',
]);

export function typedNode({ type, keywords }: TypedPart, context: PartContext): SchemaNode {
  if (type === 'boolean' || type === 'null') return { kind: type };

  const own = pick(context.schema, keywords);
  if (type === 'string') return stringNode(own);
  if (type === 'object') return objectNode(own, context);
  if (type === 'array') return arrayNode(own, context);
  return {
    kind: 'number',
    isInteger: type === 'integer',
    bounds: numbersIn(own, NUMBER_BOUNDS),
    multipleOf: numbersIn(own, ['multipleOf']).get('multipleOf'),
    // The boolean `exclusiveMinimum` and `exclusiveMaximum` of draft 04.
    uncompared: new Map([...own].filter(([, value]) => value === true)),
  };
}

function stringNode(own: JsonObject): StringNode {
  return {
    kind: 'string',
    bounds: countsIn(own, ['maxLength', 'minLength']),
    pattern: stringAt(own, 'pattern'),
    uncompared: pick(own, STANDARD_FORMATS.has(stringAt(own, 'format') ?? '') ? ['format'] : []),
  };
}

function objectNode(own: JsonObject, context: PartContext): ObjectNode {
  const loadEach = (
    keyword: string,
    members: Iterable<[string, Json]> = objectAt(own, keyword),
  ): Map<string, SchemaNode> => new Map([...members].map(([name, json]) => [name, context.load(json, keyword, name)]));
  const lists = objectAt(own, context.isModern ? 'dependentRequired' : 'dependencies');
  const listedNames = [...lists.keys()].filter((name) => arrayAt(lists, name).length > 0);
  const classicSchemas = [...objectAt(own, 'dependencies')].filter(([, json]) => isSchema(json));
  loadAt(own, 'propertyNames', context);

  return {
    kind: 'object',
    properties: loadEach('properties'),
    patternProperties: loadEach('patternProperties'),
    required: new Set(stringsAt(own, 'required')),
    dependentNames: new Map(listedNames.map((name) => [name, new Set(stringsAt(lists, name))])),
    dependentSchemas: context.isModern ? loadEach('dependentSchemas') : loadEach('dependencies', classicSchemas),
    additional: loadUnlessTrue(own, 'additionalProperties', context),
    additionalKeyword: 'additionalProperties',
    unevaluated: loadUnevaluated(own, 'unevaluatedProperties', context),
    bounds: countsIn(own, ['maxProperties', 'minProperties']),
    uncompared: pick(own, ['propertyNames']),
  };
}

function arrayNode(own: JsonObject, context: PartContext): ArrayNode {
  const tupleKeyword = context.isModern ? 'prefixItems' : 'items';
  const tuple = arrayAt(own, tupleKeyword).map((json, index) => context.load(json, tupleKeyword, index));
  loadAt(own, 'contains', context);

  return {
    kind: 'array',
    tuple,
    ...itemSlots(own, tuple.length > 0, context),
    additionalKeyword: context.isModern ? 'items' : 'additionalItems',
    unevaluated: loadUnevaluated(own, 'unevaluatedItems', context),
    hasUniqueItems: own.get('uniqueItems') === true,
    bounds: new Map([...countsIn(own, ['maxItems', 'minItems']), ...containsBounds(own, context)]),
    uncompared: pick(own, ['contains']),
  };
}

function itemSlots(own: JsonObject, isTuple: boolean, context: PartContext): Pick<ArrayNode, 'list' | 'additional'> {
  if (!context.isModern) {
    const list = isSchema(own.get('items')) ? loadAt(own, 'items', context) : undefined;
    return { list, additional: loadUnlessTrue(own, 'additionalItems', context) };
  }
  const items = loadUnlessTrue(own, 'items', context);
  return isTuple || items?.kind === 'false'
    ? { list: undefined, additional: items }
    : { list: items, additional: undefined };
}

function containsBounds(own: JsonObject, context: PartContext): Map<string, JsonNumber> {
  if (!context.isModern) return countsIn(context.schema, context.isOutermost ? CONTAINS_BOUNDS : []);
  if (!own.has('contains') || losesLateKeywords(context)) return new Map();
  return new Map([['minContains', new JsonNumber('1')], ...countsIn(context.schema, CONTAINS_BOUNDS)]);
}

/** Confluent drops `unevaluated*`, `minContains` and `maxContains` from an object or array that has extra keywords. */
function losesLateKeywords({ schema, isOutermost }: PartContext): boolean {
  if (!isOutermost) return false;
  return objectAt(schema, '$defs').size > 0 || [...schema.keys()].some((keyword) => !KEYWORDS.modern.has(keyword));
}

function loadAt(own: JsonObject, keyword: string, context: PartContext): SchemaNode | undefined {
  const json = own.get(keyword);
  return json === undefined ? undefined : context.load(json, keyword);
}

function loadUnlessTrue(own: JsonObject, keyword: string, context: PartContext): SchemaNode | undefined {
  return own.get(keyword) === true ? undefined : loadAt(own, keyword, context);
}

function loadUnevaluated(own: JsonObject, keyword: string, context: PartContext): SchemaNode | undefined {
  const node = loadAt(own, keyword, context);
  return node === undefined || losesLateKeywords(context) ? undefined : node;
}

export function pick(schema: JsonObject, keywords: Iterable<string>): JsonObject {
  const picked: JsonObject = new Map();
  for (const keyword of keywords) {
    const value = schema.get(keyword);
    if (value !== undefined) picked.set(keyword, value);
  }
  return picked;
}

function numbersIn(schema: JsonObject, keywords: readonly string[]): Map<string, JsonNumber> {
  const numbers = new Map<string, JsonNumber>();
  for (const [keyword, value] of pick(schema, keywords)) if (value instanceof JsonNumber) numbers.set(keyword, value);
  return numbers;
}

function countsIn(schema: JsonObject, keywords: readonly string[]): Map<string, JsonNumber> {
  const numbers = [...numbersIn(schema, keywords)];
  return new Map(numbers.map(([keyword, number]) => [keyword, new JsonNumber(String(toInt32(number)))]));
}
