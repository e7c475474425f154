import { expression, type Key, Table } from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { SUPPRESSED, suppressionKey } from './layout.ts';

export interface Suppression {
  readonly address: string;
  readonly cause: 'bounce' | 'complaint';
  readonly at: number;
}

/** The addresses that get no more mail. They are compared without regard to case. */
export class Suppressions {
  readonly #table: Table;

  constructor(runtime: Runtime) {
    this.#table = new Table(runtime, 'outbox');
  }

  async add(suppression: Suppression): Promise<void> {
    await this.#table.put({ ...suppression, ...suppressionKey(suppression.address) });
  }

  /** Those of the addresses that are suppressed, in lower case. */
  async among(addresses: readonly string[]): Promise<Set<string>> {
    const keys = [...new Set(addresses.map((address) => address.toLowerCase()))].map(suppressionKey);
    return new Set((await this.#table.getMany<Key>(keys)).map(({ sk }) => sk));
  }

  list(after: string | undefined, limit: number): Promise<Suppression[]> {
    const all = expression`#pk = ${SUPPRESSED}`;
    return this.#table.list({ where: after ? expression`${all} AND #sk > ${after.toLowerCase()}` : all }, limit);
  }

  /** Whether there was one to lift. A condition could not say: after a lost reply it would fail on its own success. */
  async lift(address: string): Promise<boolean> {
    const key = suppressionKey(address);
    if (!(await this.#table.get(key))) return false;
    await this.#table.delete(key);
    return true;
  }
}
