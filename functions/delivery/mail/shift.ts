import { currentSettings } from '../../configs/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import type { Invocation } from '../../platform/worker.ts';
import type { MailContent, Message } from '../message.ts';
import { attempt, type Outcome } from '../sending/attempt.ts';
import { Lane } from '../sending/lane.ts';
import { Lease } from '../sending/lease.ts';
import { Ledger } from '../sending/ledger.ts';
import { afterAttempt, type Settlement } from '../sending/retry.ts';
import { MailChannel } from './mail-channel.ts';
import { Pacer } from './pacer.ts';

/** Sent together and recorded together, so also the most that a crash can repeat. */
const MESSAGES_PER_ROUND = 10;

type Pause = Extract<Outcome, { result: 'throttled' }>;

/** One invocation's turn at sending mail. It all goes to one service, so it goes in rounds, at one rate. */
export class Shift {
  readonly #runtime: Runtime;
  readonly #invocation: Invocation;
  readonly #channel: MailChannel;
  readonly #lane: Lane;
  readonly #lease: Lease;
  readonly #ledger: Ledger;
  readonly #pacer: Pacer;
  #pause: Pause | undefined;

  constructor(runtime: Runtime, invocation: Invocation) {
    this.#runtime = runtime;
    this.#invocation = invocation;
    this.#channel = new MailChannel(runtime);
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
        this.#channel.close();
        await this.#release();
      }
    }
  }

  #mayGoOn(): boolean {
    return !this.#pause && this.#invocation.hasTime();
  }

  async #hasWork(): Promise<boolean> {
    const due = await this.#lane.due(this.#runtime.now(), 1);
    return due.length > 0 && (await currentSettings(this.#runtime))['mail.sender'] !== null;
  }

  async #release(): Promise<void> {
    // The next shift starts at once, so the gap after this one's last message is waited out here.
    await this.#pacer.turn(0);
    await this.#lease.release(this.#pause && { ms: this.#pause.pauseMs, code: this.#pause.failure.code });
  }

  /** False when there was nothing to send. */
  async #sendRound(): Promise<boolean> {
    const { 'mail.sender': from, 'mail.rate': perSecond } = await currentSettings(this.#runtime);
    if (from === null) return false;
    const size = Math.min(MESSAGES_PER_ROUND, perSecond || Infinity);
    const due = await this.#lane.due(this.#runtime.now(), size);
    if (due.length === 0) this.#lease.unrecorded.clear();
    const messages = await this.#ledger.admit(due);
    const stopped = await this.#lane.stoppedAmong(messages);

    const sendable = messages.filter((each) => !stopped.includes(each));
    const attempts = sendable.map((each) => this.#attempt(each, from, perSecond));
    const dropped = stopped.map((before): Settlement => ({ before, after: before, state: 'stopped' }));
    await this.#ledger.record([...dropped, ...(await Promise.all(attempts)).flat()]);
    return due.length > 0;
  }

  async #attempt(message: Message, from: string, perSecond: number): Promise<Settlement[]> {
    const turn = (): Promise<void> => this.#pacer.turn(perSecond);
    const outcome = await attempt(message, (content) =>
      this.#channel.send(from, message.target, content as MailContent, turn),
    );
    if (outcome.result === 'throttled') {
      this.#invocation.log.warn('channel throttled', { channel: message.channel, code: outcome.failure.code });
      this.#pause = outcome;
      return [];
    }
    return [afterAttempt(message, outcome, this.#runtime.now())];
  }
}
