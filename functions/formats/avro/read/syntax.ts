/** Reads the parts of a schema that can be understood without looking up a name. */

import type { Json, JsonObject } from '../../exact-json.ts';
import { InvalidSchemaError } from '../../format.ts';
import type { WalkBudget } from '../budget.ts';
import { valueLabel } from '../labels.ts';
import {
  type AvroType,
  type Definition,
  type EnumType,
  type Field,
  type FixedType,
  isFloating,
  type Name,
  type NamedType,
  PRIMITIVE_KINDS,
} from '../model.ts';
import { aliasTarget, isWellFormed, MAX_NAME_LENGTH, qualify } from '../names.ts';
import { asInt, unquoteDouble } from '../numbers.ts';

export interface Scope {
  readonly strict: boolean;
  /** The enclosing record's namespace. */
  readonly namespace: string;
  /** What is being read, for messages: `field id of Order`. */
  readonly where: string;
}

/** A field whose type is still to be read. */
export interface FieldSyntax {
  readonly name: string;
  readonly type: Json;
  readonly json: JsonObject;
  readonly scope: Scope;
}

const TYPE_KEYS = new Set('type name namespace doc aliases fields symbols size items values'.split(' '));
const ENUM_KEYS = new Set([...TYPE_KEYS, 'default']);
const FIELD_KEYS = new Set('name type doc default order aliases'.split(' '));
const ORDERS = ['ascending', 'descending', 'ignore'] as const;

export const NO_PROPERTIES: JsonObject = new Map();

export function refuse(scope: Scope, fault: string): never {
  throw new InvalidSchemaError(`In ${scope.where}: ${fault}`);
}

export function required(json: JsonObject, key: string, scope: Scope): Json {
  const value = json.get(key);
  return value === undefined ? refuse(scope, `"${key}" is missing`) : value;
}

export function readProperties(json: JsonObject, reserved: ReadonlySet<string> = TYPE_KEYS): JsonObject {
  let properties: JsonObject | undefined;
  for (const [key, value] of json) {
    if (!reserved.has(key)) (properties ??= new Map()).set(key, value);
  }
  return properties ?? NO_PROPERTIES;
}

/** The named type that `json` defines, if any. A record comes without its fields. */
export function readDefinition(json: JsonObject, outer: Scope, budget: WalkBudget): NamedType | undefined {
  const keyword = json.get('type');
  if (keyword !== 'record' && keyword !== 'error' && keyword !== 'enum' && keyword !== 'fixed') return undefined;

  const name = readTypeName(json, outer);
  // A namespace is written once, and repeated in the full name of each type and alias.
  const aliases = json.get('aliases');
  budget.spendOnText(name.namespace.length * (1 + (Array.isArray(aliases) ? aliases.length : 0)));
  const scope = { ...outer, where: `${keyword} ${name.full}` };
  const definition: Definition = {
    name,
    doc: optionalString(json, 'doc'),
    aliases: readTypeAliases(json, name, scope),
    properties: readProperties(json, keyword === 'enum' ? ENUM_KEYS : TYPE_KEYS),
  };
  if (keyword === 'enum') return readEnum(json, definition, scope);
  if (keyword === 'fixed') return readFixed(json, definition, scope);
  return { kind: 'record', ...definition, isError: keyword === 'error', fields: [] };
}

export function readFieldList(record: JsonObject, recordName: Name, strict: boolean): FieldSyntax[] {
  const { namespace, full } = recordName;
  const outer = { strict, namespace, where: `record ${full}` };
  const list = required(record, 'fields', outer);
  if (!Array.isArray(list)) refuse(outer, '"fields" must be an array');

  const names = new Set<string>();
  return list.map((json) => {
    if (!(json instanceof Map)) refuse(outer, `a field must be an object, not ${valueLabel(json)}`);
    const name = optionalString(json, 'name') ?? refuse(outer, `field number ${names.size + 1} needs a "name" string`);
    checkName(name, 'field name', outer);
    if (names.has(name)) refuse(outer, `there are two fields named ${name}`);
    names.add(name);
    const scope = { strict, namespace, where: `field ${name} of ${full}` };
    return { name, type: required(json, 'type', scope), json, scope };
  });
}

