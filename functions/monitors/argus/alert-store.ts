import {
  expression,
  ITEM_IS_NEW,
  type Key,
  pack,
  type Packed,
  sortable,
  Table,
  unpack,
  type Write,
} from '../../platform/dynamodb/index.ts';
import { HttpError } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { MAX_ITEM_BYTES } from '../limits.ts';
import type { Alert } from './model.ts';

interface AlertItem extends Key {
  readonly alert: Packed<Alert>;
}

interface Pointer extends Key {
  readonly id: number;
}

const ALERTS = 'alerts';
const SHARED = 'shared';
const COUNTER_KEY: Key = { pk: 'counter', sk: 'id' };

const alertKey = (id: number): Key => ({ pk: ALERTS, sk: sortable(id) });
const sharedKey = (id: number): Key => ({ pk: SHARED, sk: sortable(id) });
const ownerPartition = (owner: string): string => `owner#${owner}`;
const nameKey = ({ ownerName, name }: Pick<Alert, 'ownerName' | 'name'>): Key => ({
  pk: ownerPartition(ownerName),
  sk: name,
});

/** The definitions of alerts, with pointers by owner and name and to those that are shared. */
export class AlertStore {
  readonly #table: Table;

  constructor(runtime: Runtime) {
    this.#table = new Table(runtime, 'monitors');
  }

  /** The first of `count` unused IDs in a row. Alerts, triggers and notifications draw on the same ones. */
  async reserveIds(count = 1): Promise<number> {
    const { last } = await this.#table.update<{ last: number }>(COUNTER_KEY, expression`ADD #last ${count}`);
    return last - count + 1;
  }

  async get(id: number): Promise<Alert | undefined> {
    const item = await this.#table.get<AlertItem>(alertKey(id));
    return item && unpack(item.alert);
  }

  /** Those that exist, by ID. */
  async getMany(ids: readonly number[]): Promise<Alert[]> {
    const items = await this.#table.getMany<AlertItem>([...new Set(ids)].map(alertKey));
    return items.map(({ alert }) => unpack(alert)).sort((a, b) => a.id - b.id);
  }

  async all(): Promise<Alert[]> {
    const items = await this.#table.list<AlertItem>({ where: expression`#pk = ${ALERTS}` });
    return items.map(({ alert }) => unpack(alert));
  }

  idsOwnedBy(owner: string): Promise<number[]> {
    return this.#idsIn(ownerPartition(owner));
  }

  sharedIds(): Promise<number[]> {
    return this.#idsIn(SHARED);
  }

  async idNamed(alert: Pick<Alert, 'ownerName' | 'name'>): Promise<number | undefined> {
    return (await this.#table.get<Pointer>(nameKey(alert)))?.id;
  }

  /** `before` is absent for a new alert, and `after` for a deleted one. */
  toReplace(id: number, before: Alert | undefined, after: Alert | undefined): Write[] {
    const table = this.#table;
    const writes = [after ? table.toPut({ ...alertKey(id), alert: packed(after) }) : table.toDelete(alertKey(id))];
    if (before?.name !== after?.name || before?.ownerName !== after?.ownerName) {
      if (before) writes.push(table.toDelete(nameKey(before)));
      if (after) writes.push(table.toPut({ ...nameKey(after), id }, ITEM_IS_NEW));
    }
    if (after?.shared && !before?.shared) writes.push(table.toPut({ ...sharedKey(id), id }));
    if (before?.shared && !after?.shared) writes.push(table.toDelete(sharedKey(id)));
    return writes;
  }

  async #idsIn(partition: string): Promise<number[]> {
    return (await this.#table.list<Pointer>({ where: expression`#pk = ${partition}` })).map(({ id }) => id);
  }
}

function packed(alert: Alert): Packed<Alert> {
  const bytes = pack(alert);
  if (bytes.length <= MAX_ITEM_BYTES) return bytes;
  throw new HttpError(400, `An alert with its notifications must have at most ${MAX_ITEM_BYTES} bytes, compressed.`);
}
