import { type Json, JsonNumber, type JsonObject } from '../exact-json.ts';
import { InvalidSchemaError } from '../format.ts';
import type { WalkBudget } from './budget.ts';
import { typeLabel, valueLabel } from './labels.ts';
import { type AvroType, type Field, isFloating, type NamedType, type RecordType } from './model.ts';
import { isInteger, isNonFinite, toFloating } from './numbers.ts';

export function checkDefaults(types: readonly NamedType[], budget: WalkBudget): void {
  for (const record of types.filter((type) => type.kind === 'record')) {
    for (const field of record.fields) {
      if (field.default === undefined || hasValidDefault(field, budget)) continue;
      const fault = `the default ${valueLabel(field.default)} is not a value of type ${typeLabel(field.type)}`;
      const advice = field.default === null ? '; to allow null, use a union with "null"' : '';
      throw new InvalidSchemaError(`In field ${field.name} of ${record.name.full}: ${fault}${advice}`);
    }
  }
}

/** Spells numbers and bytes as their types hold them. Whatever does not fit its type is left alone. */
export function normalizeValue(value: Json, type: AvroType, budget: WalkBudget): Json {
  budget.spend(1);
  switch (type.kind) {
    case 'float':
    case 'double':
      return value instanceof JsonNumber ? toFloating(value, type.kind) : value;
    case 'bytes':
    case 'fixed':
      return typeof value === 'string' ? value.replace(/[\u0100-\u{10FFFF}]/gu, '?') : value;
    case 'array':
      return Array.isArray(value) ? value.map((item) => normalizeValue(item, type.contents, budget)) : value;
    case 'map':
      if (!(value instanceof Map)) return value;
      return new Map([...value].map(([key, member]) => [key, normalizeValue(member, type.contents, budget)]));
    case 'record':
      return value instanceof Map ? normalizeRecord(value, type, budget) : value;
    case 'union': {
      const [first] = type.branches;
      return first !== undefined && fits(value, first, budget) ? normalizeValue(value, first, budget) : value;
    }
    default:
      return value;
  }
}

function normalizeRecord(value: JsonObject, record: RecordType, budget: WalkBudget): JsonObject {
  budget.spend(record.fields.length);
  const normalized = new Map(value);
  for (const { name, type } of record.fields) {
    const member = value.get(name);
    if (member !== undefined) normalized.set(name, normalizeValue(member, type, budget));
  }
  return normalized;
}

function hasValidDefault(field: Field, budget: WalkBudget): boolean {
  if (field.default === undefined) return false;
  return (isFloating(field.type) && isNonFinite(field.default)) || fits(field.default, field.type, budget);
}

function fits(value: Json, type: AvroType, budget: WalkBudget): boolean {
  budget.spend(1);
  switch (type.kind) {
    case 'null':
      return value === null;
    case 'boolean':
      return typeof value === 'boolean';
    case 'int':
      return isInteger(value, 32);
    case 'long':
      return isInteger(value, 64);
    case 'float':
    case 'double':
      return value instanceof JsonNumber;
    // As in Confluent, neither a fixed's length nor an enum's membership is checked.
    case 'string':
    case 'bytes':
    case 'fixed':
    case 'enum':
      return typeof value === 'string';
    case 'array':
      return Array.isArray(value) && allFit(value, type.contents, budget);
    case 'map':
      return value instanceof Map && allFit(value.values(), type.contents, budget);
    case 'record':
      return value instanceof Map && fitsRecord(value, type, budget);
    case 'union':
      return type.branches.some((branch) => fits(value, branch, budget));
  }
}

function allFit(values: Iterable<Json>, type: AvroType, budget: WalkBudget): boolean {
  budget.descend();
  let valid = true;
  for (const value of values) {
    valid = fits(value, type, budget);
    if (!valid) break;
  }
  budget.ascend();
  return valid;
}

/** An omitted field stands for its own default, which can lead on without end. */
function fitsRecord(value: JsonObject, record: RecordType, budget: WalkBudget): boolean {
  budget.descend();
  const valid = record.fields.every((field) => {
    const member = value.get(field.name);
    return member === undefined ? hasValidDefault(field, budget) : fits(member, field.type, budget);
  });
  budget.ascend();
  return valid;
}
