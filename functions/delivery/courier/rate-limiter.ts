import type { Runtime } from '../../platform/runtime.ts';
import type { Rate } from '../channels/http-channel.ts';

interface Debt {
  /** How long until the destination has its whole burst again. */
  readonly ms: number;
  readonly elapsed: number;
  readonly now: number;
}

/** A token bucket for each destination. */
export class RateLimiter {
  readonly #clocks: Pick<Runtime, 'now' | 'elapsed'>;
  readonly #debts = new Map<string, Debt>();

  constructor(clocks: Pick<Runtime, 'now' | 'elapsed'>) {
    this.#clocks = clocks;
  }

  /** Books a call, and gives the real milliseconds to wait before making it. */
  reserve(line: string, { perSecond, burst }: Rate): number {
    const known = this.#debts.get(line);
    const gapMs = 1000 / perSecond;
    const ms = (known ? this.#left(known) : 0) + gapMs;
    this.#debts.set(line, { ms, elapsed: this.#clocks.elapsed(), now: this.#clocks.now() });
    return Math.max(0, ms - burst * gapMs);
  }

  forgetIdle(): void {
    for (const [line, debt] of this.#debts) if (this.#left(debt) === 0) this.#debts.delete(line);
  }

  /** Moving Weir's clock pays a debt too, so that a simulated day does not wait in real time. */
  #left({ ms, elapsed, now }: Debt): number {
    return Math.max(0, ms - Math.max(0, this.#clocks.elapsed() - elapsed, this.#clocks.now() - now));
  }
}
