import { randomUUID } from 'node:crypto';
import { backOff, inChunks } from '../../platform/async.ts';
import {
  ConditionFailedError,
  expression,
  ITEM_IS_NEW,
  type Key,
  MAX_TRANSACTION_WRITES,
  Table,
  transact,
  type Write,
} from '../../platform/dynamodb/index.ts';
import { HttpError } from '../../platform/http/errors.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { HIDDEN, keepIfHidden, UnreadableSecretError, vaultOf } from '../../vault/index.ts';
import type { Draft, Edit, Override } from './change.ts';
import { History } from './history.ts';
import { emptySet, type OverrideSet, secretsOf } from './override-set.ts';
import { contentOf, listSets, setIn, type SetItem } from './set-item.ts';

const WRITE_ATTEMPTS = 40;

/** A value that a caller asks for. Null deletes the override. */
export interface Wish {
  readonly name: string;
  readonly value: string | null;
  readonly isSecret: boolean;
}

export interface Prepared {
  /** One for each wish, whether or not it changes anything. */
  readonly edits: readonly Edit[];
  /** They put the new passwords in the vault. */
  readonly writes: readonly Write[];
}

/** Repeats `attempt`, which reads, decides and saves, until it is not overtaken by another writer. */
export async function untilSaved(attempt: () => Promise<boolean>): Promise<void> {
  for (let count = 0; count < WRITE_ATTEMPTS; count += 1) {
    if (await attempt()) return;
    await backOff(count);
  }
  throw new HttpError(409, 'Another change to this configuration is under way. Try again in a minute.');
}

/** Keeps sets of overrides, their passwords in the vault and their history, all in step. */
export class OverrideStore<State = undefined> {
  readonly history: History;
  readonly #runtime: Runtime;
  readonly #table: Table;

  constructor(runtime: Runtime) {
    this.history = new History(runtime);
    this.#runtime = runtime;
    this.#table = new Table(runtime, 'settings');
  }

  async read(key: Key): Promise<OverrideSet<State>> {
    const item = await this.#table.get<SetItem>(key);
    return item ? setIn(item) : emptySet(key);
  }

  list(partition: string): Promise<OverrideSet<State>[]> {
    return listSets(this.#table, partition);
  }

  /** The override's real value, if Weir has it. One that no longer decrypts must not stand in the way of a new one. */
  async reveal({ value, secret }: Override): Promise<string | undefined> {
    if (secret === undefined) return value === HIDDEN ? undefined : value;
    try {
      return await vaultOf(this.#runtime).read(secret);
    } catch (error) {
      if (error instanceof UnreadableSecretError) return undefined;
      throw error;
    }
  }

  /** Turns wishes into edits. A password that is given again, or as `[hidden]`, stays as it is. */
  async prepare(set: OverrideSet<State>, wishes: readonly Wish[]): Promise<Prepared> {
    const edits: Edit[] = [];
    const passwords = new Map<string, string>();
    for (const { name, value, isSecret } of wishes) {
      const stored = set.values.get(name);
      const before = stored ? { value: stored.value, secret: stored.secret } : null;
      if (value === null) edits.push({ name, before, after: null });
      else if (!isSecret) edits.push({ name, before, after: { value } });
      else if (await this.#keeps(name, value, before)) edits.push({ name, before, after: before });
      else {
        const secret = `override/${randomUUID()}`;
        passwords.set(secret, value);
        edits.push({ name, before, after: { value: HIDDEN, secret } });
      }
    }
    return { edits, writes: await vaultOf(this.#runtime).toPutAll(passwords) };
  }

  /**
   * Replaces `before`, unless another writer already has, and drops the passwords that nothing refers to any more.
   * @param change goes into the history, in the same transaction.
   */
  async save(
    before: OverrideSet<State>,
    after: OverrideSet<State>,
    { change, writes = [] }: { readonly change?: Draft; readonly writes?: readonly Write[] } = {},
  ): Promise<OverrideSet<State> | undefined> {
    const revision = randomUUID();
    const isUnchanged = before.revision === undefined ? ITEM_IS_NEW : expression`#revision = ${before.revision}`;
    const kept = secretsOf(after);
    const all = [
      this.#table.toPut({ ...before.key, revision, content: contentOf(after) }, isUnchanged),
      ...this.#toForget([...secretsOf(before)].filter((secret) => !kept.has(secret))),
      ...writes,
    ];
    const isSaved = change ? await this.history.append(change, all) : await this.#write(all, revision);
    return isSaved ? { ...after, revision } : undefined;
  }

  /** The history stays. */
  async discard(set: OverrideSet<State>): Promise<void> {
    const writes = [...this.#toForget([...secretsOf(set)]), this.#table.toDelete(set.key)];
    for (const chunk of inChunks(writes, MAX_TRANSACTION_WRITES)) await transact(this.#runtime, chunk);
  }

  async #write(writes: readonly Write[], revision: string): Promise<boolean> {
    try {
      await transact(this.#runtime, writes);
      return true;
    } catch (error) {
      if (!(error instanceof ConditionFailedError)) throw error;
      return error.current?.revision === revision;
    }
  }

  #toForget(secrets: readonly string[]): Write[] {
    return secrets.map((secret) => vaultOf(this.#runtime).toDelete(secret));
  }

  async #keeps(name: string, given: string, stored: Override | null): Promise<boolean> {
    if (keepIfHidden(name, given, stored?.value) === HIDDEN) return true;
    return stored?.secret !== undefined && (await this.reveal(stored)) === given;
  }
}
