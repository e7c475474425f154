import { type NewLead, publishLeads } from '../../digests/index.ts';
import { type Annotation, writeAnnotations } from '../../metrics/index.ts';
import { type Key, pack, type Packed, Table, unpack, type Write } from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { timeOrderedId } from '../../platform/time.ts';
import { entryKey } from './agenda.ts';

/** What an event causes in stores that cannot join its transaction. Both replace by ID, so repeating adds nothing. */
export interface Errand {
  readonly leads: readonly NewLead[];
  readonly annotations: readonly Annotation[];
}

interface ErrandItem extends Key {
  readonly errand: Packed<Errand>;
}

const keyOf = (id: string): Key => entryKey({ at: 0, kind: 'errand', id });

/** Errands wait in the agenda, so the minute tick runs those that a crash left behind. */
export class Errands {
  readonly #runtime: Runtime;
  readonly #table: Table;
  #written: string[] = [];

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#table = new Table(runtime, 'monitors');
  }

  toAdd(errand: Errand): Write[] {
    if (errand.leads.length + errand.annotations.length === 0) return [];
    const id = timeOrderedId(this.#runtime.now());
    this.#written.push(id);
    return [this.#table.toPut({ ...keyOf(id), errand: pack(errand) })];
  }

  /** Runs those that were added here and then committed. */
  runAdded(): Promise<void> {
    return this.run(this.#written.splice(0));
  }

  async run(ids: readonly string[]): Promise<void> {
    const items = await this.#table.getMany<ErrandItem>(ids.map(keyOf));
    if (items.length === 0) return;
    const errands = items.map(({ errand }) => unpack(errand));
    await writeAnnotations(
      this.#runtime,
      errands.flatMap(({ annotations }) => annotations),
    );
    await publishLeads(
      this.#runtime,
      errands.flatMap(({ leads }) => leads),
    );
    await this.#table.deleteMany(items);
  }
}
