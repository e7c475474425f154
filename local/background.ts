import type { Invoke } from './lambdas.ts';

/** Something that invokes functions when it has work for them: a schedule, a stream or a queue. */
export interface EventSource {
  /** Starts whatever is ready. */
  poll(): void;
}

/** Lambda reads a stream four times a second too. */
const POLL_INTERVAL_MS = 250;

/** Runs the invocations that no HTTP request waits for, and knows when there are none left. */
export class Background {
  readonly #invoke: Invoke;
  readonly #sources: EventSource[] = [];
  readonly #running = new Set<Promise<unknown>>();
  #timer: NodeJS.Timeout | undefined;
  #stopped = false;

  constructor(invoke: Invoke) {
    this.#invoke = invoke;
  }

  get isStopped(): boolean {
    return this.#stopped;
  }

  start(sources: readonly EventSource[]): void {
    this.#sources.push(...sources);
    this.#timer = setInterval(() => this.poll(), POLL_INTERVAL_MS).unref();
  }

  /** `done` is told the function's result, or nothing if it failed; a worker logs its own failure. */
  invoke(functionName: string, event: unknown, done?: (outcome?: { result: unknown }) => void): void {
    if (this.#stopped) return;
    const invocation = this.#invoke(functionName, event)
      .then(
        (result) => done?.({ result }),
        () => done?.(),
      )
      .finally(() => this.#running.delete(invocation));
    this.#running.add(invocation);
  }

  poll(): void {
    for (const source of this.#sources) source.poll();
  }

  /** Returns once nothing is running and nothing is ready to run. */
  async settle(): Promise<void> {
    for (this.poll(); this.#running.size > 0; this.poll()) await Promise.race(this.#running);
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    clearInterval(this.#timer);
    await Promise.all(this.#running);
  }
}
