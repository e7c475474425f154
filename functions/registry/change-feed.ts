import { Table } from '../platform/dynamodb/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import type { Change } from './change.ts';
import { changeOf, isEntry, readLogAfter, readLogBefore } from './store/log.ts';

/** Reads the registry's history. A follower keeps the last sequence that it has dealt with. */
export class ChangeFeed {
  readonly #table: Table;

  constructor(runtime: Runtime) {
    this.#table = new Table(runtime, 'schemas');
  }

  /** Oldest first, with no gap. */
  async after(sequence: number, limit: number): Promise<Change[]> {
    const entries = (await readLogAfter(this.#table, sequence, limit)).filter(isEntry);
    // A query that races two writes can meet the later and miss the earlier. A follower must not step over it.
    return entries.filter((entry, i) => entry.sequence === sequence + 1 + i).map(changeOf);
  }

  async last(): Promise<Change | undefined> {
    const [last] = await this.before(Number.MAX_SAFE_INTEGER, 1);
    return last;
  }

  /** The sequence of the last change, or 0. */
  async head(): Promise<number> {
    return (await this.last())?.sequence ?? 0;
  }

  /** Newest first. */
  async before(sequence: number, limit: number): Promise<Change[]> {
    return (await readLogBefore(this.#table, sequence, limit)).map(changeOf);
  }
}
