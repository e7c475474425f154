import { Table, type Write } from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { vaultOf } from '../../vault/index.ts';
import { isSecretDestination } from '../destination.ts';
import type { Delivery, Message, NewMail } from '../message.ts';
import type { Notification } from '../notification.ts';
import { deliveryKey, placeKey, secretNameOf, waitingKey, withdrawalKey } from './layout.ts';
import { messageFor, newMessage } from './new-message.ts';

/** The message, its place in its thread, and its secret. */
export const WRITES_PER_NOTIFICATION = 3;

/** The outbox as other features see it. A message is written in the transaction of the change that causes it. */
export class Outbox {
  readonly #runtime: Runtime;
  readonly #table: Table;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#table = new Table(runtime, 'outbox');
  }

  toAdd({ content, bulk, ...envelope }: NewMail): Write {
    const message = newMessage(envelope, content, this.#runtime.now());
    return this.#toPut(bulk ? { ...message, dueAt: message.createdAt } : message);
  }

  /**
   * At most `WRITES_PER_NOTIFICATION` writes for each, all of new items, so none has a condition and none conflicts.
   * The function needs `PutItem` on `outbox` and `vault`, and the secret `encoder_secret`. Each call with a secret
   * destination reads that secret once, so give it a whole transaction's messages together.
   */
  async toNotify(notifications: readonly Notification[]): Promise<Write[]> {
    const messages = notifications.map((each) => messageFor(each, this.#runtime.now()));
    const secrets = notifications.filter(({ channel }) => isSecretDestination(channel));
    return [
      ...messages.map((message) => this.#toPut(message)),
      ...messages.flatMap(({ place }) => (place ? [this.#table.toPut(placeKey(place))] : [])),
      ...(await vaultOf(this.#runtime).toPutAll(new Map(secrets.map(({ id, to }) => [secretNameOf(id), to])))),
    ];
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

  #toPut(message: Message): Write {
    return this.#table.toPut({ ...message, ...waitingKey(message) });
  }
}
