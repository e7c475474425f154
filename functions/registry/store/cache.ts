import type { MutationSet, Row } from './mutations.ts';
import type { Selection, Slice } from './slice.ts';

/** Rough sizes, on the high side. */
const ENTRY_BYTES = 400;
const ROW_BYTES = 700;

interface Entry<Value> {
  readonly value: Value;
  readonly bytes: number;
  /** Both in ticks. */
  readonly loadedAt: number;
  usedAt: number;
}

/** Slices by sort key for single rows, and by prefix for ranges. */
class Partition {
  readonly singles = new Map<string, Entry<Slice>>();
  readonly ranges = new Map<string, Entry<Slice>>();

  *containing(sk: string): Generator<Entry<Slice>> {
    const probing = sk.length < this.ranges.size;
    const prefixes = probing ? Array.from({ length: sk.length + 1 }, (_, n) => sk.slice(0, n)) : this.ranges.keys();
    for (const prefix of prefixes) {
      const range = sk.startsWith(prefix) && this.ranges.get(prefix);
      if (range) yield range;
    }
  }
}

/** The rows and the immutable values that an instance has in memory, least recently used out first. */
export class Cache {
  readonly #partitions = new Map<string, Partition>();
  readonly #values = new Map<string, Entry<unknown>>();
  readonly #holds = new Set<number>();
  #ticks = 0;
  readonly #budgetBytes: number;
  #bytesUntilReview: number;

  constructor(budgetBytes: number) {
    this.#budgetBytes = budgetBytes;
    this.#bytesUntilReview = budgetBytes;
  }

  /** A number higher than any given before: it orders events within this process. */
  tick(): number {
    return (this.#ticks += 1);
  }

  /** Nothing that is used while `work` runs is evicted, so a request never chases its own tail. */
  async holding<Result>(work: (startedAt: number) => Promise<Result>): Promise<Result> {
    const startedAt = this.tick();
    this.#holds.add(startedAt);
    try {
      return await work(startedAt);
    } finally {
      this.#holds.delete(startedAt);
      if (this.#bytesUntilReview < 0) this.#evict();
    }
  }

  rows(selection: Selection): { rows: readonly Row[]; loadedAt: number } | undefined {
    const partition = this.#partitions.get(selection.pk);
    const single = selection.take === 'one' && partition?.singles.get(selection.sk);
    for (const entry of single ? [single] : (partition?.containing(selection.sk) ?? [])) {
      const rows = entry.value.answer(selection);
      if (!rows) continue;
      entry.usedAt = this.#ticks;
      return { rows, loadedAt: entry.loadedAt };
    }
    return undefined;
  }

  /** `loadedAt` is 0 for a slice that came from the log and so needs no checking against it. */
  addSlice(slice: Slice, loadedAt = this.tick()): void {
    const { pk, sk, take } = slice.selection;
    const partition = this.#partitions.get(pk) ?? new Partition();
    this.#partitions.set(pk, partition);
    (take === 'one' ? partition.singles : partition.ranges).set(sk, this.#entry(slice, 0, loadedAt));
    this.#bytesUntilReview -= slice.size * ROW_BYTES;
  }

  apply(mutations: MutationSet): void {
    for (const mutation of mutations.all()) {
      const partition = this.#partitions.get(mutation.pk);
      if (!partition) continue;
      partition.singles.get(mutation.sk)?.value.apply(mutation, mutations.sequence);
      for (const range of partition.containing(mutation.sk)) range.value.apply(mutation, mutations.sequence);
      this.#bytesUntilReview -= ROW_BYTES;
    }
  }

  forgetRows(): void {
    this.#partitions.clear();
  }

  /** Eviction waits for requests to end, so one request that wants more than the budget must do without. */
  get isOverdrawn(): boolean {
    return this.#bytesUntilReview < -this.#budgetBytes;
  }

  value(key: string): unknown {
    const entry = this.#values.get(key);
    if (entry) entry.usedAt = this.#ticks;
    return entry?.value;
  }

  addValue(key: string, value: unknown, bytes: number): void {
    this.#values.set(key, this.#entry(value, bytes, 0));
  }

  #entry<Value>(value: Value, bytes: number, loadedAt: number): Entry<Value> {
    this.#bytesUntilReview -= ENTRY_BYTES + bytes;
    return { value, bytes: ENTRY_BYTES + bytes, loadedAt, usedAt: this.#ticks };
  }

  /** Keeps the most recently used half of the budget, and whatever a running request has used. */
  #evict(): void {
    const slices = [...this.#partitions.values()].flatMap(({ singles, ranges }) => [singles, ranges]);
    const residents = [
      ...slices.flatMap((home) => [...home].map(([key, it]) => ({ home, key, it, rows: it.value.size }))),
      ...[...this.#values].map(([key, it]) => ({ home: this.#values, key, it, rows: 0 })),
    ].sort((a, b) => b.it.usedAt - a.it.usedAt);

    const [oldestHold = Infinity] = this.#holds;
    let kept = 0;
    for (const { home, key, it, rows } of residents) {
      if (kept < this.#budgetBytes / 2 || it.usedAt >= oldestHold) kept += it.bytes + rows * ROW_BYTES;
      else home.delete(key);
    }
    for (const [pk, { singles, ranges }] of this.#partitions) {
      if (singles.size + ranges.size === 0) this.#partitions.delete(pk);
    }
    this.#bytesUntilReview = Math.max(this.#budgetBytes - kept, this.#budgetBytes / 8);
  }
}
