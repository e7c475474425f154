import { setTimeout } from 'node:timers/promises';
import { Mutex } from '../../platform/async.ts';

/** Spaces calls evenly in real time. */
export class Pacer {
  readonly #elapsed: () => number;
  readonly #sleep: (ms: number) => Promise<unknown>;
  readonly #oneAtATime = new Mutex();
  #nextTurnAt = -Infinity;

  constructor(elapsed: () => number, sleep: (ms: number) => Promise<unknown> = setTimeout) {
    this.#elapsed = elapsed;
    this.#sleep = sleep;
  }

  /** Resolves when the next call may start. A rate of 0 sets no limit. */
  turn(perSecond: number): Promise<void> {
    return this.#oneAtATime.run(async () => {
      // A timer may fire a little early.
      while (this.#elapsed() < this.#nextTurnAt) await this.#sleep(Math.ceil(this.#nextTurnAt - this.#elapsed()));
      this.#nextTurnAt = perSecond === 0 ? -Infinity : this.#elapsed() + 1000 / perSecond;
    });
  }
}
