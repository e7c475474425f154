import { backOff, Mutex } from '../../platform/async.ts';
import {
  ConditionFailedError,
  expression,
  ITEM_IS_NEW,
  type Key,
  pack,
  type Packed,
  sortable,
  Table,
  transact,
  unpack,
  type Write,
} from '../../platform/dynamodb/index.ts';
import { HttpError } from '../../platform/http/errors.ts';
import type { Runtime } from '../../platform/runtime.ts';
import type { ConfigChange, Draft, Target } from './change.ts';

const APPEND_ATTEMPTS = 40;
const CHANGES_PER_READ = 25;
/** The partition of all changes. The topology's stream trigger names it too. */
const LOG = 'log';

interface ChangeItem extends Key {
  readonly change: Packed<ConfigChange>;
}

/** With no entity type, a whole cluster. */
export type HistoryScope = Partial<Target>;

function partitionOf({ cluster = '', entityType, entityName = '' }: HistoryScope): string {
  return entityType === undefined ? `history#${cluster}` : `history#${cluster}#${entityType}#${entityName}`;
}

/** Every change to a setting or an override, in one order. Reading it needs only `Query` on the settings table. */
export class History {
  readonly #runtime: Runtime;
  readonly #table: Table;
  readonly #oneWriter = new Mutex();

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#table = new Table(runtime, 'settings');
  }

  /** Records the change and makes the writes, in one transaction. False if a condition of the writes fails. */
  async append(draft: Draft, writes: readonly Write[]): Promise<boolean> {
    for (let attempt = 0; attempt < APPEND_ATTEMPTS; attempt += 1) {
      const outcome = await this.#oneWriter.run(() => this.#tryToAppend(draft, writes));
      if (outcome !== 'overtaken') return outcome === 'appended';
      await backOff(attempt);
    }
    throw new HttpError(503, 'Too many changes are being made at once. Try again.');
  }

  async find(id: number): Promise<ConfigChange | undefined> {
    const [change] = await this.after(id - 1, 1);
    return change?.id === id ? change : undefined;
  }

  /** Oldest first. */
  async after(id: number, limit: number): Promise<ConfigChange[]> {
    const where = expression`#pk = ${LOG} AND #sk > ${sortable(id)}`;
    return (await this.#table.list<ChangeItem>({ where }, limit)).map(({ change }) => unpack(change));
  }

  /** Newest first, starting below the ID `before`. */
  async *of(scope: HistoryScope, before = Number.MAX_SAFE_INTEGER): AsyncGenerator<ConfigChange, void> {
    const where = expression`#pk = ${partitionOf(scope)} AND #sk < ${sortable(before)}`;
    for await (const item of this.#table.query<ChangeItem>({ where, descending: true, pageSize: CHANGES_PER_READ })) {
      yield unpack(item.change);
    }
  }

  async #tryToAppend(draft: Draft, writes: readonly Write[]): Promise<'appended' | 'overtaken' | 'stale'> {
    const [last] = await this.#table.list<Key>({ where: expression`#pk = ${LOG}`, descending: true }, 1);
    const id = Number(last?.sk ?? 0) + 1;
    const item = { sk: sortable(id), change: pack({ ...draft, id, time: this.#runtime.now() }) };
    const { cluster } = draft.target;
    const scopes = cluster === undefined ? [draft.target] : [draft.target, { cluster }];
    const copies = scopes.map((scope) => this.#table.toPut({ ...item, pk: partitionOf(scope) }));
    try {
      await transact(this.#runtime, [this.#table.toPut({ ...item, pk: LOG }, ITEM_IS_NEW), ...copies, ...writes]);
      return 'appended';
    } catch (error) {
      if (!(error instanceof ConditionFailedError)) throw error;
      if (error.index > 0) return 'stale';
      return (await this.find(id))?.nonce === draft.nonce ? 'appended' : 'overtaken';
    }
  }
}
