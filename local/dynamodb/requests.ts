import type { Request, Validation } from './dynalite-internals.d.ts';
import { load, validations } from './dynalite.ts';
import { isRecord } from './endpoint.ts';
import { invalid, malformed, Refusal } from './errors.ts';
import { emptyItem, type Item, type Value } from './item.ts';
import { MAX_EXPRESSION_BYTES, MAX_ITEM_BYTES, MAX_NESTING } from './limits.ts';
import { cacheParses } from './parser-cache.ts';

export type Input = Record<string, unknown>;

export const ACTION_OPTIONS = { maxItemSize: MAX_ITEM_BYTES };

const ITEM_FIELDS = new Set(['Item', 'Key', 'ExclusiveStartKey', 'ExpressionAttributeValues']);
/** The parameters that expressions replaced. Weir sends none, and ignoring one would skip a condition. */
const LEGACY_FIELDS = new Set([
  'AttributesToGet',
  'AttributeUpdates',
  'ConditionalOperator',
  'Expected',
  'KeyConditions',
  'QueryFilter',
  'ScanFilter',
]);
const NEWER_TYPES = { ReturnValuesOnConditionCheckFailure: { type: 'String', enum: ['ALL_OLD', 'NONE'] } };
/** DynamoDB has no such limit, but the time that dynalite's parser takes more than doubles with each level. */
const MAX_PARENTHESIS_DEPTH = 8;

cacheParses(load('./db/conditionParser'));
cacheParses(load('./db/updateParser'));
cacheParses(load('./db/projectionParser'));

/** Validates inputs with dynalite's rules for an action. The request shares nothing with the input. */
export function validatorFor(action: string): (input: unknown) => Request {
  const { types, custom }: Validation = load(`./validations/${action}`);
  const allTypes: Validation['types'] = { ...types, ...NEWER_TYPES };
  const mandatory = Object.keys(allTypes).filter((field) => isMandatory(allTypes[field]));
  return (input) => {
    const { items, others } = sortFields(asRecord(input), allTypes);
    // dynalite goes through every rule that it is given, and a request has few of the fields that it could have.
    const rules: Validation['types'] = {};
    for (const field of [...mandatory, ...Object.keys(others)]) rules[field] = allTypes[field];
    try {
      const request = Object.assign(validations.checkTypes(others, rules), items);
      validations.checkValidations(request, rules, custom, { options: ACTION_OPTIONS });
      return request;
    } catch (error) {
      throw isRecord(error) && isRecord(error.body) ? new Refusal({ __type: '', ...error.body }) : error;
    }
  };
}

const isMandatory = (rule: unknown): boolean => isRecord(rule) && Boolean(rule.required ?? rule.notNull);

/** Items are read here: dynalite's reader has no depth limit, loses the name `__proto__`, and is slow. */
function sortFields(input: Input, types: Validation['types']): { items: Record<string, Item>; others: Input } {
  const items: Record<string, Item> = {};
  const others: Input = {};
  for (const [field, value] of Object.entries(input)) {
    if (value == null || !Object.hasOwn(types, field)) continue;
    if (LEGACY_FIELDS.has(field)) throw invalid(`The embedded DynamoDB does not support the legacy parameter ${field}`);
    if (field.endsWith('Expression') && typeof value === 'string') checkExpression(field, value);
    if (ITEM_FIELDS.has(field)) items[field] = readItem(value);
    else others[field] = value;
  }
  return { items, others };
}

function checkExpression(field: string, expression: string): void {
  const size = Buffer.byteLength(expression);
  if (size > MAX_EXPRESSION_BYTES) {
    throw invalid(`Invalid ${field}: Expression size has exceeded the maximum allowed size; expression size: ${size}`);
  }
  let depth = 0;
  for (const parenthesis of expression.match(/[()]/g) ?? []) {
    depth += parenthesis === '(' ? 1 : -1;
    if (depth > MAX_PARENTHESIS_DEPTH) {
      throw invalid(`Invalid ${field}: The embedded DynamoDB nests parentheses ${MAX_PARENTHESIS_DEPTH} deep at most`);
    }
  }
}

export function asRecord(value: unknown): Input {
  if (!isRecord(value)) throw malformed('Expected a structure or map');
  return value;
}

/** A required list of 1 to `maxLength` structures. */
export function asRecords(field: string, list: unknown, maxLength: number): Input[] {
  if (list == null) throw brokenConstraint(field, 'not be null');
  const members = asList(list);
  if (members.length < 1) throw brokenConstraint(field, 'have length greater than or equal to 1');
  if (members.length > maxLength) throw brokenConstraint(field, `have length less than or equal to ${maxLength}`);
  return members.map(asRecord);
}

export function brokenConstraint(field: string, rule: string): Refusal {
  return invalid(`1 validation error detected: Value at '${field}' failed to satisfy constraint: Member must ${rule}`);
}

/** A checked deep copy. */
export function readItem(input: unknown, depth = 1): Item {
  const item = emptyItem();
  for (const [name, value] of Object.entries(asRecord(input))) item[name] = readValue(value, depth);
  return item;
}

function readValue(input: unknown, depth: number): Value {
  if (depth > MAX_NESTING) throw invalid('Nesting Levels have exceeded supported limits');
  const { S, N, B, BOOL, NULL, SS, NS, BS, L, M } = asRecord(input);
  const value: Value = {};
  if (S != null) value.S = asText(S);
  if (N != null) value.N = asText(N);
  if (B != null) value.B = asBase64(B);
  if (BOOL != null) value.BOOL = asBoolean(BOOL);
  if (NULL != null) value.NULL = asBoolean(NULL);
  if (SS != null) value.SS = asList(SS).map(asText);
  if (NS != null) value.NS = asList(NS).map(asText);
  if (BS != null) value.BS = asList(BS).map(asBase64);
  if (L != null) value.L = asList(L).map((member) => readValue(member, depth + 1));
  if (M != null) value.M = readItem(M, depth + 1);
  return value;
}

function asList(value: unknown): unknown[] {
  if (!Array.isArray(value)) throw malformed('Expected a list');
  return value;
}

export function asText(value: unknown): string {
  if (typeof value !== 'string') throw malformed('Expected a string');
  return value;
}

export function asBoolean(value: unknown): boolean {
  if (typeof value !== 'boolean') throw malformed('Expected a boolean');
  return value;
}

function asBase64(value: unknown): string {
  const text = asText(value);
  if (Buffer.from(text, 'base64').toString('base64') !== text) throw malformed('Expected a base64-encoded value');
  return text;
}
