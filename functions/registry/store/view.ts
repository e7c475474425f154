import type { Key } from '../../platform/dynamodb/index.ts';
import type { Cache } from './cache.ts';
import type { Row } from './mutations.ts';
import type { Selection } from './slice.ts';

/** Stops a decision that needs something not yet in memory. The store fetches it and starts the decision again. */
export const NOT_IN_MEMORY = new Error('A decision needs data that is not in memory yet');

export interface Needs {
  readonly selections: Map<string, Selection>;
  readonly blobs: Set<string>;
  readonly tasks: (() => Promise<void>)[];
}

/**
 * The table as a decision sees it. Reads are synchronous, so nothing can change between two of them, and a decision
 * is a plain function. It must have no side effects, and must let {@link NOT_IN_MEMORY} pass.
 */
export class View {
  readonly needs: Needs = { selections: new Map(), blobs: new Set(), tasks: [] };
  /** When the newest of the rows used was read from the table, in the cache's ticks. */
  newestLoad = 0;
  readonly #cache: Cache;

  constructor(cache: Cache) {
    this.#cache = cache;
  }

  one<Item>({ pk, sk }: Key): (Item & Row) | undefined {
    return this.#select<Item>({ pk, sk, take: 'one' })[0];
  }

  first<Item>({ pk, sk }: Key): (Item & Row) | undefined {
    return this.#select<Item>({ pk, sk, take: 'first' })[0];
  }

  /** The rows whose sort keys start with `sk`, in key order. */
  all<Item>({ pk, sk }: Key): readonly (Item & Row)[] {
    return this.#select<Item>({ pk, sk, take: 'all' });
  }

  blob<Value>(digest: string): Value {
    const value = this.#cache.value(digest);
    if (value !== undefined) return value as Value;
    this.needs.blobs.add(digest);
    throw NOT_IN_MEMORY;
  }

  /** Remembers a costly value across requests. `key` must name everything that it depends on. */
  memo<Value extends object>(key: string, bytes: number, compute: () => Value): Value {
    const known = this.#cache.value(key) as Value | undefined;
    if (known) return known;
    const value = compute();
    if (!this.#cache.isOverdrawn) this.#cache.addValue(key, value, bytes);
    return value;
  }

  /** Starts the decision again once `task` is done. */
  waitFor(task: () => Promise<void>): never {
    this.needs.tasks.push(task);
    throw NOT_IN_MEMORY;
  }

  /** Maps the items, fetching in one round trip what they all lack. */
  together<Item, Result>(items: readonly Item[], read: (item: Item) => Result): Result[] {
    const results: Result[] = [];
    for (const item of items) this.prefetch(() => results.push(read(item)));
    if (results.length < items.length) throw NOT_IN_MEMORY;
    return results;
  }

  /** Has what `read` lacks come along with the next round trip, if there is one. */
  prefetch(read: () => unknown): void {
    try {
      read();
    } catch (error) {
      if (error !== NOT_IN_MEMORY) throw error;
    }
  }

  #select<Item>(selection: Selection): readonly (Item & Row)[] {
    const found = this.#cache.rows(selection);
    if (!found) {
      this.needs.selections.set(`${selection.take}\n${selection.pk}\n${selection.sk}`, selection);
      throw NOT_IN_MEMORY;
    }
    this.newestLoad = Math.max(this.newestLoad, found.loadedAt);
    return found.rows as (Item & Row)[];
  }
}
