import { expression, type Key, Table } from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { epochSeconds } from '../../platform/time.ts';
import type { Silence } from '../engine/silence.ts';

const SILENCES = 'silences';
const keyOf = (id: string): Key => ({ pk: SILENCES, sk: id });

export class SilenceStore {
  readonly #runtime: Runtime;
  readonly #table: Table;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#table = new Table(runtime, 'monitors');
  }

  /** Those that have not ended, oldest first. */
  async list(): Promise<Silence[]> {
    const items = await this.#table.list<{ silence: Silence }>({ where: expression`#pk = ${SILENCES}` });
    return items.map(({ silence }) => silence).filter(({ endsAt }) => endsAt > this.#runtime.now());
  }

  async add(silence: Silence): Promise<void> {
    await this.#table.put({ ...keyOf(silence.id), silence, expiresAt: epochSeconds(silence.endsAt) });
  }

  async remove(id: string): Promise<void> {
    await this.#table.delete(keyOf(id));
  }
}
