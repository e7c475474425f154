import { type Definition, type Name, PRIMITIVE_KINDS } from './model.ts';

/** The longest full name of a type, and the longest field name or symbol. */
export const MAX_NAME_LENGTH = 1024;

const STRICT_NAME = /^[A-Za-z_]\w*$/;
const LENIENT_NAME = /^[\p{L}_][\p{L}\p{Nd}_]*$/u;
const TYPE_KEYWORDS = new Set<string>([...PRIMITIVE_KINDS, 'record', 'enum', 'fixed', 'array', 'map', 'union']);

export function isWellFormed(name: string, strict: boolean): boolean {
  return (strict ? STRICT_NAME : LENIENT_NAME).test(name);
}

/** A dotted spelling carries its own namespace, which is none if the only dot leads. */
export function qualify(spelling: string, defaultNamespace: string): Name {
  const dot = spelling.lastIndexOf('.');
  const short = spelling.slice(dot + 1);
  const namespace = dot < 0 ? defaultNamespace : spelling.slice(0, dot);
  return { short, namespace, full: namespace === '' ? short : `${namespace}.${short}` };
}

/** The usual way to write `name` inside `namespace`. */
export function spell(name: Name, namespace: string): string {
  return name.namespace === namespace && !TYPE_KEYWORDS.has(name.short) ? name.short : name.full;
}

/** The full name that an alias matches. One with no namespace is stored bare, and so comes to share its type's. */
export function aliasTarget(alias: Name, owner: Name): string {
  return qualify(alias.full, owner.namespace).full;
}

export function aliasTargets(type: Definition): string[] {
  return type.aliases.map((alias) => aliasTarget(alias, type.name));
}
