import { randomUUID } from 'node:crypto';
import { backOff } from '../platform/async.ts';
import { unpack } from '../platform/dynamodb/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { MINUTE_MS } from '../platform/time.ts';
import type { Invocation } from '../platform/worker.ts';
import type { Channel, Outcome } from './channel.ts';
import { Lane } from './lane.ts';
import type { ChannelName, Message } from './message.ts';
import { Pacer } from './pacer.ts';
import { afterAttempt, type Settlement } from './retry.ts';

/** Sent together and recorded together, so also the most that a crash can repeat. */
const MESSAGES_PER_ROUND = 10;
const LEASE_MS = MINUTE_MS;
/** A round starts with at least this much of the lease left. */
const ROUND_ALLOWANCE_MS = 50_000;
const RECORD_ATTEMPTS = 3;

type Pause = Extract<Outcome, { result: 'throttled' }>;

/** Gives nothing while the channel cannot send, as mail cannot without a sender. */
export type OpenChannel = (runtime: Runtime) => Promise<Channel | undefined>;

/**
 * One invocation's turn at sending a channel's messages. A lease admits one shift at a time, which is what keeps
 * the rate across invocations and keeps two of them from sending the same message.
 */
export class Shift {
  readonly #runtime: Runtime;
  readonly #invocation: Invocation;
  readonly #open: OpenChannel;
  readonly #lane: Lane;
  readonly #pacer: Pacer;
  readonly #holder = randomUUID();
  #leasedUntil = 0;
  #pause: Pause | undefined;

  constructor(runtime: Runtime, invocation: Invocation, name: ChannelName, open: OpenChannel) {
    this.#runtime = runtime;
    this.#invocation = invocation;
    this.#open = open;
    this.#lane = new Lane(runtime, name);
    this.#pacer = new Pacer(runtime.elapsed);
  }

  async work(): Promise<void> {
    // Looks again after each release: a message may have come whose own invocation found the lease taken.
    while (this.#mayGoOn() && (await this.#hasWork()) && (await this.#holdLease())) {
      try {
        while (this.#mayGoOn() && (await this.#holdLease()) && (await this.#sendRound()));
      } finally {
        await this.#release();
      }
    }
  }

  #mayGoOn(): boolean {
    return !this.#pause && this.#invocation.hasTime();
  }

  async #hasWork(): Promise<boolean> {
    const due = await this.#lane.due(this.#runtime.now(), 1);
    return due.length > 0 && (await this.#open(this.#runtime)) !== undefined;
  }

  async #holdLease(): Promise<boolean> {
    const now = this.#runtime.now();
    if (this.#leasedUntil - now >= ROUND_ALLOWANCE_MS) return true;
    const until = now + LEASE_MS;
    this.#leasedUntil = (await this.#lane.putLease({ holder: this.#holder, until })) ? until : 0;
    return this.#leasedUntil > 0;
  }

  async #release(): Promise<void> {
    // The next shift starts at once, so the gap after this one's last message is waited out here.
    await this.#pacer.turn(0);
    this.#leasedUntil = 0;
    const until = this.#pause ? this.#runtime.now() + this.#pause.pauseMs : 0;
    await this.#lane.putLease({ holder: this.#holder, until, pausedBy: this.#pause?.failure.code });
  }

  /** False when there was nothing to send. */
  async #sendRound(): Promise<boolean> {
    const channel = await this.#open(this.#runtime);
    if (!channel) return false;
    const size = Math.min(MESSAGES_PER_ROUND, channel.perSecond || Infinity);
    const messages = await this.#lane.due(this.#runtime.now(), size);
    const stopped = await this.#lane.stoppedAmong(messages);

    const attempts = messages.filter((each) => !stopped.includes(each)).map((each) => this.#attempt(each, channel));
    const dropped = stopped.map((before): Settlement => ({ before, after: before, state: 'stopped' }));
    await this.#record([...dropped, ...(await Promise.all(attempts)).flat()]);
    return messages.length > 0;
  }

  async #attempt(message: Message, channel: Channel): Promise<Settlement[]> {
    const outcome = await this.#send(message, channel);
    if (outcome.result === 'throttled') {
      this.#invocation.log.warn('channel throttled', { channel: message.channel, code: outcome.failure.code });
      this.#pause = outcome;
      return [];
    }
    return [afterAttempt(message, outcome, this.#runtime.now())];
  }

  async #send({ target, content }: Message, channel: Channel): Promise<Outcome> {
    try {
      return await channel.send(target, unpack(content) ?? {}, () => this.#pacer.turn(channel.perSecond));
    } catch (error) {
      const { name, message } = error instanceof Error ? error : new Error(String(error));
      return { result: 'retry', failure: { code: name, reason: message.slice(0, 300) } };
    }
  }

  /** Insists, because a message that was sent and not recorded is sent again. */
  async #record(settlements: readonly Settlement[]): Promise<void> {
    for (let attempt = 1; ; attempt += 1) {
      try {
        await this.#lane.record(settlements, this.#runtime.now());
        break;
      } catch (error) {
        if (attempt === RECORD_ATTEMPTS) throw error;
        await backOff(attempt);
      }
    }
    for (const { after, state } of settlements) {
      const fields = { id: after.id, kind: after.kind, code: after.attempts.at(-1)?.failure?.code };
      this.#invocation.log[state === 'retrying' || state === 'failed' ? 'warn' : 'info'](`message ${state}`, fields);
    }
  }
}
