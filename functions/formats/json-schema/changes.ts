/** Lists every change between two schemas for people. It reads the JSON, since the model drops what no rule needs. */

import { Budget } from '../budget.ts';
import { groupBy } from '../collections.ts';
import { type Json, type JsonObject, printJson, sortKeys } from '../exact-json.ts';
import { InvalidSchemaError } from '../format.ts';
import { DEFINITION_KEYWORDS, OPERATORS, SUBSCHEMA_KEYWORDS, SUBSCHEMA_MAP_KEYWORDS } from './keywords.ts';
import { fieldPath, listOf, quote, shorten } from './phrases.ts';
import { arrayAt, isObject, isSchema, objectAt, stringAt, stringsAt } from './text.ts';

/** Beyond either limit the list ends with a phrase that says so. */
export const MAX_CHANGES = 1000;
const MAX_STEPS = 2_000_000;

const PROSE_KEYWORDS = new Set(['description', '$comment', 'examples']);
const DOCUMENT_KEYWORDS = new Set<string>(['$schema', '$id', ...DEFINITION_KEYWORDS]);
const ENTRY_NOUNS = new Map([
  ['properties', 'field'],
  ['patternProperties', 'fields matching'],
]);

export interface DescribedSchema {
  readonly json: Json;
  readonly refTargets: ReadonlyMap<Json, Json>;
}

export function describeChanges(previous: DescribedSchema, next: DescribedSchema): string[] {
  const phrases = new Set<string>();
  try {
    new ChangeFinder(previous, next, phrases).run();
    return [...phrases];
  } catch (error) {
    if (!(error instanceof InvalidSchemaError)) throw error;
    return [...phrases, 'may have further changes, too many to list'];
  }
}

interface Revision<Value = JsonObject> {
  readonly was: Value;
  readonly now: Value;
  /** Such as `address.zip`. The root's is empty. */
  readonly field: string;
}

class ChangeFinder {
  readonly #previous: DescribedSchema;
  readonly #next: DescribedSchema;
  readonly #phrases: Set<string>;
  readonly #budget = new Budget(MAX_STEPS, 'Too many steps');
  readonly #seen = new Map<Json, Set<Json>>();
  readonly #pending: Revision<Json>[] = [];
  /** They come last, so that a change is named after a field that uses the definition, if one does. */
  readonly #definitions: Revision<Json>[] = [];

  constructor(previous: DescribedSchema, next: DescribedSchema, phrases: Set<string>) {
    this.#previous = previous;
    this.#next = next;
    this.#phrases = phrases;
  }

  run(): void {
    this.#definitions.push({ was: this.#previous.json, now: this.#next.json, field: '' });
    // Both arrays grow while they are read.
    for (const start of this.#definitions) {
      this.#pending.splice(0, Infinity, start);
      for (const revision of this.#pending) this.#visit(revision);
    }
  }

  #say(phrase: string): void {
    if (this.#phrases.size >= MAX_CHANGES) throw new InvalidSchemaError('Too many changes');
    this.#phrases.add(phrase);
  }

  #visit({ was, now, field }: Revision<Json>): void {
    this.#budget.spend();
    if (isObject(was) && isObject(now)) {
      if (this.#seen.get(was)?.has(now)) return;
      this.#seen.set(was, (this.#seen.get(was) ?? new Set<Json>()).add(now));
    }
    const [oldTarget, newTarget] = [this.#previous.refTargets.get(was), this.#next.refTargets.get(now)];
    const areBothRefs = oldTarget !== undefined && newTarget !== undefined;
    if (areBothRefs) this.#pending.push({ was: oldTarget, now: newTarget, field });

    const [before, after] = areBothRefs ? [was, now] : [inline(was, oldTarget), inline(now, newTarget)];
    this.#compareSchemas(before, after, field);
  }

  #compareSchemas(before: Json, after: Json, field: string): void {
    const [was, now] = [asObject(before), asObject(after)];
    for (const value of [...was.values(), ...now.values()]) this.#budget.spend(Array.isArray(value) ? value.length : 1);
    const [oldType, newType] = [typeOf(before), typeOf(after)];
    const isRestructured = before === false || after === false || isUnion(was) !== isUnion(now);
    if (oldType !== newType && (isRestructured || !isUnion(was))) {
      this.#say(`changed type${suffix('of', field)} from ${oldType} to ${newType}`);
      if (isRestructured) return;
    }
    for (const keyword of new Set(['properties', ...was.keys(), ...now.keys()])) {
      this.#budget.read(keyword);
      this.#compareKeyword(keyword, { was, now, field });
    }
  }

  #compareKeyword(keyword: string, revision: Revision): void {
    const [was, now] = [revision.was.get(keyword), revision.now.get(keyword)];
    const { field } = revision;

    if (keyword === 'type' && !isUnion(revision.was) && !isUnion(revision.now)) return;
    if (keyword === 'required') return this.#compareRequired(revision);
    if (holdsNamedEntries(keyword)) return this.#compareNamed(keyword, revision);
    if (Array.isArray(was) && Array.isArray(now)) {
      if (keyword === 'enum') return this.#compareEnums({ was, now, field });
      if (OPERATORS.some((name) => name === keyword)) return this.#compareMembers(keyword, { was, now, field });
      if (SUBSCHEMA_KEYWORDS.has(keyword)) return this.#compareTuples({ was, now, field });
    }
    if (SUBSCHEMA_KEYWORDS.has(keyword) && isObject(was) && isObject(now)) {
      this.#pending.push({ was, now, field: subschemaField(field, keyword) });
    } else {
      this.#compareValues(shorten(keyword), { was, now, field });
    }
  }

