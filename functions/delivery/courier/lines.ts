import type { HttpChannel } from '../channels/http-channel.ts';
import type { Message } from '../message.ts';
import { afterAttempt, type Settlement } from '../sending/retry.ts';
import type { Switchboard } from './switchboard.ts';

/** Lambda allows 1,024 open files. */
const MAX_CALLS_IN_FLIGHT = 400;
const MAX_MESSAGES_IN_HAND = 5000;
/** In hand for one destination, for each call that it may have in flight. */
const MESSAGES_PER_CALL = 12;

/** One destination's share of the messages in hand. */
interface Line {
  readonly name: string;
  readonly channel: HttpChannel;
  readonly queue: Message[];
  /** Queued, being sent, or sent and not yet recorded. */
  inHand: number;
  workers: number;
  isThrottled: boolean;
}

const nameOf = ({ line, id }: Message): string => line ?? id;

/** The messages that a courier has in hand. Each destination works through its own, at its own pace. */
export class Lines {
  readonly #switchboard: Switchboard;
  readonly #now: () => number;
  readonly #lines = new Map<string, Line>();
  readonly #inHand = new Set<string>();
  readonly #workers = new Set<Promise<void>>();
  readonly #finished: Settlement[] = [];
  /** Workers that wait for a call to end, since there are as many as there may be. */
  readonly #waiting: (() => void)[] = [];
  #callsInFlight = 0;
  #isClosed = false;

  constructor(switchboard: Switchboard, now: () => number) {
    this.#switchboard = switchboard;
    this.#now = now;
  }

  get isEmpty(): boolean {
    return this.#inHand.size === 0;
  }

  get hasRoom(): boolean {
    return this.#callsInFlight < MAX_CALLS_IN_FLIGHT && this.#inHand.size < MAX_MESSAGES_IN_HAND;
  }

  /** Whether the message's destination can take no more for now. */
  isFull(message: Message): boolean {
    return this.#roomFor(message) <= 0;
  }

  /** Those that are not in hand yet, as far as their destinations have room. */
  choose(messages: readonly Message[]): Message[] {
    const room = new Map<string, number>();
    return messages.filter((message) => {
      if (this.#inHand.has(message.id)) return false;
      const left = room.get(nameOf(message)) ?? this.#roomFor(message);
      room.set(nameOf(message), left - 1);
      return left > 0;
    });
  }

  add(message: Message): void {
    const name = nameOf(message);
    const channel = this.#switchboard.channelOf(message);
    const line = this.#lines.get(name) ?? { name, channel, queue: [], inHand: 0, workers: 0, isThrottled: false };
    this.#lines.set(name, line);
    this.#inHand.add(message.id);
    line.inHand += 1;
    line.queue.push(message);
    if (line.workers === channel.callsAtOnce) return;

    const worker = this.#workThrough(line).finally(() => this.#workers.delete(worker));
    this.#workers.add(worker);
  }

  /** The attempts that have ended since the last call. Their messages stay in hand until they are let go. */
  takeFinished(): Settlement[] {
    return this.#finished.splice(0);
  }

  letGo(message: Message): void {
    this.#inHand.delete(message.id);
    const line = this.#lines.get(nameOf(message));
    if (line && (line.inHand -= 1) === 0) this.#lines.delete(line.name);
  }

  /** Starts no more calls, and waits for those in flight. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all(this.#workers);
  }

  #roomFor(message: Message): number {
    const line = this.#lines.get(nameOf(message));
    if (line?.isThrottled) return 0;
    return this.#switchboard.channelOf(message).callsAtOnce * MESSAGES_PER_CALL - (line?.inHand ?? 0);
  }

  async #workThrough(line: Line): Promise<void> {
    const mayCall = (): boolean => !line.isThrottled && !this.#isClosed;
    line.workers += 1;
    for (let message = line.queue.shift(); message; message = line.queue.shift()) {
      if (mayCall()) await this.#switchboard.turn(line.name, line.channel);
      while (mayCall() && this.#callsInFlight >= MAX_CALLS_IN_FLIGHT) {
        await new Promise<void>((resolve) => this.#waiting.push(resolve));
      }
      if (mayCall()) await this.#send(message, line);
      else this.letGo(message);
    }
    line.workers -= 1;
  }

  async #send(message: Message, line: Line): Promise<void> {
    this.#callsInFlight += 1;
    const outcome = await this.#switchboard.send(message);
    this.#callsInFlight -= 1;
    if (outcome.result === 'throttled') line.isThrottled = true;
    this.#finished.push(afterAttempt(message, outcome, this.#now()));
    for (const wake of this.#waiting.splice(0)) wake();
  }
}
