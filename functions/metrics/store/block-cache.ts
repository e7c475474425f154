import { sortable, type Table } from '../../platform/dynamodb/index.ts';
import { Budget } from '../budget.ts';
import { covers, type TimeRange } from '../series.ts';
import { type Block, decodeBlock } from './block-codec.ts';
import { between, type BlockItem, cohortPartition, lastTimeOf, stampOf } from './layout.ts';
import type { Roster } from './shelf.ts';

/** About 100 MB. */
const MAX_POINTS_HELD = 3_000_000;
/** What a block takes in memory beside its points, in points. */
const BLOCK_OVERHEAD = 24;

export interface StoredBlock extends Block {
  readonly stamp: string;
  readonly lastTime: number;
  readonly writtenAt: number;
  readonly expiresAt: number;
}

interface Held {
  readonly lastTimes: TimeRange;
  readonly blocks: Promise<StoredBlock[]>;
  weight: number;
}

/** Reads cohorts' blocks, and holds the latest reads so that the other series of a cohort need no call. */
export class BlockCache {
  readonly #table: Table;
  readonly #held = new Map<string, Held>();
  #weight = 0;

  constructor(table: Table) {
    this.#table = table;
  }

  /** Every block that may have points in the range. */
  async read({ cohortId, frame }: Roster, range: TimeRange): Promise<StoredBlock[]> {
    const lastTimes = {
      start: Math.max(range.start, frame.start),
      end: Math.min(range.end + frame.spreadMs, frame.end),
    };
    const held = this.#held.get(cohortId);
    if (held && covers(held.lastTimes, lastTimes)) {
      // Another caller's read may have failed for its size, or by chance. Neither should fail this one.
      const blocks = await held.blocks.catch(() => undefined);
      if (!blocks) return this.read({ cohortId, frame }, range);
      return blocks.filter(({ lastTime }) => lastTimes.start <= lastTime && lastTime <= lastTimes.end);
    }

    const fresh: Held = { lastTimes, weight: 0, blocks: this.#fetch(cohortId, lastTimes) };
    this.#drop(cohortId);
    this.#held.set(cohortId, fresh);
    try {
      const blocks = await fresh.blocks;
      if (this.#held.get(cohortId) === fresh) this.#weigh(fresh, blocks);
      return blocks;
    } catch (error) {
      if (this.#held.get(cohortId) === fresh) this.#drop(cohortId);
      throw error;
    }
  }

  async #fetch(cohortId: string, { start, end }: TimeRange): Promise<StoredBlock[]> {
    const where = between(cohortPartition(cohortId), sortable(start), sortable(end));
    const budget = new Budget();
    const blocks: StoredBlock[] = [];
    for await (const item of this.#table.query<BlockItem>({ where })) {
      const { data, writtenAt, expiresAt } = item;
      const { slots, ends, times, values } = decodeBlock(data);
      budget.spend('items', 1);
      budget.spend('unpacked', times.length);
      blocks.push({
        slots,
        ends,
        times,
        values,
        writtenAt,
        expiresAt,
        stamp: stampOf(item),
        lastTime: lastTimeOf(item),
      });
    }
    return blocks;
  }

  #weigh(held: Held, blocks: readonly StoredBlock[]): void {
    held.weight = blocks.reduce((sum, { times }) => sum + times.length + BLOCK_OVERHEAD, 0);
    this.#weight += held.weight;
    for (const [oldest, other] of this.#held) {
      if (this.#weight <= MAX_POINTS_HELD || other === held) return;
      this.#drop(oldest);
    }
  }

  #drop(cohortId: string): void {
    this.#weight -= this.#held.get(cohortId)?.weight ?? 0;
    this.#held.delete(cohortId);
  }
}
