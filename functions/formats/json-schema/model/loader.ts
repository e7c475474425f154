/** Validates a schema and builds its model. */

import { Budget } from '../../budget.ts';
import { type Json, JsonNumber, type JsonObject } from '../../exact-json.ts';
import { type Dependency, MAX_NESTING } from '../../format.ts';
import { type Draft, KEYWORDS, type Operator } from '../keywords.ts';
import { quote } from '../phrases.ts';
import type { Located, Scope } from '../refs/document.ts';
import { Resolver, rootDocument } from '../refs/resolver.ts';
import { arrayAt, describeJsonType, isObject, objectAt, type SchemaJson, stringAt } from '../text.ts';
import type { Annotations, ComboNode, RefNode, SchemaModel, SchemaNode, Target } from './nodes.ts';
import { type Part, partsOf } from './parts.ts';
import { type PartContext, pick, typedNode } from './typed-nodes.ts';
import { checkKeywords, invalidAt } from './validity.ts';

/** A step is one subschema, keyword or list entry. The target of a `$ref` counts again, once. */
const MAX_LOADING_STEPS = 1_000_000;
/** As many as the limit on brackets allows for objects in objects, which take two brackets each. */
const MAX_SUBSCHEMA_DEPTH = MAX_NESTING / 2;

/** A schema is read in its place, and once as a target. Only copies, which can multiply, are read more often. */
const USUAL_READINGS = 2;
const STEPS_PER_COPY = 10;

const BRANCHES = ['if', 'then', 'else'];
const ANNOTATIONS = new Set(['title', 'description', 'default', 'id', '$id', 'readOnly', 'writeOnly', 'deprecated']);

export function loadModel(json: SchemaJson, references: readonly Dependency[]): SchemaModel {
  if (isObject(json) && json.has('$schema') && stringAt(json, '$schema') === undefined) {
    throw invalidAt('#', '$schema must be a string');
  }
  const document = rootDocument(json);
  return new Loader(new Resolver(document, references)).loadAll(document.root);
}

/** A schema, and how to name it in an error. */
interface Site extends Located {
  readonly path: string;
}