  #compareValues(label: string, { was, now, field }: Revision<Json | undefined>): void {
    if (was !== undefined && now !== undefined && this.#print(was) === this.#print(now)) return;
    const isQuoted = !PROSE_KEYWORDS.has(label) && !isObject(was) && !isObject(now);

    if (now === undefined) this.#say(`removed ${label}${suffix('from', field)}`);
    else if (was === undefined) this.#say(`added ${label}${isQuoted ? ` ${quote(now)}` : ''}${suffix('to', field)}`);
    else this.#say(`changed ${label}${suffix('of', field)}${isQuoted ? ` from ${quote(was)} to ${quote(now)}` : ''}`);
  }

  #compareNamed(keyword: string, revision: Revision): void {
    const isDefinition = DEFINITION_KEYWORDS.some((name) => name === keyword);
    const entriesOf = (schema: JsonObject): JsonObject =>
      isDefinition ? definitionsOf(schema) : objectAt(schema, keyword);
    const [oldEntries, newEntries] = [entriesOf(revision.was), entriesOf(revision.now)];
    const noun = isDefinition ? 'definition' : (ENTRY_NOUNS.get(keyword) ?? 'dependency of');

    for (const name of new Set([...newEntries.keys(), ...oldEntries.keys()])) {
      const [was, now] = [oldEntries.get(this.#budget.read(name)), newEntries.get(name)];
      const field = fieldPath(isDefinition ? '' : revision.field, name);
      if (was === undefined) this.#say(`added ${noun} ${field}`);
      else if (now === undefined) this.#say(`removed ${noun} ${field}`);
      else if (!isSchema(was) || !isSchema(now)) this.#compareValues(keyword, { was, now, field });
      else (isDefinition ? this.#definitions : this.#pending).push({ was, now, field });
    }
  }

  #compareRequired({ was, now, field }: Revision): void {
    const [before, after] = [new Set(stringsAt(was, 'required')), new Set(stringsAt(now, 'required'))];
    const [oldFields, newFields] = [objectAt(was, 'properties'), objectAt(now, 'properties')];

    for (const name of after) if (!before.has(name)) this.#say(`made ${fieldPath(field, name)} required`);
    for (const name of before) {
      const isRemoved = oldFields.has(name) && !newFields.has(name);
      if (!after.has(name) && !isRemoved) this.#say(`made ${fieldPath(field, name)} optional`);
    }
  }

  #compareEnums({ was, now, field }: Revision<Json[]>): void {
    const [before, after] = [new Set(was.map((v) => this.#print(v))), new Set(now.map((v) => this.#print(v)))];
    const added = [...after].filter((value) => !before.has(value));
    const removed = [...before].filter((value) => !after.has(value));
    if (added.length > 0) this.#say(`added ${listOf(added, shorten)} to the enum${suffix('of', field)}`);
    if (removed.length > 0) this.#say(`removed ${listOf(removed, shorten)} from the enum${suffix('of', field)}`);
  }

  #compareTuples({ was, now, field }: Revision<Json[]>): void {
    for (let index = 0; index < Math.max(was.length, now.length); index += 1) {
      const [before, after, item] = [was[index], now[index], shorten(`${field}[${index}]`)];
      if (before === undefined) this.#say(`added item ${item}`);
      else if (after === undefined) this.#say(`removed item ${item}`);
      else this.#pending.push({ was: before, now: after, field: item });
    }
  }

  /** Members have no names, so those with the same label are taken for versions of one another. */
  #compareMembers(operator: string, { was, now, field }: Revision<Json[]>): void {
    const unpaired = groupBy(was.toReversed(), (member) => this.#budget.read(labelOf(member)));
    for (const member of now) {
      const label = this.#budget.read(labelOf(member));
      const partner = unpaired.get(label)?.pop();
      if (partner === undefined) this.#say(`added ${label} to the ${operator}${suffix('of', field)}`);
      else this.#pending.push({ was: partner, now: member, field });
    }
    for (const [label, left] of unpaired) {
      if (left.length > 0) this.#say(`removed ${label} from the ${operator}${suffix('of', field)}`);
    }
  }

  #print(json: Json): string {
    return this.#budget.read(printJson(sortKeys(json)));
  }
}

function holdsNamedEntries(keyword: string): boolean {
  return SUBSCHEMA_MAP_KEYWORDS.has(keyword) || keyword === 'dependentRequired';
}

function suffix(preposition: string, field: string): string {
  return field === '' ? '' : ` ${preposition} ${field}`;
}

function subschemaField(field: string, keyword: string): string {
  if (/items$/i.test(keyword)) return shorten(`${field}[]`);
  return fieldPath(field, keyword.endsWith('Properties') ? '*' : `(${keyword})`);
}

function asObject(json: Json): JsonObject {
  return isObject(json) ? json : new Map<string, Json>();
}

/** Writes a `$ref` out in place, to compare it with a schema that has none. */
function inline(json: Json, target: Json | undefined): Json {
  if (target === undefined) return json;
  if (!isObject(target)) return target;
  return new Map([
    ...[...target].filter(([keyword]) => !DOCUMENT_KEYWORDS.has(keyword)),
    ...[...asObject(json)].filter(([keyword]) => keyword !== '$ref'),
  ]);
}

function definitionsOf(schema: JsonObject): JsonObject {
  return new Map(DEFINITION_KEYWORDS.flatMap((keyword) => [...objectAt(schema, keyword)]));
}

function isUnion(schema: JsonObject): boolean {
  return !schema.has('type') && (schema.has('anyOf') || schema.has('oneOf'));
}

function typeOf(json: Json): string {
  if (!isUnion(asObject(json))) return ownTypeOf(json);
  return listOf([...arrayAt(json, 'anyOf'), ...arrayAt(json, 'oneOf')], labelOf, ' or ');
}

/** A list of types can be long, and many references can lead to it. */
const ownTypes = new WeakMap<JsonObject, string>();

function ownTypeOf(json: Json): string {
  if (!isObject(json)) return json === false ? 'nothing' : 'any';
  const type = ownTypes.get(json) ?? shorten(stringAt(json, 'type') ?? (listedTypesOf(json).join(' or ') || 'any'));
  ownTypes.set(json, type);
  return type;
}

function listedTypesOf(schema: JsonObject): string[] {
  const names = new Set(stringsAt(schema, 'type'));
  return [...names].sort((a, b) => Number(a === 'null') - Number(b === 'null') || (a < b ? -1 : 1));
}

function labelOf(member: Json): string {
  const constant = asObject(member).get('const');
  if (constant !== undefined) return quote(constant);
  const type = ownTypeOf(member);
  const title = type === 'object' || type === 'any' ? stringAt(member, 'title') : undefined;
  return shorten(stringAt(member, '$ref') ?? title ?? (type === 'any' ? 'a schema' : type));
}
