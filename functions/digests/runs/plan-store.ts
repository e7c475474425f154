import {
  expression,
  ITEM_EXISTS,
  ITEM_IS_NEW,
  type Key,
  succeeds,
  Table,
  transact,
  type Write,
} from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { HOUR_MS, MINUTE_MS, timeOrderedId } from '../../platform/time.ts';
import type { Frequency } from '../alerts/frequency.ts';
import type { Run, Schedule } from './window.ts';

/** Alert IDs are random hexadecimal, so these bounds cut a run into eight even batches. */
const BOUNDS = ['', '2', '4', '6', '8', 'a', 'c', 'e'];

/** A share of a run's alerts. It is stored until it is done; a message on the queue only points at it. */
export interface Batch {
  readonly batchId: string;
  readonly run: Run;
  /** The alerts that are left have IDs between these two. */
  readonly after: string;
  readonly before: string;
  /** When to queue it again, if it has made no progress by then. */
  readonly wakeAt: number;
  /** How often that has happened since it last made progress. */
  readonly wakes: number;
}

export interface Plan {
  readonly schedules: ReadonlyMap<Frequency, Schedule>;
  readonly batches: readonly Batch[];
}

type StoredSchedule = Schedule & { readonly frequency: Frequency };

/** Schedules and batches share a partition, so that an idle tick is one read. */
const PLAN = 'plan';
const scheduleKey = (frequency: Frequency): Key => ({ pk: PLAN, sk: `schedule#${frequency}` });
const batchKey = (batchId: string): Key => ({ pk: PLAN, sk: `batch#${batchId}` });

export class PlanStore {
  readonly #runtime: Runtime;
  readonly #table: Table;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#table = new Table(runtime, 'alerts');
  }

  async read(): Promise<Plan> {
    const items = await this.#table.list<StoredSchedule | Batch>({ where: expression`#pk = ${PLAN}` });
    return {
      schedules: new Map(items.filter((item) => 'dueAt' in item).map((item) => [item.frequency, item])),
      batches: items.filter((item) => 'batchId' in item),
    };
  }

  async createSchedule(frequency: Frequency, schedule: Schedule): Promise<void> {
    await succeeds(this.#table.put({ ...schedule, frequency, ...scheduleKey(frequency) }, ITEM_IS_NEW));
  }

  toMoveSchedule(frequency: Frequency, from: Schedule, to: Schedule): Write {
    return this.#table.toPut({ ...to, frequency, ...scheduleKey(frequency) }, expression`#dueAt = ${from.dueAt}`);
  }

  /** Stores the runs' batches, in one transaction with `writes`. Gives none if a condition of those failed. */
  async start(runs: readonly Run[], writes: readonly Write[] = []): Promise<Batch[]> {
    const batches = runs.flatMap((run) =>
      BOUNDS.map((after, i): Batch => ({
        batchId: timeOrderedId(run.at),
        run,
        after,
        before: BOUNDS[i + 1] ?? 'g',
        wakeAt: run.at + MINUTE_MS,
        wakes: 0,
      })),
    );
    const puts = batches.map((batch) => this.#table.toPut({ ...batch, ...batchKey(batch.batchId) }));
    return (await succeeds(transact(this.#runtime, [...writes, ...puts]))) ? batches : [];
  }

  find(batchId: string): Promise<Batch | undefined> {
    return this.#table.get(batchKey(batchId));
  }

  async saveProgress({ batchId }: Batch, after: string): Promise<void> {
    const update = expression`SET #after = ${after}, #wakeAt = ${this.#runtime.now() + MINUTE_MS}, #wakes = ${0}`;
    await succeeds(this.#table.update(batchKey(batchId), update, expression`#after < ${after}`));
  }

  async markWoken({ batchId, wakes }: Batch): Promise<void> {
    const wakeAt = this.#runtime.now() + Math.min(HOUR_MS, MINUTE_MS * 2 ** wakes);
    const update = expression`SET #wakeAt = ${wakeAt}, #wakes = ${wakes + 1}`;
    await succeeds(this.#table.update(batchKey(batchId), update, ITEM_EXISTS));
  }

  async remove({ batchId }: Batch): Promise<void> {
    await this.#table.delete(batchKey(batchId));
  }
}
