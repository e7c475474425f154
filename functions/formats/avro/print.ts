import { type Json, JsonNumber, type JsonObject, printJson } from '../exact-json.ts';
import { InvalidSchemaError, MAX_NESTING } from '../format.ts';
import { WalkBudget } from './budget.ts';
import {
  type AvroType,
  type Branch,
  type ContainerType,
  CONTENTS_KEY,
  type Field,
  isContainer,
  isNamed,
  type LinkedType,
  type Name,
  type NamedType,
  type PrimitiveType,
} from './model.ts';
import { qualify, spell } from './names.ts';
import { printNumber } from './numbers.ts';

/** What differs between the stored, normalized and other printed forms. The layout is the same in all. */
export interface Style {
  /** Whether a type is spelled out where it is first met, or only ever named. */
  readonly spellsOut: (type: NamedType, schema: LinkedType) => boolean;
  readonly keyword: (type: NamedType) => string;
  readonly typeDoc: (type: NamedType) => string | undefined;
  readonly fieldDoc: (field: Field) => string | undefined;
  readonly typeAliases: (type: NamedType) => readonly Name[];
  readonly fieldAliases: (field: Field) => readonly string[];
  readonly fieldDefault: (value: Json, type: AvroType) => Json;
  readonly properties: (owner: Branch | Field) => JsonObject;
}

export const STORED: Style = {
  spellsOut: (type, schema) => !schema.importedRoots.has(type),
  keyword: (type) => (type.kind === 'record' && type.isError ? 'error' : type.kind),
  typeDoc: (type) => type.doc,
  fieldDoc: (field) => field.doc,
  typeAliases: (type) => type.aliases,
  fieldAliases: (field) => field.aliases,
  fieldDefault: (value) => value,
  properties: (owner) => owner.properties,
};

/** The schema as if it had defined its referenced types itself. */
export function withoutReferences(root: AvroType): LinkedType {
  return { root, imported: new Map(), importedRoots: new Set() };
}

export function print(schema: LinkedType, style: Style): string {
  return printJson(new Layout(schema, style).typeJson(schema.root, ''), printNumber);
}

/** Prints text that can be read back. A use before its definition moves the definition, which can deepen the text. */
export function printStorable(schema: LinkedType, style: Style): string {
  const json = new Layout(schema, style).typeJson(schema.root, '');
  if (isDeeperThan(json, MAX_NESTING)) {
    const limit = `the limit of ${MAX_NESTING} levels`;
    throw new InvalidSchemaError(`With each type spelled out at its first use, the nesting is deeper than ${limit}`);
  }
  return printJson(json, printNumber);
}

function isDeeperThan(json: Json, levels: number): boolean {
  if (!Array.isArray(json) && !(json instanceof Map)) return false;
  if (levels === 0) return true;
  for (const member of json.values()) if (isDeeperThan(member, levels - 1)) return true;
  return false;
}

class Layout {
  readonly #schema: LinkedType;
  readonly #style: Style;
  readonly #spelledOut = new Set<string>();
  readonly #budget = new WalkBudget('print the schema');

  constructor(schema: LinkedType, style: Style) {
    this.#schema = schema;
    this.#style = style;
  }

  typeJson(type: AvroType, namespace: string): Json {
    this.#budget.descend();
    let json: Json;
    if (type.kind === 'union') json = type.branches.map((branch) => this.typeJson(branch, namespace));
    else if (!isNamed(type)) json = this.#unnamedJson(type, namespace);
    else if (this.#isSpelledOutHere(type)) json = this.#definitionJson(type, namespace);
    else json = this.#use(type.name, namespace);
    this.#budget.ascend();
    return json;
  }

  #isSpelledOutHere(type: NamedType): boolean {
    return !this.#spelledOut.has(type.name.full) && this.#style.spellsOut(type, this.#schema);
  }

  /** A type with no namespace takes a leading dot where its bare name would mean a type in the current one. */
  #use(name: Name, namespace: string): string {
    if (name.namespace !== '' || namespace === '') return spell(name, namespace);
    const rival = qualify(name.short, namespace).full;
    return this.#spelledOut.has(rival) || this.#schema.imported.has(rival) ? `.${name.short}` : name.short;
  }

  #unnamedJson(type: PrimitiveType | ContainerType, namespace: string): Json {
    if (!isContainer(type) && type.properties.size === 0) return type.kind;
    const json: JsonObject = new Map([['type', type.kind]]);
    if (isContainer(type)) json.set(CONTENTS_KEY[type.kind], this.typeJson(type.contents, namespace));
    return this.#addProperties(json, type);
  }

  #definitionJson(type: NamedType, enclosingNamespace: string): JsonObject {
    const { short, namespace, full } = type.name;
    this.#spelledOut.add(full);
    const json: JsonObject = new Map();
    json.set('type', this.#style.keyword(type)).set('name', short);
    if (namespace !== enclosingNamespace) json.set('namespace', namespace);
    setIfPresent(json, 'doc', this.#style.typeDoc(type));

    if (type.kind === 'record') {
      const fields = type.fields.map((field) => this.#fieldJson(field, namespace));
      json.set('fields', fields);
    } else if (type.kind === 'enum') {
      json.set('symbols', [...type.symbols]);
      setIfPresent(json, 'default', type.default);
    } else {
      json.set('size', new JsonNumber(String(type.size)));
    }

    this.#addProperties(json, type);
    const aliases = this.#style.typeAliases(type).map((alias) => spell(alias, namespace));
    return aliases.length > 0 ? json.set('aliases', aliases) : json;
  }

  #fieldJson(field: Field, namespace: string): JsonObject {
    const json: JsonObject = new Map();
    json.set('name', field.name).set('type', this.typeJson(field.type, namespace));
    setIfPresent(json, 'doc', this.#style.fieldDoc(field));
    if (field.default !== undefined) json.set('default', this.#style.fieldDefault(field.default, field.type));
    if (field.order !== 'ascending') json.set('order', field.order);
    const aliases = this.#style.fieldAliases(field);
    if (aliases.length > 0) json.set('aliases', [...aliases]);
    return this.#addProperties(json, field);
  }

  #addProperties(json: JsonObject, owner: Branch | Field): JsonObject {
    for (const [key, value] of this.#style.properties(owner)) json.set(key, value);
    return json;
  }
}

function setIfPresent(json: JsonObject, key: string, value: string | undefined): void {
  if (value !== undefined) json.set(key, value);
}