class Loader {
  readonly #resolver: Resolver;
  readonly #budget = new Budget(
    MAX_LOADING_STEPS,
    `With its references, the schema exceeds the limit of ${MAX_LOADING_STEPS} subschemas and keywords`,
  );
  /** Targets wait here for their turn, so that a chain of references takes no stack. */
  readonly #targets = new Map<Json, { readonly site: Site; readonly target: Target }>();
  /** Copies of the targets that the root's own tree refers to. See {@link Loader.#refNode}. */
  readonly #firstVisits = new Map<Target, Target>();
  readonly #refTargets = new Map<Json, Json>();
  readonly #enclosing = new Set<JsonObject>();
  readonly #readings = new Map<JsonObject, number>();
  #isInRootTree = true;

  constructor(resolver: Resolver) {
    this.#resolver = resolver;
  }

  loadAll(start: Located): SchemaModel {
    const root = this.#load({ ...start, path: '#' });
    this.#isInRootTree = false;
    // A Map's iterator also visits the entries that are added meanwhile.
    for (const { site, target } of this.#targets.values()) target.node = this.#load(site);
    for (const [shared, copy] of this.#firstVisits) copy.node = { ...shared.node };
    return { root, refTargets: this.#refTargets, loadingSteps: this.#budget.spent };
  }

  #load(site: Site): SchemaNode {
    const { json: schema, path } = site;
    this.#budget.spend();
    if (typeof schema === 'boolean') return { kind: schema ? 'any' : 'false' };
    if (!isObject(schema)) {
      throw invalidAt(path, `a schema must be an object or a boolean, not ${describeJsonType(schema)}`);
    }
    if (this.#enclosing.has(schema)) throw invalidAt(path, 'a $dynamicRef may not be recursive; use $ref');
    if (this.#enclosing.size >= MAX_SUBSCHEMA_DEPTH) {
      throw invalidAt(path, `subschemas nest deeper than the limit of ${MAX_SUBSCHEMA_DEPTH} levels`);
    }

    this.#admit(schema, site);
    this.#enclosing.add(schema);
    const node = this.#joinParts(schema, site);
    this.#enclosing.delete(schema);

    const annotations = annotationsOf(schema, site.scope.document.draft, node);
    return annotations === undefined ? node : { ...node, annotations };
  }

  /** Pays for one more reading of a schema, and checks it at the first. */
  #admit(schema: JsonObject, site: Site): void {
    const readings = (this.#readings.get(schema) ?? 0) + 1;
    this.#readings.set(schema, readings);
    for (const value of schema.values()) this.#budget.spend(costOfReading(value));
    if (readings > USUAL_READINGS) this.#budget.spend(costOfCopying(schema));
    if (readings === 1) checkKeywords(schema, site, site.path);
  }

  #joinParts(schema: JsonObject, site: Site): SchemaNode {
    const { document } = site.scope;
    const parts = partsOf(schema, document.draft);
    const context: PartContext = {
      schema,
      isModern: document.draft === 'modern',
      isOutermost: parts.length === 1,
      load: (json, ...steps) => this.#load(childSite(site, json, steps)),
    };
    if (context.isModern) this.#checkUnusedSchemas(schema, site);

    const members: SchemaNode[] = [];
    for (const part of parts) members.push(this.#partNode(part, context, site));
    if (members.length > 1) return { kind: 'combo', operator: 'allOf', origin: 'parts', members };
    return members[0] ?? { kind: 'any' };
  }

  #partNode(part: Part, context: PartContext, site: Site): SchemaNode {
    const { schema, isModern, load } = context;
    switch (part.kind) {
      case 'typed':
        return typedNode(part, context);
      case 'type-list': {
        const members = part.members.map((member) => typedNode(member, { ...context, isOutermost: false }));
        return { kind: 'combo', operator: 'anyOf', origin: 'type-list', members };
      }
      case '$ref':
        return this.#refNode(site, isModern);
      case '$dynamicRef':
        return this.#load(this.#resolve(site, '$dynamicRef'));
      case 'enum':
        return { kind: 'enum', values: arrayAt(schema, 'enum'), nestedNumbersByValue: isModern };
      case 'const':
        return { kind: 'const', values: [schema.get('const') ?? null], nestedNumbersByValue: isModern };
      case 'not':
        return { kind: 'not', inner: load(schema.get('not') ?? null, 'not') };
      case 'if': {
        const branches = pick(schema, BRANCHES);
        for (const [keyword, branch] of branches) load(branch, keyword);
        return { kind: 'conditional', uncompared: branches };
      }
      default:
        return writtenCombo(part.kind, context);
    }
  }

  /**
   * Recursion ends when a comparison meets a node again. In a modern draft Confluent does not count the first
   * reference on a path towards that, so such a reference gets a twin of its target.
   */
  #refNode(site: Site, isModern: boolean): RefNode {
    const text = stringAt(site.json, '$ref') ?? '';
    const shared = this.#enqueue(this.#resolve(site, '$ref'));
    if (!isModern || !this.#isInRootTree) return { kind: 'ref', text, target: shared };

    const target = this.#firstVisits.get(shared) ?? { ...shared };
    this.#firstVisits.set(shared, target);
    return { kind: 'ref', text, target };
  }

  #resolve({ json, scope, path }: Site, keyword: string): Site {
    const ref = stringAt(json, keyword) ?? '';
    if (!ref.startsWith('#/')) this.#budget.read(scope.base ?? '');
    const found = this.#resolver.resolve(ref, scope);
    if (found === 'no-fragment') throw invalidAt(path, `${keyword} ${quote(ref)} points to nothing`);
    if (found === 'no-document') {
      const advice = 'URLs are never fetched: register that schema and list it under references';
      throw invalidAt(path, `${keyword} ${quote(ref)} matches the name of no reference. ${advice}`);
    }
    this.#refTargets.set(json, found.json);
    return { ...found, path: pathOfTarget(ref, scope) };
  }

  #enqueue(site: Site): Target {
    const entry = this.#targets.get(site.json) ?? { site, target: { node: { kind: 'any' } } };
    this.#targets.set(site.json, entry);
    return entry.target;
  }

  #checkUnusedSchemas(schema: JsonObject, site: Site): void {
    const isRoot = schema === site.scope.document.root.json;
    for (const keyword of isRoot ? ['$defs', 'definitions'] : ['$defs']) {
      for (const [name, json] of objectAt(schema, keyword)) this.#enqueue(childSite(site, json, [keyword, name]));
    }
  }
}

function childSite({ scope, path }: Site, json: Json, steps: readonly (string | number)[]): Site {
  return { json, scope: scope.document.locate(json, scope).scope, path: `${path}/${steps.join('/')}` };
}

function pathOfTarget(ref: string, { document }: Scope): string {
  if (ref.startsWith('#')) return (document.address ?? '') + ref;
  return ref.includes('#') ? ref : `${ref}#`;
}

function costOfReading(value: Json): number {
  if (typeof value === 'string') return 1 + value.length / 8;
  return Array.isArray(value) ? 1 + value.length : 1;
}

/** A usual reading is not charged for these, because the size of the text bounds them. It does not bound copies. */
function costOfCopying(schema: JsonObject): number {
  let steps = STEPS_PER_COPY;
  for (const [keyword, value] of schema) {
    steps += costOfReading(keyword) + costOfReading(value instanceof JsonNumber ? value.literal : value);
    if (isObject(value)) for (const [name, member] of value) steps += costOfReading(name) + costOfReading(member);
  }
  return steps;
}

/** In a modern draft, the parts of a member become members themselves. */
function writtenCombo(operator: Operator, { schema, isModern, load }: PartContext): ComboNode {
  const members = arrayAt(schema, operator).flatMap((json, index) => {
    const member = load(json, operator, index);
    return isModern && member.kind === 'combo' && member.origin === 'parts' ? member.members : member;
  });
  return { kind: 'combo', operator, origin: 'written', members };
}

function annotationsOf(schema: JsonObject, draft: Draft, node: SchemaNode): Annotations | undefined {
  const names = [...schema.keys()].filter((keyword) => ANNOTATIONS.has(keyword) || !KEYWORDS[draft].has(keyword));
  if (names.length === 0) return undefined;

  const defaultValue = schema.get('default');
  const isDefaultIgnored = node.kind === 'ref' || (draft === 'modern' && defaultValue === null);
  return {
    hasDefault: defaultValue !== undefined && !isDefaultIgnored,
    isBytes: schema.get('connect.type') === 'bytes',
    keywords: pick(schema, names),
  };
}
