/** Finds the target of a `$ref` in the schema or its registered references. Nothing is ever fetched. */

import { transitiveDependencies } from '../../dependencies.ts';
import { type Dependency, InvalidSchemaError } from '../../format.ts';
import { declaredDraft } from '../keywords.ts';
import { shorten } from '../phrases.ts';
import { readSchemaText, type SchemaJson } from '../text.ts';
import { type Located, SchemaDocument, type Scope } from './document.ts';
import { isLegalUri, resolveUri, splitFragment } from './uri.ts';

export function rootDocument(json: SchemaJson): SchemaDocument {
  return new SchemaDocument(json, declaredDraft(json) ?? '07');
}

/** The schema that an address, a `$ref` without its fragment, names inside the document that holds the `$ref`. */
export function findEmbedded(address: string, scope: Scope): Located | undefined {
  if (address !== '') return scope.document.findById(resolveUri(scope.base, address));
  return scope.document.draft === 'modern' ? { json: scope.resource, scope } : scope.document.root;
}

export class Resolver {
  readonly #root: SchemaDocument;
  readonly #referenced = new Map<string, SchemaJson>();
  readonly #opened = new Map<string, SchemaDocument>();

  constructor(root: SchemaDocument, references: readonly Dependency[]) {
    this.#root = root;
    for (const dependency of transitiveDependencies({ text: '', references })) {
      const json = this.#read(dependency);
      const address = root.draft === 'modern' ? dependency.name : resolveUri(root.root.scope.base, dependency.name);
      if (!this.#referenced.has(address)) this.#referenced.set(address, json);
    }
  }

  /** The target, or what is missing: the whole document, or only the part that the fragment names. */
  resolve(ref: string, scope: Scope): Located | 'no-document' | 'no-fragment' {
    const [address, fragment] = splitFragment(ref);
    const isNamedInFull = scope.document.draft !== 'modern' && fragment !== '' && !fragment.startsWith('/');
    const identified = isNamedInFull ? scope.document.findById(resolveUri(scope.base, ref)) : undefined;
    if (identified !== undefined) return identified;

    const resource = findEmbedded(address, scope) ?? this.#findReferenced(address, scope);
    if (resource === undefined) return 'no-document';
    return resource.scope.document.findFragment(resource, fragment) ?? 'no-fragment';
  }

  #read({ name, text }: Dependency): SchemaJson {
    const subject = `The reference "${shorten(name)}"`;
    if (!isLegalUri(name)) throw new InvalidSchemaError(`${subject} needs a name that is a legal URI`);
    const json = readReferencedText(text, subject);
    if (typeof json === 'boolean' && this.#root.draft !== 'modern') {
      throw new InvalidSchemaError(`${subject} is the schema ${json}, which needs draft 2019-09 or later`);
    }
    return json;
  }

  #findReferenced(address: string, scope: Scope): Located | undefined {
    const resolved = resolveUri(scope.base, address);
    const candidates = this.#root.draft === 'modern' ? [address, address.replace(/^\.\//, ''), resolved] : [resolved];
    for (const candidate of candidates) {
      const json = this.#referenced.get(candidate);
      if (json !== undefined) return this.#open(candidate, json).root;
    }
    return undefined;
  }

  #open(address: string, json: SchemaJson): SchemaDocument {
    const declared = declaredDraft(json);
    const keepsOwnDraft = this.#root.draft !== 'modern' && declared !== undefined && declared !== 'modern';
    const draft = keepsOwnDraft ? declared : this.#root.draft;
    const document = this.#opened.get(address) ?? new SchemaDocument(json, draft, address);
    this.#opened.set(address, document);
    return document;
  }
}

function readReferencedText(text: string, subject: string): SchemaJson {
  try {
    return readSchemaText(text);
  } catch (error) {
    if (!(error instanceof InvalidSchemaError)) throw error;
    throw new InvalidSchemaError(`${subject} is not a JSON Schema. ${error.message}`);
  }
}
