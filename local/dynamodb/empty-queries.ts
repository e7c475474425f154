import type { Input } from './requests.ts';
import type { Store } from './store.ts';

const MAX_REMEMBERED = 100;

/**
 * Remembers the queries that found nothing, until the next write. Whatever follows a log or a queue asks "anything
 * new?" over and over, and LevelDB takes two trips to another thread to say no.
 */
export class EmptyQueries {
  readonly #store: Store;
  readonly #inputs = new Set<string>();
  #asOf: number | undefined;

  constructor(store: Store) {
    this.#store = store;
  }

  async answer(input: Input, query: () => Promise<object>): Promise<object> {
    const [key, revision] = [JSON.stringify(input), this.#store.revision];
    if (revision === undefined) return query();
    if (revision === this.#asOf && this.#inputs.has(key)) return { Items: [], Count: 0, ScannedCount: 0 };

    const page = await query();
    const isEmpty = 'Items' in page && 'ScannedCount' in page && page.ScannedCount === 0;
    if (isEmpty && revision === this.#store.revision) {
      if (revision !== this.#asOf || this.#inputs.size === MAX_REMEMBERED) this.#inputs.clear();
      this.#asOf = revision;
      this.#inputs.add(key);
    }
    return page;
  }
}
