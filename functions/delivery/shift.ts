import type { Runtime } from '../platform/runtime.ts';
import type { Invocation } from '../platform/worker.ts';
import { attempt, type Channel, type Outcome } from './channel.ts';
import { Lane } from './lane.ts';
import { Lease } from './lease.ts';
import { Ledger } from './ledger.ts';
import type { Message } from './message.ts';
import { Pacer } from './pacer.ts';
import { afterAttempt, type Settlement } from './retry.ts';

/** Sent together and recorded together, so also the most that a crash can repeat. */
const MESSAGES_PER_ROUND = 10;

type Pause = Extract<Outcome, { result: 'throttled' }>;

/** Gives nothing while the channel cannot send, as mail cannot without a sender. */
export type OpenChannel = (runtime: Runtime) => Promise<Channel | undefined>;

/** One invocation's turn at sending mail. It all goes to one service, so it goes in rounds, at one rate. */
export class Shift {
  readonly #runtime: Runtime;
  readonly #invocation: Invocation;
  readonly #open: OpenChannel;
  readonly #lane: Lane;
  readonly #lease: Lease;
  readonly #ledger: Ledger;
  readonly #pacer: Pacer;
  #pause: Pause | undefined;

  constructor(runtime: Runtime, invocation: Invocation, open: OpenChannel) {
    this.#runtime = runtime;
    this.#invocation = invocation;
    this.#open = open;
    this.#lane = new Lane(runtime, 'mail');
    this.#lease = new Lease(runtime, 'mail');
    this.#ledger = new Ledger(runtime, invocation.log, 'mail', this.#lease);
    this.#pacer = new Pacer(runtime.elapsed);
  }

  async work(): Promise<void> {
    // Looks again after each release: a message may have come whose own invocation found the lease taken.
    while (this.#mayGoOn() && (await this.#hasWork()) && (await this.#lease.hold())) {
      try {
        while (this.#mayGoOn() && (await this.#lease.hold()) && (await this.#sendRound()));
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

  async #release(): Promise<void> {
    // The next shift starts at once, so the gap after this one's last message is waited out here.
    await this.#pacer.turn(0);
    await this.#lease.release(this.#pause && { ms: this.#pause.pauseMs, code: this.#pause.failure.code });
  }

  /** False when there was nothing to send. */
  async #sendRound(): Promise<boolean> {
    const channel = await this.#open(this.#runtime);
    if (!channel) return false;
    const size = Math.min(MESSAGES_PER_ROUND, channel.perSecond || Infinity);
    const due = await this.#lane.due(this.#runtime.now(), size);
    if (due.length === 0) this.#lease.unrecorded.clear();
    const messages = await this.#ledger.admit(due);
    const stopped = await this.#lane.stoppedAmong(messages);

    const attempts = messages.filter((each) => !stopped.includes(each)).map((each) => this.#attempt(each, channel));
    const dropped = stopped.map((before): Settlement => ({ before, after: before, state: 'stopped' }));
    await this.#ledger.record([...dropped, ...(await Promise.all(attempts)).flat()]);
    return due.length > 0;
  }

  async #attempt(message: Message, channel: Channel): Promise<Settlement[]> {
    const turn = (): Promise<void> => this.#pacer.turn(channel.perSecond);
    const outcome = await attempt(message, (content) => channel.send(message.target, content, turn));
    if (outcome.result === 'throttled') {
      this.#invocation.log.warn('channel throttled', { channel: message.channel, code: outcome.failure.code });
      this.#pause = outcome;
      return [];
    }
    return [afterAttempt(message, outcome, this.#runtime.now())];
  }
}
