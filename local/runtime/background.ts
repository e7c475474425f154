import type { WorkerHost } from '../../functions/platform/runtime.ts';
import type { Invoke } from './lambdas.ts';

/** Something that invokes functions when it has work for them: a schedule, a stream or a queue. */
export interface EventSource {
  /** Starts whatever is ready. */
  poll(): void;
}

/** Lambda reads a stream four times a second too. */
const POLL_INTERVAL_MS = 250;

/** Runs the invocations that no HTTP request waits for, and knows when there are none left. */
export class Background implements WorkerHost {
  readonly #invoke: Invoke;
  readonly #sources: EventSource[] = [];
  readonly #running = new Set<Promise<unknown>>();
  /** For each invocation at rest, what rouses it. */
  readonly #resting = new Set<() => void>();
  /** Told when an invocation ends or comes to rest. */
  readonly #waiting: (() => void)[] = [];
  #timer: NodeJS.Timeout | undefined;
  #stopped = false;

  constructor(invoke: Invoke) {
    this.#invoke = invoke;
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
      .finally(() => {
        this.#running.delete(invocation);
        this.#notify();
      });
    this.#running.add(invocation);
  }

  poll(): void {
    for (const source of this.#sources) source.poll();
  }

  rest(ms: number): Promise<'rested' | 'roused'> {
    return new Promise((resolve) => {
      const end = (outcome: 'rested' | 'roused'): void => {
        clearTimeout(timer);
        this.#resting.delete(rouse);
        resolve(outcome);
      };
      const rouse = (): void => end('roused');
      const timer = setTimeout(end, ms, 'rested');
      this.#resting.add(rouse);
      this.#notify();
    });
  }

  isStopping(): boolean {
    return this.#stopped;
  }

  /** Returns once nothing is running and nothing is ready to run. Those at rest first get one more turn. */
  async settle(): Promise<void> {
    await this.#untilIdle();
    for (const rouse of this.#resting) rouse();
    await this.#untilIdle();
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    clearInterval(this.#timer);
    await Promise.all(this.#running);
  }

  async #untilIdle(): Promise<void> {
    for (this.poll(); this.#running.size > this.#resting.size; this.poll()) {
      await new Promise<void>((resolve) => this.#waiting.push(resolve));
    }
  }

  #notify(): void {
    for (const resolve of this.#waiting.splice(0)) resolve();
  }
}