export function readField({ name, json, scope }: FieldSyntax, type: AvroType): Field {
  const given = json.get('default');
  return {
    name,
    type,
    doc: optionalString(json, 'doc'),
    default: typeof given === 'string' && isFloating(type) ? (unquoteDouble(given) ?? given) : given,
    order: readOrder(json, scope),
    aliases: json.has('aliases') ? [...new Set(stringList(json, 'aliases', scope))] : [],
    properties: readProperties(json, FIELD_KEYS),
  };
}

function readTypeName(json: JsonObject, scope: Scope): Name {
  const spelling = optionalString(json, 'name') ?? refuse(scope, 'a record, enum or fixed needs a "name" string');
  const name = qualify(spelling, optionalString(json, 'namespace') ?? scope.namespace);
  checkLength(name.full, 'full name', scope);
  checkName(name.short, 'type name', scope);
  if (scope.strict && name.namespace !== '') {
    for (const part of name.namespace.split('.')) checkName(part, 'namespace part', scope);
  }
  if (PRIMITIVE_KINDS.some((kind) => kind === name.full)) refuse(scope, `${name.full} is the name of a primitive type`);
  return name;
}

function readTypeAliases(json: JsonObject, owner: Name, scope: Scope): Name[] {
  if (!json.has('aliases')) return [];
  const aliases = new Map<string, Name>();
  for (const spelling of stringList(json, 'aliases', scope)) {
    const alias = qualify(spelling, owner.namespace);
    checkName(alias.short, 'alias', scope);
    const target = aliasTarget(alias, owner);
    if (!aliases.has(target)) aliases.set(target, alias);
  }
  return [...aliases.values()];
}

function readEnum(json: JsonObject, definition: Definition, scope: Scope): EnumType {
  const symbols = new Set<string>();
  for (const symbol of stringList(json, 'symbols', scope)) {
    checkName(symbol, 'symbol', scope);
    if (symbols.has(symbol)) refuse(scope, `the symbol ${symbol} is listed twice`);
    symbols.add(symbol);
  }
  const fallback = optionalString(json, 'default');
  if (fallback !== undefined && !symbols.has(fallback)) {
    refuse(scope, `the default ${valueLabel(fallback)} is not one of the symbols`);
  }
  return { kind: 'enum', ...definition, symbols, default: fallback };
}

function readFixed(json: JsonObject, definition: Definition, scope: Scope): FixedType {
  const given = required(json, 'size', scope);
  const size = asInt(given);
  if (size === undefined || size < 0) {
    refuse(scope, `"size" must be a whole number from 0 to 2147483647, not ${valueLabel(given)}`);
  }
  return { kind: 'fixed', ...definition, size };
}

function readOrder(json: JsonObject, scope: Scope): Field['order'] {
  const given = json.get('order');
  if (given === undefined) return 'ascending';
  const order = ORDERS.find((known) => typeof given === 'string' && given.toLowerCase() === known);
  return order ?? refuse(scope, `"order" must be ascending, descending or ignore, not ${valueLabel(given)}`);
}

function checkName(name: string, role: string, scope: Scope): void {
  checkLength(name, role, scope);
  if (isWellFormed(name, scope.strict)) return;
  const letter = scope.strict ? 'ASCII letters' : 'letters';
  refuse(scope, `the ${role} ${valueLabel(name)} must be made of ${letter}, digits and _, and not start with a digit`);
}

function checkLength(name: string, role: string, scope: Scope): void {
  if (name.length <= MAX_NAME_LENGTH) return;
  refuse(scope, `the ${role} ${valueLabel(name)} is longer than the limit of ${MAX_NAME_LENGTH} characters`);
}

/** A value of another JSON type counts as absent. */
function optionalString(json: JsonObject, key: string): string | undefined {
  const value = json.get(key);
  return typeof value === 'string' ? value : undefined;
}

function stringList(json: JsonObject, key: string, scope: Scope): string[] {
  const list = required(json, key, scope);
  if (Array.isArray(list) && list.every((item) => typeof item === 'string')) return list;
  return refuse(scope, `"${key}" must be an array of strings`);
}
