import { QueryLimitError } from '../errors.ts';

/** Makes each read once, however many want it. One that failed is made again, unless it was simply too large. */
export class SharedReads<Value> {
  readonly #reads = new Map<string, Promise<Value>>();

  get(key: string, read: () => Promise<Value>): Promise<Value> {
    const known = this.#reads.get(key);
    if (known) return known;

    const started = read();
    this.#reads.set(key, started);
    started.catch((error: unknown) => error instanceof QueryLimitError || this.#reads.delete(key));
    return started;
  }
}
