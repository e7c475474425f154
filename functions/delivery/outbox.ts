import { pack, Table, type Write } from '../platform/dynamodb/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { deliveryKey, waitingKey, withdrawalKey } from './layout.ts';
import type { Delivery, Message, NewMessage } from './message.ts';

/** The outbox as other features see it. A message is written in the transaction of the change that causes it. */
export class Outbox {
  readonly #runtime: Runtime;
  readonly #table: Table;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#table = new Table(runtime, 'outbox');
  }

  toAdd({ content, bulk, ...envelope }: NewMessage): Write {
    const createdAt = this.#runtime.now();
    // Due since the epoch, a message sorts ahead of any backlog.
    const dueAt = bulk ? createdAt : 0;
    const message: Message = { ...envelope, content: pack(content), createdAt, dueAt, attemptCount: 0, attempts: [] };
    return this.#table.toPut({ ...message, ...waitingKey(message) });
  }

  /** Drops every message, waiting or yet to be written, that relies on this consent. */
  toWithdraw(consent: string): Write {
    return this.#table.toPut({ ...withdrawalKey(consent), at: this.#runtime.now() });
  }

  /** Gives nothing for a message that has not been sent, or whose record has expired. */
  async deliveredAt(id: string): Promise<number | undefined> {
    const delivery = await this.#table.get<Delivery>(deliveryKey(id));
    return delivery?.state === 'sent' ? delivery.updatedAt : undefined;
  }
}
