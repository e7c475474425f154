import { expression, type Key, Table, type Write } from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { epochSeconds, timeOrderedId } from '../../platform/time.ts';
import { EVALUATIONS_KEPT_MS, RECORDS_KEPT_MS } from '../limits.ts';

export const JOB_STATUSES = ['SUCCESS', 'FAILURE', 'SKIPPED'] as const;

export interface JournalEntry {
  readonly at: number;
  readonly message: string;
  /** Of an evaluation. */
  readonly status?: (typeof JOB_STATUSES)[number];
  readonly tookMs?: number;
}

/** `history` has an entry for each evaluation; `audit` has one for each edit and each notification. */
type Book = 'history' | 'audit';

const KEPT_MS: Record<Book, number> = { history: EVALUATIONS_KEPT_MS, audit: RECORDS_KEPT_MS };

export class Journal {
  readonly #runtime: Runtime;
  readonly #table: Table;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#table = new Table(runtime, 'monitors');
  }

  toAdd(book: Book, alertId: number, entry: JournalEntry): Write {
    const key: Key = { pk: `${book}#${alertId}`, sk: timeOrderedId(entry.at) };
    return this.#table.toPut({ ...key, ...entry, expiresAt: epochSeconds(entry.at + KEPT_MS[book]) });
  }

  /** Newest first. */
  async *read(book: Book, alertId: number, pageSize?: number): AsyncGenerator<JournalEntry, void> {
    const where = expression`#pk = ${`${book}#${alertId}`}`;
    for await (const entry of this.#table.query<JournalEntry>({ where, descending: true, pageSize })) {
      if (entry.at + KEPT_MS[book] <= this.#runtime.now()) return;
      yield entry;
    }
  }
}
