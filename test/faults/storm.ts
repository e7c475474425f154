import { deepStrictEqual } from 'node:assert';
import type { Invoke } from '../../local/runtime/lambdas.ts';
import type { Answer } from '../support/http.ts';
import { startWeir, type TestWeir } from '../support/weir.ts';
import { Chaos } from './chaos.ts';
import { Random } from './random.ts';

const TICK_FAULTS = { dropped: 0.15, repeated: 0.15 };
const RESTART_CHANCE = 0.08;
const MOST_TRIES = 50;

/** A Weir whose calls, messages and ticks meet faults, and which is restarted now and then. */
export class Storm {
  readonly random: Random;
  weir!: TestWeir;
  readonly #chaos: Chaos;
  readonly #tickFates: Random;
  #raging = false;

  static async start(seed: number, settings: Record<string, string> = {}) {
    const storm = new Storm(seed);
    storm.weir = await startWeir({ settings, ...storm.#options });
    return storm;
  }

  constructor(seed: number) {
    this.random = new Random('history', seed);
    this.#tickFates = new Random('ticks', seed);
    this.#chaos = new Chaos(seed, { retried: 0.05, maxDelayMs: 5 });
  }

  /** Runs `work` under faults. A restart may follow, which loses every message that is on its way. */
  async during(work: () => Promise<unknown>) {
    this.#raging = true;
    await this.#chaos.during(work).finally(() => (this.#raging = false));
    if (this.random.chance(RESTART_CHANCE)) this.weir = await this.weir.restart(this.#options);
  }

  /** Repeats a request after each 5xx, as a client would. */
  async insist(request: (weir: TestWeir) => Promise<Answer>) {
    for (let tries = 0; tries < MOST_TRIES; tries += 1) {
      const answer = await request(this.weir);
      if (answer.status < 500) return answer;
    }
    throw new Error(`A request failed ${MOST_TRIES} times`);
  }

  /** Waits out the longest gap between two tries of anything, until every message has gone. */
  async drain() {
    const unsent = async (state: string) => (await this.weir.get(`/weir/v1/deliveries?state=${state}`)).body;
    for (let hours = 0; hours < 3; hours += 1) {
      await this.weir.advance('1h');
      if ((await unsent('waiting')).length + (await unsent('retrying')).length === 0) break;
    }
    deepStrictEqual(await unsent('failed'), [], 'There are messages given up');
  }

  /** A run that met no fault would pass and show nothing. */
  get hasMetFaults() {
    return ['throttled', 'failed', 'replyLost'].every((fault) => fault in this.#chaos.struck);
  }

  get #options() {
    const { intercept, deliver } = this.#chaos.options;
    return { intercept, deliver: (invoke: Invoke) => this.#disturbingTicks(deliver(invoke)) };
  }

  #disturbingTicks(invoke: Invoke): Invoke {
    return async (functionName, event) => {
      const isTick = 'schedule' in (event as object);
      const fate = isTick && this.#raging ? this.#tickFates.oneOf(TICK_FAULTS) : undefined;
      if (fate === undefined) return invoke(functionName, event);
      return fate === 'repeated' && Promise.allSettled([invoke(functionName, event), invoke(functionName, event)]);
    };
  }
}
