import { setTimeout } from 'node:timers/promises';

const FIRST_BACKOFF_MS = 10;
const LONGEST_BACKOFF_MS = 400;

/** Waits a random time that grows with the attempt, counted from 0, so that rivals fall out of step. */
export async function backOff(attempt: number, longestMs = LONGEST_BACKOFF_MS): Promise<void> {
  await setTimeout(Math.random() * Math.min(longestMs, FIRST_BACKOFF_MS * 2 ** attempt));
}

/** Maps with at most `limit` calls in flight. After a failure it starts no more, and throws once all have ended. */
export async function mapConcurrently<Item, Result>(
  items: readonly Item[],
  limit: number,
  map: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const failures: unknown[] = [];
  const remaining = items.entries();
  const work = async (): Promise<void> => {
    for (const [index, item] of remaining) {
      if (failures.length > 0) return;
      try {
        results[index] = await map(item);
      } catch (error) {
        failures.push(error);
      }
    }
  };
  await Promise.all(Array.from({ length: Math.min(limit, items.length) }, work));
  if (failures.length > 0) throw failures[0];
  return results;
}

export function inChunks<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size));
}

/** Runs tasks one at a time, in the order they were given. */
export class Mutex {
  #last: Promise<unknown> = Promise.resolve();
  #tasks = 0;

  get isBusy(): boolean {
    return this.#tasks > 0;
  }

  run<Result>(task: () => Promise<Result>): Promise<Result> {
    this.#tasks += 1;
    const result = this.#last.then(task).finally(() => (this.#tasks -= 1));
    this.#last = result.catch(() => undefined);
    return result;
  }
}
