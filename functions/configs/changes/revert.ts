import { HttpError } from '../../platform/http/errors.ts';
import { type ConfigChange, type Edit, isSameOverride } from './change.ts';
import type { OverrideStore, Wish } from './override-store.ts';

export interface Reversal {
  readonly change: ConfigChange;
  /** Goes ahead even where a setting has changed again since. */
  readonly force: boolean;
}

/** The values from before a change. */
export async function wishesToUndo<State>(store: OverrideStore<State>, change: ConfigChange): Promise<Wish[]> {
  const wishes: Wish[] = [];
  for (const { name, before } of change.edits) {
    const value = before && (await store.reveal(before));
    if (value === undefined) {
      throw new HttpError(409, `Weir does not have the password that ${name} had before this change. Set it again.`);
    }
    wishes.push({ name, value, isSecret: before?.secret !== undefined });
  }
  return wishes;
}

/** Refuses to undo a later change along with the one that was named. `edits` start from the present values. */
export function checkReversal({ change, force }: Reversal, edits: readonly Edit[]): void {
  const present = new Map(edits.map(({ name, before }) => [name, before]));
  const moved = change.edits.find(({ name, after }) => !isSameOverride(present.get(name) ?? null, after));
  if (moved && !force) {
    throw new HttpError(409, `${moved.name} has changed since change ${change.id}. Force the revert to overwrite it.`);
  }
}
