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

  /** Oldest first. */
  async after(sequence: number, limit: number): Promise<Change[]> {
    return (await readLogAfter(this.#table, sequence, limit)).filter(isEntry).map(changeOf);
  }

  /** Newest first. */
  async before(sequence: number, limit: number): Promise<Change[]> {
    return (await readLogBefore(this.#table, sequence, limit)).map(changeOf);
  }
}
