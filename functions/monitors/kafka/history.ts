import { tagOf } from '../../metrics/index.ts';
import { groupBy } from '../../platform/collections.ts';
import {
  expression,
  type Key,
  type Packed,
  sortable,
  Table,
  unpack,
  type Write,
} from '../../platform/dynamodb/index.ts';
import { MAX_REPLY_BYTES } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { epochSeconds } from '../../platform/time.ts';
import type { Run } from '../engine/throttle.ts';
import { RECORDS_KEPT_MS } from '../limits.ts';
import { guidOf } from '../store/hashes.ts';
import { firstHalf, packWithin } from '../store/revision.ts';
import { type Action, componentIdOf, type KafkaEvent } from './model.ts';
import { showChannel } from './views.ts';

const HISTORY = 'kafka-history';
const RUNS_PER_PAGE = 200;
/** Leaves room for the escaping of an answer. */
const MOST_BYTES = MAX_REPLY_BYTES / 2;

interface RunRecord {
  readonly action: object;
  readonly firings: readonly KafkaEvent[];
  readonly overflow: number;
}

interface RunItem extends Key {
  readonly at: number;
  readonly run: Packed<RunRecord>;
}

/** One trigger's part in a run. Actions that ran at once for the same firings share an entry. */
export interface HistoryEntry {
  readonly guid: string;
  readonly timestamp: string;
  readonly monitoringTrigger: { readonly guid: string; readonly name: string };
  readonly triggers: readonly object[];
  readonly actions: object[];
  readonly overflow?: string;
}

export class History {
  readonly #runtime: Runtime;
  readonly #table: Table;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#table = new Table(runtime, 'monitors');
  }

  /** History lists firings, so a run with none leaves no record. */
  toAdd(action: Action, { events, overflow }: Run<KafkaEvent>, now: number): Write[] {
    const firings = events.filter(({ kind }) => kind === 'fired');
    return firings.slice(-1).map((last) => {
      const record: RunRecord = {
        action: { guid: action.guid, name: action.name, ...showChannel(action) },
        firings,
        overflow,
      };
      const run = packWithin(record, (large) => ({ ...large, firings: firstHalf(large.firings) }));
      const key = { pk: HISTORY, sk: `${sortable(now)}#${last.id}#${action.guid}` };
      return this.#table.toPut({ ...key, at: now, run, expiresAt: epochSeconds(now + RECORDS_KEPT_MS) });
    });
  }

  /** Newest first, from the time `newest` back. It stops early rather than exceed the size of an answer. */
  async read(limit: number, newest: number): Promise<HistoryEntry[]> {
    const oldest = Math.max(0, this.#runtime.now() - RECORDS_KEPT_MS);
    if (newest < oldest) return [];
    const where = expression`#pk = ${HISTORY} AND #sk BETWEEN ${sortable(oldest)} AND ${`${sortable(newest)}~`}`;
    const entries = new Map<string, HistoryEntry>();
    let bytes = 0;

    for await (const item of this.#table.query<RunItem>({ where, descending: true, pageSize: RUNS_PER_PAGE })) {
      for (const entry of entriesOf(item)) {
        const known = entries.get(entry.guid);
        bytes += Buffer.byteLength(JSON.stringify(known ? entry.actions : entry));
        if (known) known.actions.push(...entry.actions);
        else if (entries.size === limit || bytes > MOST_BYTES) return [...entries.values()];
        else entries.set(entry.guid, entry);
      }
    }
    return [...entries.values()];
  }
}

function entriesOf({ at, run }: RunItem): HistoryEntry[] {
  const { action, firings, overflow } = unpack(run);
  return [...groupBy(firings, ({ triggerGuid }) => triggerGuid)].map(([guid, own], index) => ({
    guid: guidOf(
      at,
      own.map(({ id }) => id),
    ),
    timestamp: `${at}`,
    monitoringTrigger: { guid, name: own[0].trigger.name },
    triggers: own.map(showFiring),
    actions: [action],
    overflow: index === 0 && overflow > 0 ? `${overflow}` : undefined,
  }));
}

function showFiring({ trigger, tags, window, value }: KafkaEvent): object {
  // Brokers are numbered within their cluster, and a trigger can watch several clusters.
  const clusterId = trigger.component === 'broker' ? tagOf(tags, 'cluster') : undefined;
  return {
    window: `${window}`,
    hasError: false,
    component: { componentId: componentIdOf(trigger.component, tags), clusterId },
    longValue: `${BigInt(Math.round(value))}`,
    doubleValue: Number.isInteger(value) ? undefined : value,
  };
}
