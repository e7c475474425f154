import { MINUTE_MS } from '../../functions/platform/time.ts';
import { httpBindingFor } from '../../lib/topology/index.ts';
import { type LocalWeir, startLocal } from '../../local/index.ts';
import { inScratchFolder, WeirProcess } from '../support/weir-process.ts';
import { usageOfCall, usageOfInvocation, usageOfLog, usageOfRequest } from './metering.ts';
import { growthBetween, surveyStorage } from './storage.ts';
import { minus, times, total, type Usage } from './usage.ts';

const START = Date.parse('2027-01-04T09:00:00Z');
const ADMIN_KEY = { id: 'bench', secret: 'a-secret-for-benchmarks' };
/** A whole number of lifetimes of every cache. */
export const SAMPLE_MINUTES = 5;

class Meter {
  usage: Usage = {};
  /** The time by which caches expire. It passes only on demand, so that a slow machine counts the same. */
  elapsedMs = 0;
  readonly failures: string[] = [];

  add(usage: Usage): void {
    this.usage = total(this.usage, usage);
  }
}

/** The whole product in this process, with keys on and a frozen clock, and a meter on all that AWS would bill. */
export class MeteredWeir {
  readonly #local: LocalWeir;
  readonly #client: WeirProcess;
  readonly #meter: Meter;

  constructor(local: LocalWeir, meter: Meter) {
    this.#local = local;
    this.#client = new WeirProcess(local.url, process.pid, `${ADMIN_KEY.id}:${ADMIN_KEY.secret}`);
    this.#meter = meter;
  }

  get now(): number {
    return this.#local.host.now();
  }

  call<Answer>(path: string, body?: unknown, method?: string): Promise<Answer> {
    const binding = path.startsWith('/_local/') ? undefined : httpBindingFor(path.replace(/\?.*/, ''));
    if (binding) this.#meter.add(usageOfRequest(binding.functionName));
    return this.#client.call(path, body, method);
  }

  ageCaches(ms: number): void {
    this.#meter.elapsedMs += ms;
  }

  settle(): Promise<void> {
    return this.#client.advance('0s');
  }

  /** Runs `work` and then the tick, for each minute. */
  async passMinutes(minutes: number, work?: (minute: number) => Promise<unknown>): Promise<void> {
    for (let minute = 0; minute < minutes; minute += 1) {
      await work?.(minute);
      this.ageCaches(MINUTE_MS);
      await this.#client.advance('1m');
    }
  }

  /** Of `work`, and of all that it sets off. */
  async usageOf(work: () => Promise<unknown>): Promise<Usage> {
    await this.settle();
    const [before, storedBefore] = [this.#meter.usage, await surveyStorage(this.#local.host)];
    await work();
    await this.settle();
    if (this.#meter.failures.length > 0) throw new Error(`Weir failed: ${this.#meter.failures[0]}`);
    const storedBytes = growthBetween(storedBefore, await surveyStorage(this.#local.host));
    return { ...minus(this.#meter.usage, before), storedBytes };
  }

  /** The average over a few minutes. */
  async usagePerMinute(work?: (minute: number) => Promise<unknown>): Promise<Usage> {
    return times(1 / SAMPLE_MINUTES, await this.usageOf(() => this.passMinutes(SAMPLE_MINUTES, work)));
  }
}

/** Gives `work` a Weir that has been running for a minute. */
export function withMeteredWeir<Result>(work: (weir: MeteredWeir) => Promise<Result>): Promise<Result> {
  return inScratchFolder(async (dataFolder) => {
    const meter = new Meter();
    const local = await startMetered(dataFolder, meter);
    try {
      const weir = new MeteredWeir(local, meter);
      await weir.passMinutes(1);
      return await work(weir);
    } finally {
      await local.close();
    }
  });
}

function startMetered(dataFolder: string, meter: Meter): Promise<LocalWeir> {
  return startLocal({
    port: 0,
    dataFolder,
    frozenAt: START,
    auth: true,
    adminKey: ADMIN_KEY,
    settings: {},
    elapsed: () => meter.elapsedMs,
    writeLog(line) {
      meter.add(usageOfLog(line));
      if (line.includes('"level":"ERROR"')) meter.failures.push(line);
    },
    intercept: (functionName, next) => async (call) => {
      const reply = await next(call);
      meter.add(usageOfCall(functionName, call, reply));
      return reply;
    },
    deliver: (invoke) => (functionName, event) => {
      meter.add(usageOfInvocation(functionName));
      return invoke(functionName, event);
    },
  });
}

export function measureIdleMinute(): Promise<Usage> {
  return withMeteredWeir((weir) => weir.usagePerMinute());
}
