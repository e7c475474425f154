import { sortKeys } from '../exact-json.ts';
import type { WalkBudget } from './budget.ts';
import type { LinkedType, NamedType } from './model.ts';
import { aliasTargets, qualify } from './names.ts';
import { normalizedStyle } from './normalize.ts';
import { print, STORED, type Style, withoutReferences } from './print.ts';

/** Hashes of text in this style are stored, so it may never change. */
const EQUIVALENCE: Style = {
  ...STORED,
  keyword: (type) => type.kind,
  typeAliases: (type) =>
    aliasTargets(type)
      .sort()
      .map((target) => qualify(target, '')),
  fieldAliases: (field) => field.aliases.toSorted(),
  fieldDefault: (value) => sortKeys(value),
  properties: (owner) => sortKeys(owner.properties),
};

/** Referenced types are spelled out, so a schema that defines them inline has the same key. */
export function equivalenceKey(schema: LinkedType): string {
  return print(withoutReferences(schema.root), EQUIVALENCE);
}

/**
 * Whether two definitions of one name agree, docs and aliases aside. The types they use are compared by name.
 * Both are normalized first, because normalized text repeats the types that are nested in its references.
 */
export function areSameDefinition(a: NamedType, b: NamedType, budget: WalkBudget): boolean {
  const style: Style = {
    ...normalizedStyle(budget),
    spellsOut: (type, schema) => type === schema.root,
    typeDoc: () => undefined,
    fieldDoc: () => undefined,
    typeAliases: () => [],
    fieldAliases: () => [],
  };
  return print(withoutReferences(a), style) === print(withoutReferences(b), style);
}
