import { randomUUID } from 'node:crypto';
import { expression, type Key, sortable, Table } from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { epochSeconds } from '../../platform/time.ts';
import type { Message } from '../message.ts';
import {
  type LaneName,
  pauseKey,
  suppressionKey,
  waitingKey,
  waitingPartition,
  withdrawalKey,
} from '../outbox/layout.ts';

const MESSAGES_PER_PAGE = 100;
/** Sorts after any ID. */
const LAST = '~';

/** The messages that one sender looks after. */
export class Lane {
  readonly #runtime: Runtime;
  readonly #table: Table;
  readonly #partition: string;

  constructor(runtime: Runtime, name: LaneName) {
    this.#runtime = runtime;
    this.#table = new Table(runtime, 'outbox');
    this.#partition = waitingPartition(name);
  }

  /** The first messages that are due by `time`. */
  due(time: number, limit: number): Promise<Message[]> {
    return this.dueBetween(0, time, limit);
  }

  dueBetween(from: number, to: number, limit: number): Promise<Message[]> {
    return this.#read(sortable(from), to, limit);
  }

  /**
   * Yields, a page at a time, the due messages whose destination is not paused. Once a destination is paused or full,
   * the rest of its backlog is skipped unread, so that it hides nobody else's messages.
   */
  async *sendable(isFull: (message: Message) => boolean): AsyncGenerator<Message[], void> {
    const now = this.#runtime.now();
    for (let from = sortable(0); ;) {
      const page = await this.#read(from, now, MESSAGES_PER_PAGE);
      const paused = await this.#pausedAmong(page);
      yield page.filter(({ line }) => !paused.has(line));

      const last = page[MESSAGES_PER_PAGE - 1];
      if (!last) return;
      from = waitingKey({ ...last, id: paused.has(last.line) || isFull(last) ? LAST : `${last.id}!` }).sk;
    }
  }

  /** Those that must not be sent: their target is suppressed, or their consent withdrawn. */
  async stoppedAmong(messages: readonly Message[]): Promise<Message[]> {
    const nameOf = ({ pk, sk }: Key): string => `${pk} ${sk}`;
    const keys = new Map(messages.flatMap(stopKeysOf).map((key) => [nameOf(key), key]));
    const found = new Set((await this.#table.getMany<Key>([...keys.values()])).map(nameOf));
    return messages.filter((message) => stopKeysOf(message).some((key) => found.has(nameOf(key))));
  }

  async pause(line: string, until: number): Promise<void> {
    await this.#table.put({ ...pauseKey(line), until, expiresAt: epochSeconds(until) });
  }

  /** Has the stream start another invocation. The item sorts after every message, so it is never due. */
  async wakeSender(): Promise<void> {
    await this.#table.put({ pk: this.#partition, sk: 'wake', nonce: randomUUID() });
  }

  #read(from: string, dueBy: number, limit: number): Promise<Message[]> {
    const where = expression`#pk = ${this.#partition} AND #sk BETWEEN ${from} AND ${sortable(dueBy + 1)}`;
    return this.#table.list({ where }, limit);
  }

  async #pausedAmong(messages: readonly Message[]): Promise<Set<string | undefined>> {
    const lines = new Set(messages.flatMap(({ line }) => line ?? []));
    const pauses = await this.#table.getMany<Key & { until: number }>([...lines].map(pauseKey));
    return new Set(pauses.filter(({ until }) => until > this.#runtime.now()).map(({ sk }) => sk));
  }
}

function stopKeysOf({ target, consent }: Message): Key[] {
  return [suppressionKey(target), ...(consent === undefined ? [] : [withdrawalKey(consent)])];
}
