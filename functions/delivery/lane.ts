import {
  expression,
  ITEM_IS_NEW,
  type Key,
  sortable,
  succeeds,
  Table,
  transact,
  type Write,
} from '../platform/dynamodb/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { epochSeconds, isoTime } from '../platform/time.ts';
import {
  DELIVERY_RETENTION_MS,
  deliveryKey,
  FAILED,
  type LaneName,
  laneOf,
  leaseKey,
  suppressionKey,
  waitingKey,
  waitingPartition,
  withdrawalKey,
} from './layout.ts';
import type { ChannelName, Delivery, Message } from './message.ts';
import type { Settlement } from './retry.ts';

export interface Lease {
  readonly holder: string;
  readonly until: number;
  /** Set when nobody is sending because the service asked for a pause: the code that it gave. */
  readonly pausedBy?: string;
}

/** One channel's waiting messages, as its sender sees them. */
export class Lane {
  readonly #runtime: Runtime;
  readonly #table: Table;
  readonly #channel: LaneName;

  constructor(runtime: Runtime, channel: ChannelName) {
    this.#runtime = runtime;
    this.#table = new Table(runtime, 'outbox');
    this.#channel = laneOf(channel);
  }

  /** The first messages that are due by `time`. */
  due(time: number, limit: number): Promise<Message[]> {
    const where = expression`#pk = ${waitingPartition(this.#channel)} AND #sk < ${sortable(time + 1)}`;
    return this.#table.list({ where }, limit);
  }

  /** Those that must not be sent: their target is suppressed, or their consent withdrawn. */
  async stoppedAmong(messages: readonly Message[]): Promise<Message[]> {
    const nameOf = ({ pk, sk }: Key): string => `${pk} ${sk}`;
    const keys = new Map(messages.flatMap(stopKeysOf).map((key) => [nameOf(key), key]));
    const found = new Set((await this.#table.getMany<Key>([...keys.values()])).map(nameOf));
    return messages.filter((message) => stopKeysOf(message).some((key) => found.has(nameOf(key))));
  }

  /** Safe to repeat. */
  async record(settlements: readonly Settlement[], now: number): Promise<void> {
    const writes = settlements.flatMap((settlement) => this.#writesFor(settlement, now));
    if (writes.length > 0) await transact(this.#runtime, writes);
  }

  lease(): Promise<Lease | undefined> {
    return this.#table.get(leaseKey(this.#channel));
  }

  /** Takes, renews or ends the lease. False while another holds it. */
  putLease(lease: Lease): Promise<boolean> {
    const isOurs = expression`${ITEM_IS_NEW} OR #until <= ${this.#runtime.now()} OR #holder = ${lease.holder}`;
    return succeeds(this.#table.put({ ...lease, ...leaseKey(this.#channel) }, isOurs));
  }

  #writesFor({ before, after, state }: Settlement, now: number): Write[] {
    const { content: _content, ...facts } = after;
    const delivery: Delivery = { ...facts, state, updatedAt: now };
    const expiresAt = epochSeconds(now + DELIVERY_RETENTION_MS);
    const writes = [
      this.#table.toDelete(waitingKey(before)),
      this.#table.toPut({ ...delivery, ...deliveryKey(after.id), expiresAt }),
    ];
    if (state === 'retrying') writes.push(this.#table.toPut({ ...after, ...waitingKey(after) }));
    if (state === 'failed') writes.push(this.#table.toPut({ ...after, pk: FAILED, sk: after.id, expiresAt }));
    if (state === 'sent' && after.receipt) {
      const table = new Table(this.#runtime, after.receipt.table);
      writes.push(table.toUpdate(after.receipt, expression`SET #deliveredAt = ${isoTime(now)}`));
    }
    return writes;
  }
}

function stopKeysOf({ target, consent }: Message): Key[] {
  return [suppressionKey(target), ...(consent === undefined ? [] : [withdrawalKey(consent)])];
}
