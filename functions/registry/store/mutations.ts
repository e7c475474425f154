import type { Key } from '../../platform/dynamodb/index.ts';

export interface Row extends Key {
  /** The log entry that last changed the row. */
  readonly sequence: number;
}

/**
 * A change to one row.
 * - A `hint` is a put that does no harm if its commit never happens, so it may be written ahead.
 * - `soft-delete` and `remove` may be applied late, by anyone and more than once.
 */
export type Mutation = Key &
  ({ readonly op: 'put' | 'hint'; readonly fields: object } | { readonly op: 'soft-delete' | 'remove' });

export const isDeferrable = ({ op }: Mutation): boolean => op === 'soft-delete' || op === 'remove';

/** A row that has seen this entry or a later one is left alone, which makes replaying the log safe. */
export function applyMutation(mutation: Mutation, sequence: number, row: Row | undefined): Row | undefined {
  if (row && row.sequence >= sequence) return row;
  const { pk, sk } = mutation;
  switch (mutation.op) {
    case 'put':
    case 'hint':
      return { ...mutation.fields, pk, sk, sequence };
    case 'soft-delete':
      return row && Object.assign({}, row, { deleted: true, sequence });
    case 'remove':
      return undefined;
  }
}

/** The mutations of one log entry, by key. Of two for one key, the later counts. */
export class MutationSet {
  readonly sequence: number;
  readonly #byPartition = new Map<string, Map<string, Mutation>>();

  constructor(sequence: number, mutations: readonly Mutation[]) {
    this.sequence = sequence;
    for (const mutation of mutations) {
      const partition = this.#byPartition.get(mutation.pk) ?? new Map<string, Mutation>();
      this.#byPartition.set(mutation.pk, partition.set(mutation.sk, mutation));
    }
  }

  all(): Mutation[] {
    return [...this.#byPartition.values()].flatMap((partition) => [...partition.values()]);
  }

  inPartition(pk: string): Iterable<Mutation> {
    return this.#byPartition.get(pk)?.values() ?? [];
  }

  at({ pk, sk }: Key): Mutation | undefined {
    return this.#byPartition.get(pk)?.get(sk);
  }
}
