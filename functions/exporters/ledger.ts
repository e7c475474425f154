import { createHash } from 'node:crypto';
import { expression, type Key, succeeds, Table } from '../platform/dynamodb/index.ts';
import type { Runtime } from '../platform/runtime.ts';

export interface LedgerEntry {
  readonly subject: string;
  /** Its name at the destination. */
  readonly target: string;
  /** Set once it has been exported because another subject refers to it. */
  readonly isReferenced?: true;
  /** The highest version exported. Any above it at the destination is the destination's own. */
  readonly lastVersion?: number;
}

/** The subjects that one exporter has exported. It deletes nothing else at the destination. */
export class Ledger {
  readonly #table: Table;
  readonly #partition: string;

  constructor(runtime: Runtime, exporterId: string) {
    this.#table = new Table(runtime, 'exporters');
    this.#partition = `exported#${exporterId}`;
  }

  find(subject: string): Promise<LedgerEntry | undefined> {
    return this.#table.get(this.#keyOf(subject));
  }

  list(): Promise<(LedgerEntry & Key)[]> {
    return this.#table.list({ where: expression`#pk = ${this.#partition}` });
  }

  async record({ subject, target, isReferenced }: LedgerEntry, version: number): Promise<void> {
    const key = this.#keyOf(subject);
    const names = expression`SET #subject = ${subject}, #target = ${target}`;
    const entry = isReferenced ? expression`${names}, #isReferenced = ${true}` : names;
    const isLast = expression`attribute_not_exists(#lastVersion) OR #lastVersion <= ${version} OR #target <> ${target}`;
    if (await succeeds(this.#table.update(key, expression`${entry}, #lastVersion = ${version}`, isLast))) return;
    if (isReferenced) await this.#table.update(key, entry);
  }

  forget(subject: string): Promise<void> {
    return this.#table.delete(this.#keyOf(subject));
  }

  async clear(): Promise<void> {
    await this.#table.deleteMany(await this.list());
  }

  /** Hashed, because a subject's name can be longer than a key. */
  #keyOf(subject: string): Key {
    return { pk: this.#partition, sk: createHash('sha256').update(subject).digest('base64url') };
  }
}
