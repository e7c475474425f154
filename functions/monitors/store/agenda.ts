import { expression, type Key, sortable, Table, type Write } from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';

/** Kafka triggers have a page of their own, since it is read whenever data arrives. */
const PAGES = { alert: 'scheduled', errand: 'scheduled', trigger: 'kafka', action: 'kafka', events: 'kafka' } as const;

/**
 * Something to look at once its time has come. The time may be early but never late, so an entry need not move each
 * time its owner's deadline does.
 */
export interface Entry {
  readonly at: number;
  readonly kind: keyof typeof PAGES;
  readonly id: string;
}

export function entryKey({ at, kind, id }: Entry): Key {
  return { pk: `agenda#${PAGES[kind]}`, sk: `${sortable(at)}#${kind}#${id}` };
}

/** The index of due times. An entry is written in the transaction that sets the time, so none is ever lost. */
export class Agenda {
  readonly #table: Table;

  constructor(runtime: Runtime) {
    this.#table = new Table(runtime, 'monitors');
  }

  /** Oldest first. */
  async dueBy(page: (typeof PAGES)[Entry['kind']], time: number): Promise<Entry[]> {
    const where = expression`#pk = ${`agenda#${page}`} AND #sk < ${sortable(time + 1)}`;
    return (await this.#table.list<Key>({ where })).map(({ sk }) => {
      const [at, kind, id = ''] = sk.split('#');
      return { at: Number(at), kind: kind as Entry['kind'], id };
    });
  }

  /** Replaces the entries at the times `from` with one at `to`. An absent time stands for no entry. */
  toMove(kind: Entry['kind'], id: string, from: readonly (number | undefined)[], to: number | undefined): Write[] {
    const stale = [...new Set(from)].filter((at) => at !== undefined).filter((at) => at !== to);
    const removals = stale.map((at) => this.#table.toDelete(entryKey({ at, kind, id })));
    return to === undefined || from.includes(to)
      ? removals
      : [...removals, this.#table.toPut(entryKey({ at: to, kind, id }))];
  }
}
