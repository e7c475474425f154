import { expression, type Key, succeeds, Table, type Write } from '../platform/dynamodb/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import type { Sealed } from './cipher.ts';

const PARTITION = 'value';

const keyOf = (name: string): Key => ({ pk: PARTITION, sk: name });

export class SealedStore {
  readonly #table: Table;

  constructor(runtime: Runtime) {
    this.#table = new Table(runtime, 'vault');
  }

  get(name: string): Promise<Sealed | undefined> {
    return this.#table.get(keyOf(name));
  }

  async *all(): AsyncGenerator<[name: string, sealed: Sealed], void> {
    for await (const item of this.#table.query<Key & Sealed>({ where: expression`#pk = ${PARTITION}` })) {
      yield [item.sk, item];
    }
  }

  toPut(name: string, sealed: Sealed): Write {
    return this.#table.toPut({ ...keyOf(name), ...sealed });
  }

  toDelete(name: string): Write {
    return this.#table.toDelete(keyOf(name));
  }

  /** Does nothing if the value's owner has changed or deleted it since `before` was read. */
  replace(name: string, before: Sealed, after: Sealed): Promise<boolean> {
    return succeeds(this.#table.put({ ...keyOf(name), ...after }, expression`#nonce = ${before.nonce}`));
  }
}
