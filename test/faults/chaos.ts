/**
 * Seeded faults for every AWS call and every message:
 *
 *     const chaos = new Chaos(seed);
 *     const weir = await startWeir(chaos.options); // or startInstances(3, endpoint, chaos.options)
 *     await chaos.during(async () => { … });
 *
 * The seed fixes the sequence of fates. Which call meets which fate also depends on timing.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { type AwsCall, type AwsEndpoint, awsError, type AwsReply } from '../../local/aws/call.ts';
import type { LocalOptions } from '../../local/index.ts';
import type { Invoke } from '../../local/runtime/lambdas.ts';
import { Random } from './random.ts';

/** `late` fails at once, and takes effect a moment later, as a request does that was given up on. */
export type CallFault = 'throttled' | 'failed' | 'replyLost' | 'late' | 'delayed';
export type MessageFault = 'dropped' | 'repeated' | 'reordered';

export interface ChaosOptions {
  /** The probability of each fault, for each call. */
  calls?: Partial<Record<CallFault, number>>;
  /** The same for each queue message, stream record and bus event. Schedules are left alone. */
  messages?: Partial<Record<MessageFault, number>>;
  /** The share of faults that the SDK retries. It hides those, at the price of a real pause, so most are not. */
  retried?: number;
  maxDelayMs?: number;
  /** Calls that meet no fault. */
  spares?: (call: AwsCall, functionName: string) => boolean;
}

const DEFAULTS: Required<ChaosOptions> = {
  calls: { throttled: 0.02, failed: 0.03, replyLost: 0.04, late: 0.01, delayed: 0.15 },
  messages: { dropped: 0.15, repeated: 0.15, reordered: 0.15 },
  retried: 0.2,
  maxDelayMs: 15,
  spares: () => false,
};

export class Chaos {
  /** How often each fault has struck, so that a test can show that it met them. */
  readonly struck: Partial<Record<CallFault | MessageFault, number>> = {};
  /** For `startWeir`. They take the place of `weir.intercept`, and must be given again to `weir.restart`. */
  readonly options = {
    intercept: (functionName, next) => (call) => this.#call(call, next, functionName),
    deliver: (invoke) => (functionName, event) => this.#deliver(invoke, functionName, event),
  } satisfies Partial<LocalOptions>;

  readonly #random: Random;
  readonly #settings: Required<ChaosOptions>;
  readonly #lateCalls: Promise<unknown>[] = [];
  /** By function and source: messages that follow the next one. */
  readonly #held = new Map<string, unknown[]>();
  #raging = false;

  constructor(seed: number, options: ChaosOptions = {}) {
    this.#random = new Random('chaos', seed);
    this.#settings = { ...DEFAULTS, ...options };
  }

  /** Faults strike only while `work` runs. A message still held then arrives with its function's next, if any. */
  async during<Result>(work: () => Promise<Result>) {
    this.#raging = true;
    try {
      return await work();
    } finally {
      this.#raging = false;
      await Promise.allSettled(this.#lateCalls.splice(0));
    }
  }

  #draw<Fault extends CallFault | MessageFault>(probabilities: Partial<Record<Fault, number>>) {
    const fault = this.#raging ? this.#random.oneOf(probabilities) : undefined;
    if (fault) this.struck[fault] = (this.struck[fault] ?? 0) + 1;
    return fault;
  }

  async #call(call: AwsCall, next: AwsEndpoint, functionName: string): Promise<AwsReply> {
    const { calls, spares, maxDelayMs } = this.#settings;
    const pause = () => sleep(this.#random.below(maxDelayMs));
    switch (spares(call, functionName) ? undefined : this.#draw(calls)) {
      case undefined:
        return next(call);
      case 'throttled':
        return awsError(call, call.service === 'ses' ? 'Throttling' : 'ThrottlingException', 'Rate exceeded');
      case 'failed':
        return this.#failure(call);
      case 'replyLost':
        await next(call);
        return this.#failure(call);
      case 'late':
        this.#lateCalls.push(pause().then(() => next(call).catch(() => undefined)));
        return this.#failure(call);
      case 'delayed':
        return this.#random.chance(0.5) ? pause().then(() => next(call)) : next(call).finally(pause);
    }
  }

  /** Says nothing of whether the call took effect. */
  #failure(call: AwsCall) {
    if (this.#random.chance(this.#settings.retried)) return awsError(call, 'InternalFailure', 'Injected', 500);
    throw new Error('The connection broke (injected)');
  }

  async #deliver(invoke: Invoke, functionName: string, event: unknown) {
    const { Records, source } = event as { Records?: { eventSource: string }[]; source?: string };
    if (Records) {
      const arriving = this.#disturb(`${functionName} ${Records[0]?.eventSource}`, Records);
      return arriving.length > 0 ? invoke(functionName, { Records: arriving }) : { batchItemFailures: [] };
    }
    if (!source) return invoke(functionName, event);
    for (const each of this.#disturb(functionName, [event])) await invoke(functionName, each);
    return undefined;
  }

  #disturb(route: string, messages: unknown[]) {
    const overtaken = this.#held.get(route) ?? [];
    const fates = messages.map((message) => ({ message, fault: this.#draw(this.#settings.messages) }));
    const having = (...faults: (MessageFault | undefined)[]) =>
      fates.filter(({ fault }) => faults.includes(fault)).map(({ message }) => message);
    this.#held.set(route, having('repeated', 'reordered'));
    return [...having(undefined, 'repeated'), ...overtaken.toReversed()];
  }
}
