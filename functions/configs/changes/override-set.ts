import type { Key } from '../../platform/dynamodb/index.ts';
import type { Draft, Edit, Override } from './change.ts';

export interface StoredOverride extends Override {
  readonly changedAt: number;
  readonly changedBy: string;
}

/** All the overrides of one target. They are stored as one item, so that nobody ever reads half of a batch. */
export interface OverrideSet<State = undefined> {
  readonly key: Key;
  /** New with every write. There is none until the first. */
  readonly revision?: string;
  readonly values: ReadonlyMap<string, StoredOverride>;
  /** By setting, the vault's name for the password that it had last. It is kept so that a change can be reverted. */
  readonly retired: ReadonlyMap<string, string>;
  /** Edits that are decided on but not yet in force. Their passwords are already in the vault. */
  readonly staged: readonly Edit[];
  /** For the set's owner to use. */
  readonly state?: State;
}

export function emptySet<State>(key: Key): OverrideSet<State> {
  return { key, values: new Map(), retired: new Map(), staged: [] };
}

export function withChange<State>(set: OverrideSet<State>, { edits, author }: Draft, now: number): OverrideSet<State> {
  const values = new Map(set.values);
  const retired = new Map(set.retired);
  for (const { name, after } of edits) {
    const replaced = values.get(name)?.secret;
    if (replaced !== undefined && replaced !== after?.secret) retired.set(name, replaced);
    if (after) values.set(name, { ...after, changedAt: now, changedBy: author });
    else values.delete(name);
  }
  return { ...set, values, retired };
}

/** The names in the vault that the set refers to. */
export function secretsOf({ values, retired, staged }: OverrideSet<unknown>): Set<string> {
  const overrides = [...values.values(), ...staged.map(({ after }) => after)];
  return new Set([...overrides.flatMap((override) => override?.secret ?? []), ...retired.values()]);
}
