import { setImmediate as nextTurn } from 'node:timers/promises';
import { Mutex } from '../../platform/async.ts';
import type { Table } from '../../platform/dynamodb/index.ts';
import { type Blob, readBlobs, readJsonBlob } from './blobs.ts';
import type { Cache } from './cache.ts';
import { isEntry, type LogEntry, readLogAfter, readLogBefore, readMarkers, type UnfinishedMarker } from './log.ts';
import { isDeferrable, type Mutation, MutationSet } from './mutations.ts';
import { readSlices } from './read-slices.ts';
import { Slice } from './slice.ts';
import type { Needs } from './view.ts';

/** Further behind than this, starting afresh is cheaper than catching up. */
const MAX_CATCH_UP = 200;
/** An entry can be read a moment before the rest of its transaction, so the last few are replayed over every load. */
const RECENT_ENTRIES = 8;

/** The log ended at the head at some moment after this one. */
export interface Check {
  readonly tick: number;
  readonly elapsed: number;
}

/** An instance's partial copy of the table: rows are read when first needed, then kept current from the log. */
export class Replica {
  readonly cache: Cache;
  /** The last entry applied. Unknown until the first sync. */
  head: number | undefined;
  lastCheck: Check = { tick: 0, elapsed: -Infinity };

  readonly #table: Table;
  readonly #elapsed: () => number;
  readonly #oneSyncAtATime = new Mutex();
  #unsentSync: Promise<void> | undefined;
  #recent: MutationSet[] = [];
  /** The deferred mutations of entries whose rows may not show them yet. */
  #unfinished: MutationSet[] = [];
  /** For each load in flight, what must be replayed over the rows that it reads. */
  readonly #loads = new Set<MutationSet[]>();

  constructor(table: Table, cache: Cache, elapsed: () => number) {
    this.cache = cache;
    this.#table = table;
    this.#elapsed = elapsed;
  }

  /** Catches up with the log. Callers share a query as long as it has not been sent yet. */
  sync(): Promise<void> {
    return (this.#unsentSync ??= this.#oneSyncAtATime.run(async () => {
      // One turn lets the last query's answers go out, and another lets in every request that has come since.
      await nextTurn();
      await nextTurn();
      this.#unsentSync = undefined;
      const check = this.startCheck();
      await (this.head === undefined ? this.#startAfresh() : this.#catchUp(this.head));
      this.#passed(check);
    }));
  }

  startCheck(): Check {
    return { tick: this.cache.tick(), elapsed: this.#elapsed() };
  }

  async load({ selections, blobs, tasks }: Needs): Promise<void> {
    const replay = [...this.#unfinished, ...this.#recent];
    this.#loads.add(replay);
    try {
      const [slices] = await Promise.all([
        readSlices(this.#table, [...selections.values()], replay),
        readBlobs(this.#table, [...blobs]).then((found) => this.#remember(found)),
        ...tasks.map((task) => task()),
      ]);
      // The replica started afresh meanwhile, so what to replay is no longer known.
      if (!this.#loads.has(replay)) return;
      for (const slice of slices) {
        for (const mutations of replay) slice.replay(mutations);
        this.cache.addSlice(slice);
      }
    } finally {
      this.#loads.delete(replay);
    }
  }

  /** Takes in this instance's own commit, whose success also proves that it had seen every earlier one. */
  committed(mutations: MutationSet, { check, blobs, emptyPartitions, deferred }: OwnCommit): void {
    this.#remember(blobs);
    if (this.head === mutations.sequence - 1) {
      for (const pk of emptyPartitions) this.cache.addSlice(new Slice({ pk, sk: '', take: 'all' }, []), 0);
      this.#apply(mutations, deferred);
    }
    this.#passed(check);
  }

  async #catchUp(head: number): Promise<void> {
    const items = await readLogAfter(this.#table, head, MAX_CATCH_UP + 1);
    if (items.length > MAX_CATCH_UP) return this.#startAfresh();

    for (const entry of items.filter(isEntry)) {
      const mutations = await this.#mutationsOf(entry);
      if (this.head === entry.sequence - 1) this.#apply(mutations, 'blob' in entry);
    }
    const marked = new Set(items.filter((item) => !isEntry(item)).map(({ sequence }) => sequence));
    this.#unfinished = this.#unfinished.filter(({ sequence }) => sequence > head || marked.has(sequence));
  }

  async #startAfresh(): Promise<void> {
    const [last] = await readLogBefore(this.#table, Number.MAX_SAFE_INTEGER, 1);
    const head = last?.sequence ?? 0;
    const markers = (await readMarkers(this.#table)).filter(({ sequence }) => sequence < head);
    const unfinished = await Promise.all(markers.map((marker) => this.#mutationsOf(marker)));
    const newest = last && (await this.#mutationsOf(last));

    this.cache.forgetRows();
    this.#loads.clear();
    this.#recent = [];
    this.#unfinished = unfinished.map(deferredPartOf);
    this.head = head;
    if (newest) this.#apply(newest, 'blob' in last);
  }

  #apply(mutations: MutationSet, deferred: boolean): void {
    this.head = mutations.sequence;
    this.cache.apply(mutations);
    this.#recent = [...this.#recent, mutations].slice(-RECENT_ENTRIES);
    if (deferred) this.#unfinished.push(deferredPartOf(mutations));
    for (const replay of this.#loads) replay.push(mutations);
  }

  async #mutationsOf(item: LogEntry | UnfinishedMarker): Promise<MutationSet> {
    const stored =
      'blob' in item ? await readJsonBlob(this.#table, item.blob) : (JSON.parse(item.mutations) as unknown);
    return new MutationSet(item.sequence, stored as Mutation[]);
  }

  #remember(blobs: readonly Blob[]): void {
    for (const { digest, json } of blobs) this.cache.addValue(digest, JSON.parse(json), 2 * json.length);
  }

  #passed(check: Check): void {
    if (check.tick > this.lastCheck.tick) this.lastCheck = check;
  }
}

interface OwnCommit {
  readonly check: Check;
  readonly blobs: readonly Blob[];
  readonly emptyPartitions: readonly string[];
  readonly deferred: boolean;
}

/** An old entry's puts are left out: replayed, they could bring back rows that later entries removed. */
function deferredPartOf(mutations: MutationSet): MutationSet {
  return new MutationSet(mutations.sequence, mutations.all().filter(isDeferrable));
}
