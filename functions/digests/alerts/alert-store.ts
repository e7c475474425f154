import { inChunks } from '../../platform/async.ts';
import {
  ConditionFailedError,
  type Expression,
  expression,
  ITEM_IS_NEW,
  type Key,
  MAX_TRANSACTION_WRITES,
  Table,
  transact,
  type Write,
} from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { DAY_MS, epochSeconds, isoDay } from '../../platform/time.ts';
import { type Alert, ALERT_ID_PATTERN, type AlertDefinition, type LastSend } from './alert.ts';
import type { Frequency } from './frequency.ts';

/** Makes a bound that is just above an ID, since `!` sorts before every digit. */
const justAbove = (id: string): string => `${id}!`;

type AlertName = Pick<Alert, 'owner' | 'id'>;

/** What an owner's limits count. */
export interface Usage {
  readonly alerts: number;
  readonly confirmationsToday: number;
}

const ownerPartition = (owner: string): string => `owner#${owner}`;
const alertKey = ({ owner, id }: AlertName): Key => ({ pk: ownerPartition(owner), sk: `alert#${id}` });
const alertCountKey = (owner: string): Key => ({ pk: ownerPartition(owner), sk: 'count#alerts' });
const confirmationCountKey = (owner: string, now: number): Key => ({
  pk: ownerPartition(owner),
  sk: `count#confirmations#${isoDay(now)}`,
});

/** Each owner's alerts, and the counts that limit them. */
export class AlertStore {
  readonly #runtime: Runtime;
  readonly #table: Table;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#table = new Table(runtime, 'alerts');
  }

  async find(name: AlertName): Promise<Alert | undefined> {
    return ALERT_ID_PATTERN.test(name.id) ? this.#table.get<Alert>(alertKey(name)) : undefined;
  }

  /** By ID. */
  ofOwner(owner: string, after = ''): AsyncIterable<Alert> {
    const [low, high] = [`alert#${justAbove(after)}`, 'alert#~'];
    return this.#table.query({ where: expression`#pk = ${ownerPartition(owner)} AND #sk BETWEEN ${low} AND ${high}` });
  }

  /** Those with IDs above `after` and below `before`, by ID. They may be a moment out of date. */
  ofFrequency(name: Frequency, after: string, before: string, limit: number): Promise<Alert[]> {
    const where = expression`#frequencyName = ${name} AND #id BETWEEN ${justAbove(after)} AND ${before}`;
    return this.#table.list({ index: 'by_frequency', where }, limit);
  }

  /** Of every owner. They may be a moment out of date. */
  toAddress(address: string, limit?: number): Promise<Alert[]> {
    return this.#table.list({ index: 'by_address', where: expression`#address = ${address}` }, limit);
  }

  async usageOf(owner: string): Promise<Usage> {
    const keys = [alertCountKey(owner), confirmationCountKey(owner, this.#runtime.now())];
    const items = await this.#table.getMany<Key & { count: number }>(keys);
    const [alerts = 0, confirmationsToday = 0] = keys.map((key) => items.find(({ sk }) => sk === key.sk)?.count);
    return { alerts, confirmationsToday };
  }

  toCreate(definition: AlertDefinition, limit: number): Write[] {
    const alert: Alert = { ...definition, createdAt: this.#runtime.now(), revision: 1 };
    return [
      this.#table.toPut({ ...alert, ...alertKey(alert) }, ITEM_IS_NEW),
      this.#table.toUpdate(alertCountKey(alert.owner), expression`ADD #count ${1}`, isBelow(limit)),
    ];
  }

  /** Keeps the last send, so that an edit brings no lead a second time. */
  toReplace({ createdAt, lastSend, revision }: Alert, definition: AlertDefinition): Write {
    const alert: Alert = { ...definition, createdAt, lastSend, revision: revision + 1 };
    return this.#table.toPut({ ...alert, ...alertKey(alert) }, expression`#revision = ${revision}`);
  }

  /** Fails if the alert was edited, deleted or sent since it was read. */
  toMarkSent(alert: Alert, lastSend: LastSend): Write {
    const update = expression`SET #lastSend = ${lastSend}, #revision = ${alert.revision + 1}`;
    return this.#table.toUpdate(alertKey(alert), update, expression`#revision = ${alert.revision}`);
  }

  toCountConfirmation(owner: string, limit: number): Write {
    const now = this.#runtime.now();
    const update = expression`ADD #count ${1} SET #expiresAt = ${epochSeconds(now + 2 * DAY_MS)}`;
    return this.#table.toUpdate(confirmationCountKey(owner, now), update, isBelow(limit));
  }

  /** Leaves an alert that has since gone to another address. Gives how many it deleted. */
  async delete(alerts: readonly AlertDefinition[]): Promise<number> {
    let deleted = 0;
    for (const chunk of inChunks(alerts, MAX_TRANSACTION_WRITES / 2)) deleted += await this.#deleteAtOnce(chunk);
    return deleted;
  }

  async #deleteAtOnce(alerts: readonly AlertDefinition[]): Promise<number> {
    if (alerts.length === 0) return 0;
    const counts = new Map<string, number>();
    for (const { owner } of alerts) counts.set(owner, (counts.get(owner) ?? 0) + 1);
    try {
      await transact(this.#runtime, [
        ...alerts.map((alert) => this.#table.toDelete(alertKey(alert), expression`#address = ${alert.address}`)),
        ...[...counts].map(([owner, count]) =>
          this.#table.toUpdate(alertCountKey(owner), expression`ADD #count ${-count}`),
        ),
      ]);
      return alerts.length;
    } catch (error) {
      if (!(error instanceof ConditionFailedError)) throw error;
      return this.#deleteAtOnce(alerts.toSpliced(error.index, 1));
    }
  }
}

function isBelow(limit: number): Expression {
  return expression`${ITEM_IS_NEW} OR #count < ${limit}`;
}
