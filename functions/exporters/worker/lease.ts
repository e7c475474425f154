import { Mutex } from '../../platform/async.ts';
import type { Exporter, Progress } from '../exporter.ts';
import { Interruption } from './failures.ts';
import type { Services } from './services.ts';

const HEARTBEAT_MS = 1000;
/** A rival takes a lease whose heartbeat it has seen stand still this long, so no two clocks need to agree. */
export const LEASE_MS = 5000;

/** One invocation's sole right to run an exporter, and the progress that it has made under it. */
export class Lease {
  readonly exporter: Exporter;
  readonly #services: Services;
  readonly #lost = new AbortController();
  readonly #oneWriteAtATime = new Mutex();
  #progress: Progress;
  #renewedAt: number;
  #isReleased = false;

  constructor(services: Services, acquired: Exporter, acquiredAt: number) {
    const { offset, changedAt = '', ts, scan, trace, failingSince } = acquired;
    this.exporter = acquired;
    this.#services = services;
    this.#progress = { offset, changedAt, ts, scan, trace, failingSince };
    this.#renewedAt = acquiredAt;
  }

  get progress(): Progress {
    return this.#progress;
  }

  /** Ends a call in flight. */
  get signal(): AbortSignal {
    return this.#lost.signal;
  }

  /** Is stored with the next heartbeat. */
  note(progress: Partial<Progress>): void {
    this.#progress = { ...this.#progress, ...progress };
  }

  interrupt(): void {
    this.#lost.abort(new Interruption());
  }

  /** Throws unless the work may go on. */
  async keep(): Promise<void> {
    this.signal.throwIfAborted();
    if (this.#services.runtime.elapsed() - this.#renewedAt >= HEARTBEAT_MS) await this.save();
  }

  /** Asks the table, so that no write starts once a pause has been acknowledged. */
  async confirm(): Promise<void> {
    const current = await this.#services.store.find(this.exporter.name);
    if (current?.revision !== this.exporter.revision || current.worker !== this.exporter.worker) this.interrupt();
    this.signal.throwIfAborted();
  }

  save(options?: { pause: boolean }): Promise<void> {
    return this.#oneWriteAtATime.run(async () => {
      if (this.#isReleased) return;
      const startedAt = this.#services.runtime.elapsed();
      if (await this.#services.store.renew(this.exporter, this.#progress, options)) this.#renewedAt = startedAt;
      else {
        this.interrupt();
        throw new Interruption();
      }
    });
  }

  release(): Promise<void> {
    return this.#oneWriteAtATime.run(() => {
      this.#isReleased = true;
      return this.#services.store.release(this.exporter);
    });
  }
}
