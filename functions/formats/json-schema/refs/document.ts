/** One schema text, and the ways to address a part of it: pointers, `$id` and anchors. */

import type { Json, JsonObject } from '../../exact-json.ts';
import { InvalidSchemaError } from '../../format.ts';
import { type Draft, idKeyword, subschemasOf } from '../keywords.ts';
import { shorten } from '../phrases.ts';
import { isObject, objectAt, type SchemaJson, stringAt } from '../text.ts';
import { MAX_BASE_URI_LENGTH, pointerSteps, resolveUri, splitFragment } from './uri.ts';

/** What a `$ref` is relative to. */
export interface Scope {
  readonly document: SchemaDocument;
  readonly base: string | undefined;
  /** Where a pointer starts: the document's root, or in a modern draft the nearest schema with an `$id`. */
  readonly resource: Json;
}

export interface Located {
  readonly json: Json;
  readonly scope: Scope;
}

export class SchemaDocument {
  readonly draft: Draft;
  /** The name under which it is referenced. The schema being read has none. */
  readonly address: string | undefined;
  readonly root: Located;
  readonly #scopes = new Map<JsonObject, Scope>();
  readonly #identified = new Map<string, Located>();
  /** By resource, then by name. */
  readonly #anchors = new Map<Json, Map<string, Located>>();

  constructor(json: SchemaJson, draft: Draft, address?: string) {
    this.draft = draft;
    this.address = address;
    this.root = this.locate(json, { document: this, base: address, resource: json });
    if (draft === 'modern') this.#indexModern(this.root, false);
    else this.#indexClassic(this.root);
  }

  /** Places a value that sits directly inside `outer`. */
  locate(json: Json, outer: Scope): Located {
    const id = stringAt(json, idKeyword(this.draft));
    if (!isObject(json) || id === undefined || id === '' || id.startsWith('#')) return { json, scope: outer };

    const scope = this.#scopes.get(json) ?? this.#openScope(json, id, outer);
    this.#scopes.set(json, scope);
    return { json, scope };
  }

  /** A classic draft knows an `$id` by its literal text, a modern one by the address it resolves to. */
  findById(id: string): Located | undefined {
    return this.#identified.get(id);
  }

  /** Follows a fragment, without its `#`, from the start of a resource. */
  findFragment(resource: Located, fragment: string): Located | undefined {
    const steps = pointerSteps(fragment);
    if (steps !== undefined) return this.#follow(resource, steps);
    if (this.draft === 'modern') return this.#anchors.get(resource.json)?.get(fragment);
    return this.findById(`#${fragment}`) ?? this.root;
  }

  #openScope(json: JsonObject, id: string, outer: Scope): Scope {
    const [base] = splitFragment(resolveUri(outer.base, id));
    if (base.length > MAX_BASE_URI_LENGTH) {
      throw new InvalidSchemaError(`The $id ${shorten(base)} exceeds the limit of ${MAX_BASE_URI_LENGTH} characters`);
    }
    return { document: this, base, resource: this.draft === 'modern' ? json : outer.resource };
  }

  #follow(start: Located, steps: readonly string[]): Located | undefined {
    const [first, second = ''] = steps;
    const meansDefinitions =
      start.json === this.root.json && first === '$defs' && !objectAt(start.json, first).has(second);

    let here = start;
    for (const step of meansDefinitions && steps.length > 1 ? steps.with(0, 'definitions') : steps) {
      const child = childAt(here.json, step);
      if (child === undefined) return undefined;
      here = this.locate(child, here.scope);
    }
    return here;
  }

  #indexClassic(here: Located): void {
    const { json, scope } = here;
    const id = stringAt(json, idKeyword(this.draft))?.replace(/#$/, '');
    if (id !== undefined && !this.#identified.has(id)) this.#identified.set(id, here);
    if (!isObject(json) && !Array.isArray(json)) return;
    for (const child of json.values()) this.#indexClassic(this.locate(child, scope));
  }

  #indexModern(here: Located, isInRootDefinitions: boolean): void {
    const { json, scope } = here;
    if (!isObject(json)) return;

    if (scope.resource === json && scope.base !== undefined) {
      claim(this.#identified, scope.base, here, isInRootDefinitions);
    }
    for (const name of anchorsOf(json)) {
      const anchors = this.#anchors.get(scope.resource) ?? new Map<string, Located>();
      this.#anchors.set(scope.resource, anchors);
      claim(anchors, name, here, isInRootDefinitions);
    }
    const definitions = here === this.root ? new Set(objectAt(json, 'definitions').values()) : undefined;
    for (const child of subschemasOf(json)) {
      this.#indexModern(this.locate(child, scope), definitions?.has(child) ?? isInRootDefinitions);
    }
  }
}

function childAt(json: Json, step: string): Json | undefined {
  if (isObject(json)) return json.get(step);
  return Array.isArray(json) && /^\d+$/.test(step) ? json[Number(step)] : undefined;
}

function anchorsOf(schema: JsonObject): Set<string> {
  const [, idFragment] = splitFragment(stringAt(schema, '$id') ?? '');
  const names = [idFragment, stringAt(schema, '$anchor') ?? '', stringAt(schema, '$dynamicAnchor') ?? ''];
  return new Set(names.filter((name) => name !== ''));
}

function claim(index: Map<string, Located>, name: string, here: Located, isInRootDefinitions: boolean): void {
  const subject = `The $id or anchor "${shorten(name)}"`;
  if (index.has(name)) throw new InvalidSchemaError(`${subject} is declared twice`);
  // Entries of `definitions` also appear under `$defs`, so Confluent sees each of their names twice.
  if (isInRootDefinitions) {
    throw new InvalidSchemaError(`${subject} is inside "definitions": from draft 2019-09 on, move it to "$defs"`);
  }
  index.set(name, here);
}
