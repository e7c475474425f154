import { createHash } from 'node:crypto';
import { inChunks } from '../../platform/async.ts';
import { expression, type Key, pack, type Packed, Table, unpack } from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { MINUTE_MS } from '../../platform/time.ts';
import type { Cluster } from '../clusters/cluster.ts';
import { expiryAfter } from '../clusters/status.ts';

/** Growth over a longer gap would not describe the minute in which it is filed. */
const LONGEST_GAP_MS = 10 * MINUTE_MS;
const ENTRIES_PER_ITEM = 10_000;
const DIGEST_LENGTH = 10;

type Entry = [digest: string, value: number];
type Name = readonly (string | number)[];

/** Names are stored as short digests, since writes are billed by size and a topic's name may be long. */
const digestOf = (name: Name): string =>
  createHash('sha1').update(JSON.stringify(name)).digest('base64').slice(0, DIGEST_LENGTH);

/** The numbers that one collection leaves for the next. Those that it does not note again are forgotten. */
export class Memory {
  readonly #before: ReadonlyMap<string, number>;
  readonly #elapsedMs: number;
  readonly noted = new Map<string, number>();

  constructor(before: Iterable<Entry> = [], elapsedMs = 0) {
    this.#before = new Map(before);
    this.#elapsedMs = elapsedMs;
  }

  recall(name: Name): number | undefined {
    return this.#before.get(digestOf(name));
  }

  note(name: Name, value: number): void {
    this.noted.set(digestOf(name), value);
  }

  /** Notes the value, and gives how it differs from the last collection's. */
  change(name: Name, value: number): number | undefined {
    const digest = digestOf(name);
    const before = this.#before.get(digest);
    this.noted.set(digest, value);
    return before === undefined ? undefined : value - before;
  }

  /** As `change`, for a counter. One that fell was reset, so how far it rose is not known. */
  growth(name: Name, count: number): number | undefined {
    const change = this.change(name, count);
    return change !== undefined && change >= 0 ? change : undefined;
  }

  /** A counter's growth for each `unitMs`. */
  rate(name: Name, count: number, unitMs: number): number | undefined {
    const growth = this.growth(name, count);
    return growth === undefined ? undefined : (growth * unitMs) / this.#elapsedMs;
  }
}

interface MemoryItem extends Key {
  readonly takenAt: number;
  readonly entries: Packed<Entry[]>;
  readonly expiresAt: number;
}

/** Kept by the cluster's revision, since a changed cluster may name other brokers. */
export class MemoryStore {
  readonly #table: Table;
  readonly #pk: string;

  constructor(runtime: Runtime, { revision }: Cluster) {
    this.#table = new Table(runtime, 'clusters');
    this.#pk = `memory#${revision}`;
  }

  async load(now: number): Promise<Memory> {
    const items = await this.#table.list<MemoryItem>({ where: expression`#pk = ${this.#pk}` });
    const newest = Math.max(...items.map(({ takenAt }) => takenAt));
    if (newest >= now || now - newest > LONGEST_GAP_MS) return new Memory();
    const entries = items.filter(({ takenAt }) => takenAt === newest).flatMap((item) => unpack(item.entries));
    return new Memory(entries, now - newest);
  }

  async save({ noted }: Memory, takenAt: number): Promise<void> {
    const expiresAt = expiryAfter(takenAt);
    const parts = inChunks([...noted], ENTRIES_PER_ITEM);
    await this.#table.putMany(
      parts.map((part, i): MemoryItem => ({ pk: this.#pk, sk: `${i}`, takenAt, entries: pack(part), expiresAt })),
    );
  }
}
