import { randomBytes, randomUUID } from 'node:crypto';
import {
  ConditionFailedError,
  expression,
  ITEM_IS_NEW,
  type Key,
  succeeds,
  Table,
  transact,
  type Write,
} from '../platform/dynamodb/index.ts';
import { Expression } from '../platform/dynamodb/expression.ts';
import type { Runtime } from '../platform/runtime.ts';
import type { Exporter, Progress } from './exporter.ts';

const PARTITION = 'exporter';
/** Holds the number of exporters and the name for AUTO. */
const SHARED: Key = { pk: 'registry', sk: 'linking' };
/** The worker reads this partition's stream alone, so that its own writes do not wake it. */
const WAKE: Key = { pk: 'wake', sk: 'worker' };

type Changes = Partial<Omit<Exporter, 'id' | 'name' | 'revision'>>;

const keyOf = (name: string): Key => ({ pk: PARTITION, sk: name });

function setting(changes: object): Expression {
  const assignments = Object.entries(changes).map(([field, value]) => assignment(field, value));
  return expression`SET ${assignments.reduce((all, next) => expression`${all}, ${next}`)}`;
}

/** The field is one of the exporter's, never a caller's text. */
const assignment = (field: string, value: unknown): Expression => new Expression([`#${field} = `, ''], [value]);

export class ExporterStore {
  readonly #runtime: Runtime;
  readonly #table: Table;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#table = new Table(runtime, 'exporters');
  }

  /** In name order. */
  list(): Promise<Exporter[]> {
    return this.#table.list({ where: expression`#pk = ${PARTITION}` });
  }

  find(name: string): Promise<Exporter | undefined> {
    return this.#table.get(keyOf(name));
  }

  /** Made on first use, and the same from then on. */
  async autoContext(): Promise<string> {
    const offered = `lsrc-${randomBytes(5).toString('hex')}`;
    const update = expression`SET #autoContext = if_not_exists(#autoContext, ${offered})`;
    return (await this.#table.update<{ autoContext: string }>(SHARED, update)).autoContext;
  }

  async create(exporter: Exporter, limit: number, also: readonly Write[]): Promise<'created' | 'exists' | 'full'> {
    const hasRoom = expression`attribute_not_exists(#count) OR #count < ${limit}`;
    try {
      await transact(this.#runtime, [
        this.#table.toPut({ ...keyOf(exporter.name), ...exporter }, ITEM_IS_NEW),
        this.#table.toUpdate(SHARED, expression`ADD #count ${1}`, hasRoom),
        this.#table.toPut(wakeUp()),
        ...also,
      ]);
      return 'created';
    } catch (error) {
      if (!(error instanceof ConditionFailedError)) throw error;
      return error.index === 0 ? 'exists' : 'full';
    }
  }

  /** False if another command came first. */
  change(exporter: Exporter, changes: Changes, also: readonly Write[] = []): Promise<boolean> {
    const update = setting({ ...changes, revision: randomUUID() });
    const write = this.#table.toUpdate(keyOf(exporter.name), update, isAsRead(exporter));
    const wake = changes.paused === false ? [this.#table.toPut(wakeUp())] : [];
    return succeeds(transact(this.#runtime, [write, ...wake, ...also]));
  }

  /** False if another command came first. */
  delete(exporter: Exporter, also: readonly Write[]): Promise<boolean> {
    const uncount = this.#table.toUpdate(SHARED, expression`ADD #count ${-1}`);
    const remove = this.#table.toDelete(keyOf(exporter.name), isAsRead(exporter));
    return succeeds(transact(this.#runtime, [remove, uncount, ...also]));
  }

  wakeWorker(): Promise<void> {
    return this.#table.put(wakeUp());
  }

  /** Takes the lease if it is free, or has had no heartbeat since `exporter` was read. Gives the row as it then is. */
  async acquire(exporter: Exporter, worker: string): Promise<Exporter | undefined> {
    const isFree = expression`attribute_not_exists(#heartbeat) OR #heartbeat = ${exporter.heartbeat ?? 'none'}`;
    const update = setting({ worker, heartbeat: randomUUID() });
    try {
      return await this.#table.update(keyOf(exporter.name), update, expression`${isAsRead(exporter)} AND (${isFree})`);
    } catch (error) {
      if (error instanceof ConditionFailedError) return undefined;
      throw error;
    }
  }

  /** Stores progress with a heartbeat. False if the lease is lost or a command has come. */
  renew(held: Exporter, progress: Progress, { pause = false } = {}): Promise<boolean> {
    const update = setting({
      ...progress,
      heartbeat: randomUUID(),
      ...(pause && { paused: true, revision: randomUUID() }),
    });
    const isHeld = expression`${isAsRead(held)} AND #worker = ${held.worker}`;
    return succeeds(this.#table.update(keyOf(held.name), update, isHeld));
  }

  async release(held: Exporter): Promise<void> {
    const isHeld = expression`#worker = ${held.worker}`;
    await succeeds(this.#table.update(keyOf(held.name), expression`REMOVE #heartbeat`, isHeld));
  }
}

const isAsRead = ({ revision }: Exporter): Expression => expression`#revision = ${revision}`;

/** A write that changes nothing makes no stream record. */
const wakeUp = (): Key & { nonce: string } => ({ ...WAKE, nonce: randomUUID() });
