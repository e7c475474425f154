import type { Json, JsonObject } from '../../exact-json.ts';
import type { WalkBudget } from '../budget.ts';
import { valueLabel } from '../labels.ts';
import {
  type AvroType,
  type Branch,
  branchKey,
  CONTENTS_KEY,
  type NamedType,
  PRIMITIVE_KINDS,
  type PrimitiveType,
  type UnionType,
} from '../model.ts';
import { qualify } from '../names.ts';
import {
  type FieldSyntax,
  NO_PROPERTIES,
  readDefinition,
  readField,
  readFieldList,
  readProperties,
  refuse,
  required,
  type Scope,
} from './syntax.ts';

/** A definition in the text. It is a repeat when `type` is not `first`, the one that uses of its name mean. */
export interface Declaration {
  readonly type: NamedType;
  readonly first: NamedType;
  readonly fields: readonly FieldSyntax[];
}

const PRIMITIVES = new Map<string, PrimitiveType>(
  PRIMITIVE_KINDS.map((kind) => [kind, { kind, properties: NO_PROPERTIES }]),
);
const COMPLEX_KEYWORDS = new Set(['record', 'error', 'enum', 'fixed', 'array', 'map']);

/** Turns one JSON document into types. A first pass declares every name, so that a use may precede its definition. */
export class TypeReader {
  readonly #imported: ReadonlyMap<string, NamedType>;
  readonly #budget: WalkBudget;
  readonly #declarations = new Map<JsonObject, Declaration>();
  readonly #declared = new Map<string, NamedType>();
  /** The definitions that the second pass has reached. */
  readonly #reached = new Map<string, NamedType>();

  constructor(imported: ReadonlyMap<string, NamedType>, budget: WalkBudget) {
    this.#budget = budget;
    this.#imported = imported;
  }

  read(json: Json, strict: boolean): { root: AvroType; declarations: Declaration[] } {
    const scope = { strict, namespace: '', where: 'the top-level type' };
    this.#declare(json, scope);
    return { root: this.#readType(json, scope), declarations: [...this.#declarations.values()] };
  }

  #declare(json: Json | undefined, scope: Scope): void {
    if (Array.isArray(json)) for (const branch of json) this.#declare(branch, scope);
    if (!(json instanceof Map)) return;

    const keyword = json.get('type');
    if (keyword === 'array' || keyword === 'map') return this.#declare(json.get(CONTENTS_KEY[keyword]), scope);
    const type = readDefinition(json, scope, this.#budget);
    if (type === undefined) return;

    const first = this.#imported.get(type.name.full) ?? this.#declared.get(type.name.full) ?? type;
    const fields = type.kind === 'record' ? readFieldList(json, type.name, scope.strict) : [];
    this.#declared.set(type.name.full, first);
    this.#declarations.set(json, { type, first, fields });
    for (const field of fields) this.#declare(field.type, field.scope);
  }

  #readType(json: Json, scope: Scope): AvroType {
    return Array.isArray(json) ? this.#readUnion(json, scope) : this.#readBranch(json, scope);
  }

  #readUnion(list: readonly Json[], scope: Scope): UnionType {
    const keys = new Set<string>();
    const branches = list.map((json) => {
      if (Array.isArray(json)) refuse(scope, 'a union may not hold another union directly');
      const branch = this.#readBranch(json, scope);
      const key = branchKey(branch);
      if (keys.has(key)) refuse(scope, `the union has two branches of type ${key}`);
      keys.add(key);
      return branch;
    });
    return { kind: 'union', branches };
  }

  #readBranch(json: Json, scope: Scope): Branch {
    if (typeof json === 'string') return PRIMITIVES.get(json) ?? this.#lookUp(json, scope);
    if (!(json instanceof Map)) refuse(scope, `a type must be a string, object or array, not ${valueLabel(json)}`);

    const declaration = this.#declarations.get(json);
    if (declaration !== undefined) return this.#define(declaration);

    const keyword = required(json, 'type', scope);
    if (typeof keyword !== 'string') refuse(scope, `a type's own "type" must be a string, not ${valueLabel(keyword)}`);
    if (keyword === 'array' || keyword === 'map') {
      const contents = this.#readType(required(json, CONTENTS_KEY[keyword], scope), scope);
      return { kind: keyword, contents, properties: readProperties(json) };
    }
    const kind = PRIMITIVES.get(keyword)?.kind;
    return kind === undefined ? this.#lookUp(keyword, scope) : { kind, properties: readProperties(json) };
  }

  #define({ type, first, fields }: Declaration): NamedType {
    this.#reached.set(first.name.full, first);
    if (type.kind === 'record') {
      for (const field of fields) type.fields.push(readField(field, this.#readType(field.type, field.scope)));
    }
    return first;
  }

  /** Tries the current namespace, then none: first among the types met so far, then among those further on. */
  #lookUp(spelling: string, scope: Scope): NamedType {
    const { full } = qualify(spelling, scope.namespace);
    const type = this.#met(full) ?? this.#met(spelling) ?? this.#declared.get(full) ?? this.#declared.get(spelling);
    return type ?? refuse(scope, `the type ${valueLabel(spelling)} is unknown; ${adviceOnUnknown(spelling)}`);
  }

  #met(fullName: string): NamedType | undefined {
    return this.#reached.get(fullName) ?? this.#imported.get(fullName);
  }
}

function adviceOnUnknown(spelling: string): string {
  if (COMPLEX_KEYWORDS.has(spelling)) return `write it as an object of its own, {"type": "${spelling}", …}`;
  if (/^[{["]/.test(spelling)) return 'it looks like a schema that was encoded as JSON twice';
  return 'define it, or add a reference to the schema that does';
}
