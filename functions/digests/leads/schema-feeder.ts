import { expression, ITEM_IS_NEW, type Key, succeeds, Table } from '../../platform/dynamodb/index.ts';
import type { HealthCheck } from '../../platform/health.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { isoTime, MINUTE_MS } from '../../platform/time.ts';
import type { Invocation } from '../../platform/worker.ts';
import { ChangeFeed } from '../../registry/index.ts';
import { LeadStore } from './lead-store.ts';
import { leadsForChange } from './schema-lead.ts';

const CHANGES_PER_STEP = 45;
const TOLERATED_LAG_MS = 10 * MINUTE_MS;
const CURSOR_KEY: Key = { pk: 'cursor', sk: 'schemas' };

async function readCursor(table: Table): Promise<number> {
  return (await table.get<{ sequence: number }>(CURSOR_KEY))?.sequence ?? 0;
}

/** Follows the registry's history and publishes a lead for each change. */
export class SchemaFeeder {
  readonly #feed: ChangeFeed;
  readonly #leads: LeadStore;
  readonly #table: Table;
  /** The stored cursor is at least this, which spares an idle tick from reading it. */
  #lastKnown = 0;

  constructor(runtime: Runtime) {
    this.#feed = new ChangeFeed(runtime);
    this.#leads = new LeadStore(runtime);
    this.#table = new Table(runtime, 'leads');
  }

  /** Goes at least as far as `through`. Later changes have wake-ups of their own, and are cheaper taken together. */
  async catchUp({ hasTime, log }: Invocation, through = Infinity): Promise<void> {
    while (hasTime() && this.#lastKnown < through && (await this.#feed.after(this.#lastKnown, 1)).length > 0) {
      this.#lastKnown = await readCursor(this.#table);
      const changes = await this.#feed.after(this.#lastKnown, CHANGES_PER_STEP);
      const sequence = changes.at(-1)?.sequence;
      if (sequence === undefined) return;

      await this.#leads.publish(changes.flatMap(leadsForChange));
      const movesOn = expression`${ITEM_IS_NEW} OR #sequence < ${sequence}`;
      await succeeds(this.#table.put({ ...CURSOR_KEY, sequence }, movesOn));
      this.#lastKnown = sequence;
      log.info('changes became leads', { count: changes.length, sequence });
      if (changes.length < CHANGES_PER_STEP) return;
    }
  }
}

export const checkSchemaLeads: HealthCheck = async (runtime) => {
  const [next] = await new ChangeFeed(runtime).after(await readCursor(new Table(runtime, 'leads')), 1);
  const changedAt = next ? Date.parse(next.time) : Infinity;
  if (changedAt > runtime.now() - TOLERATED_LAG_MS) return [];
  return [`The registry's changes since ${isoTime(changedAt)} have not become leads. See the lead-feeder's log.`];
};
