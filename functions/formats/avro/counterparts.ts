import { addTo } from '../collections.ts';
import { type Branch, isNamed, type NamedType } from './model.ts';
import { aliasTargets } from './names.ts';

/** Finds the named branches of a union that answer to another schema's type, without a search through them all. */
export class Counterparts {
  readonly #byFullName = new Map<string, NamedType>();
  readonly #byShortName = new Map<string, NamedType[]>();
  readonly #byAlias = new Map<string, NamedType[]>();

  constructor(branches: readonly Branch[]) {
    for (const branch of branches.filter(isNamed)) {
      this.#byFullName.set(branch.name.full, branch);
      addTo(this.#byShortName, branch.name.short, branch);
      for (const target of aliasTargets(branch)) addTo(this.#byAlias, target, branch);
    }
  }

  includes(type: NamedType): boolean {
    return this.#byFullName.get(type.name.full) === type;
  }

  /** The likeliest first: by full name, by alias, then by short name. They may be of any kind, and may repeat. */
  *of({ name }: NamedType): Generator<NamedType> {
    const namesake = this.#byFullName.get(name.full);
    if (namesake !== undefined) yield namesake;
    yield* this.#byAlias.get(name.full) ?? [];
    yield* this.#byShortName.get(name.short) ?? [];
  }
}
