import { Mutex } from '../../platform/async.ts';
import { expression, type Key, succeeds, Table } from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import type { Invocation } from '../../platform/worker.ts';
import type { NewLead } from './lead.ts';
import { publishLeads } from './own-leads.ts';

const CHANGES_PER_STEP = 45;

export interface FedChange {
  /** From 1, with no gap. */
  readonly sequence: number;
  readonly time: number;
  /** Their IDs follow from the change, so that telling of it twice adds no lead. */
  readonly leads: readonly NewLead[];
}

/** A log of changes, and the group of the leads that tell of them. */
export interface Feed {
  readonly group: string;
  /** Oldest first. */
  after(sequence: number, limit: number): Promise<FedChange[]>;
}

/** The last change that became leads. */
interface Cursor {
  readonly sequence: number;
  readonly time: number;
  /** How often the log's table has been restored to an earlier time, after which new changes reuse lost numbers. */
  readonly restores: number;
}

/** Release 0.1.0 keeps only the number, for `configs` as `id`. That is still written, for a rollback to find. */
type CursorItem = Partial<Cursor> & { readonly id?: number };

const isTold = (change: FedChange | undefined, { time }: Cursor): boolean =>
  change !== undefined && change.time <= time;

/** Follows a feed, and publishes the leads of each change once. */
export class Feeder {
  readonly #runtime: Runtime;
  readonly #feed: Feed;
  readonly #table: Table;
  readonly #key: Key;
  /** A burst of changes wakes a function once for each. Where those share an instance, the first does the work. */
  readonly #oneAtATime = new Mutex();
  /** The stored cursor is at least this, which spares an idle tick from reading it. */
  #lastKnown = 0;

  constructor(runtime: Runtime, feed: Feed) {
    this.#runtime = runtime;
    this.#feed = feed;
    this.#table = new Table(runtime, 'leads');
    this.#key = { pk: 'cursor', sk: feed.group };
  }

  /** Goes at least as far as `through`. Later changes have wake-ups of their own, and are cheaper taken together. */
  catchUp(invocation: Invocation, through = Infinity): Promise<void> {
    return this.#oneAtATime.run(() => this.#follow(invocation, through));
  }

  /** The oldest change that has not become leads. */
  async firstWaiting(): Promise<FedChange | undefined> {
    return this.#changeAt((await this.#readCursor()).sequence + 1);
  }

  async #follow({ hasTime, log }: Invocation, through: number): Promise<void> {
    while (hasTime() && this.#lastKnown < through && (await this.#changeAt(this.#lastKnown + 1))) {
      const cursor = await this.#readCursor();
      const changes = await this.#changesAfter(cursor);
      if (!changes) {
        await this.#rewind(cursor);
        continue;
      }
      const { sequence, restores } = cursor;
      this.#lastKnown = sequence;
      const last = changes.at(-1);
      if (!last) return;

      const suffix = restores === 0 ? '' : `:r${restores}`;
      const leads = changes.flatMap((change) => change.leads.map((lead) => ({ ...lead, id: `${lead.id}${suffix}` })));
      await publishLeads(this.#runtime, leads);
      await this.#store({ sequence: last.sequence, time: last.time, restores });
      this.#lastKnown = last.sequence;
      log.info('changes became leads', { count: changes.length, sequence: last.sequence });
      if (changes.length < CHANGES_PER_STEP) return;
    }
  }

  /** Gives nothing if the log has lost the cursor's own change, which the same read brings along. */
  async #changesAfter(cursor: Cursor): Promise<FedChange[] | undefined> {
    if (cursor.sequence === 0) return this.#feed.after(0, CHANGES_PER_STEP);
    const [own, ...later] = await this.#feed.after(cursor.sequence - 1, CHANGES_PER_STEP + 1);
    return isTold(own, cursor) ? later : undefined;
  }

  /** Moves the cursor back to the last change that a restore has kept. */
  async #rewind(cursor: Cursor): Promise<void> {
    let [kept, lost] = [0, cursor.sequence];
    while (lost - kept > 1) {
      const middle = Math.floor((kept + lost) / 2);
      if (isTold(await this.#changeAt(middle), cursor)) kept = middle;
      else lost = middle;
    }
    await this.#store({ ...cursor, sequence: kept, restores: cursor.restores + 1 });
  }

  async #changeAt(sequence: number): Promise<FedChange | undefined> {
    const [change] = await this.#feed.after(sequence - 1, 1);
    return change;
  }

  async #readCursor(): Promise<Cursor> {
    const item = (await this.#table.get<CursorItem>(this.#key)) ?? {};
    const { sequence = item.id ?? 0, time = Number.MAX_SAFE_INTEGER, restores = 0 } = item;
    return { sequence, time, restores };
  }

  async #store(cursor: Cursor): Promise<void> {
    const { sequence, restores } = cursor;
    const isFurther = expression`#restores < ${restores} OR (#restores = ${restores} AND #sequence < ${sequence})`;
    const condition = expression`attribute_not_exists(#restores) OR ${isFurther}`;
    await succeeds(this.#table.put({ ...this.#key, ...cursor, id: sequence }, condition));
  }
}
