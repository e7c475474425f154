import type { Runtime } from '../../platform/runtime.ts';

/** Well inside Lambda's 6 MB, and API Gateway's 29 seconds. */
const PAGE_BYTES = 4 * 1024 * 1024;
const WORK_MS = 10_000;

/** What one request may spend before it leaves the rest to the next. It always has room for a first item. */
export class Budget {
  readonly #elapsed: () => number;
  readonly #deadline: number;
  #bytes = 0;

  constructor({ elapsed }: Runtime) {
    this.#elapsed = elapsed;
    this.#deadline = elapsed() + WORK_MS;
  }

  get hasTime(): boolean {
    return this.#elapsed() < this.#deadline;
  }

  /** Makes room for an item in the answer, if there is any. */
  admits(item: unknown): boolean {
    const isFirst = this.#bytes === 0;
    // Lambda's reply holds the answer as a string, which escapes it a second time.
    this.#bytes += Buffer.byteLength(JSON.stringify(JSON.stringify(item)));
    return isFirst || this.#bytes <= PAGE_BYTES;
  }
}
