/** Splits one schema object into its parts. `{"type":"string","enum":[…]}` has two, and means both at once. */

import type { JsonObject } from '../../exact-json.ts';
import { inKeywordOrder } from '../hash-order.ts';
import { type Draft, type Family, isTypeName, KEYWORDS, OPERATORS, type TypeName } from '../keywords.ts';
import { arrayAt, objectAt, stringAt } from '../text.ts';

const SINGLE_KEYWORD_PARTS = ['$ref', '$dynamicRef', 'enum', 'const', 'not', 'if', ...OPERATORS] as const;

/** One type, with those of the object's keywords that constrain it. */
export interface TypedPart {
  readonly kind: 'typed';
  type: TypeName;
  readonly keywords: Set<string>;
}

export type Part =
  | TypedPart
  | { readonly kind: 'type-list'; readonly members: readonly TypedPart[] }
  | { readonly kind: (typeof SINGLE_KEYWORD_PARTS)[number] };

export function partsOf(schema: JsonObject, draft: Draft): Part[] {
  return draft === 'modern' ? modernParts(schema) : classicParts(schema, draft);
}

/** Every keyword goes to each type of its family, wherever it stands. */
function classicParts(schema: JsonObject, draft: Draft): Part[] {
  if (schema.has('$ref')) return [{ kind: '$ref' }];

  const has = (keyword: string): boolean => schema.has(keyword) && KEYWORDS[draft].has(keyword);
  const parts: Part[] = SINGLE_KEYWORD_PARTS.filter((kind) =>
    kind === 'if' ? ['if', 'then', 'else'].some(has) : has(kind),
  ).map((kind) => ({ kind }));
  if (schema.has('type')) parts.push(typePart(schema));

  for (const keyword of schema.keys()) {
    const family = KEYWORDS[draft].get(keyword)?.family;
    if (family === undefined) continue;
    const holders = parts.flatMap((part) => typesIn(part).filter(({ type }) => familyOf(type) === family));
    if (holders.length === 0) parts.push(typed(family, keyword));
    for (const holder of holders) holder.keywords.add(keyword);
  }
  return parts;
}

const READ_LAST = ['properties', 'patternProperties', 'unevaluatedItems', 'unevaluatedProperties'];

/** A list of types takes in its members' keywords only until the first keyword that belongs to none of them. */
function modernParts(schema: JsonObject): Part[] {
  const ordered = inKeywordOrder([...schema.keys()]).filter((keyword) => !READ_LAST.includes(keyword));
  const parts: Part[] = [];
  let listMayAbsorb = true;

  for (const keyword of [...ordered, ...READ_LAST.filter((last) => schema.has(last))]) {
    if (endsAbsorption(schema, keyword)) listMayAbsorb = false;
    const part = modernPart(schema, keyword);
    if (part === undefined || parts.some((earlier) => earlier.kind === 'typed' && absorb(earlier, part))) continue;

    const [only] = parts;
    if (listMayAbsorb && only !== undefined) {
      if (absorb(only, part)) continue;
      if (absorb(part, only)) parts.pop();
      else listMayAbsorb = false;
    }
    parts.push(part);
  }
  return parts;
}

function endsAbsorption(schema: JsonObject, keyword: string): boolean {
  return keyword === 'format' || ((keyword === 'readOnly' || keyword === 'writeOnly') && schema.get(keyword) === true);
}

function modernPart(schema: JsonObject, keyword: string): Part | undefined {
  if (keyword === 'type') return typePart(schema);
  const kind = SINGLE_KEYWORD_PARTS.find((candidate) => candidate === keyword);
  if (kind !== undefined) return { kind };

  const family = KEYWORDS.modern.get(keyword)?.family;
  return family === undefined || saysNothing(schema, keyword) ? undefined : typed(family, keyword);
}

function saysNothing(schema: JsonObject, keyword: string): boolean {
  if (keyword === 'properties' || keyword === 'patternProperties') return objectAt(schema, keyword).size === 0;
  // These two are read together with `contains`.
  return keyword === 'minContains' || keyword === 'maxContains';
}

/** Merges `guest` into the first type of its family in `host`, if there is one. */
function absorb(host: Part, guest: Part): boolean {
  if (guest.kind !== 'typed') return false;
  const holder = typesIn(host).find(({ type }) => familyOf(type) === familyOf(guest.type));
  if (holder === undefined) return false;
  if (guest.type === 'integer') holder.type = 'integer';
  for (const keyword of guest.keywords) holder.keywords.add(keyword);
  return true;
}

function typePart(schema: JsonObject): Part {
  const name = stringAt(schema, 'type');
  if (name !== undefined && isTypeName(name)) return typed(name);
  // A name's second mention can differ from its first, which may take in keywords. Later ones are duplicates.
  const members: TypedPart[] = [];
  for (const listed of arrayAt(schema, 'type').filter(isTypeName)) {
    if (members.filter(({ type }) => type === listed).length < 2) members.push(typed(listed));
  }
  return { kind: 'type-list', members };
}

function typed(type: TypeName, ...keywords: string[]): TypedPart {
  return { kind: 'typed', type, keywords: new Set(keywords) };
}

function typesIn(part: Part): readonly TypedPart[] {
  if (part.kind === 'type-list') return part.members;
  return part.kind === 'typed' ? [part] : [];
}

function familyOf(type: TypeName): Family | 'boolean' | 'null' {
  return type === 'integer' ? 'number' : type;
}
