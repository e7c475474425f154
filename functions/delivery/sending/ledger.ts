import { backOff, mapConcurrently } from '../../platform/async.ts';
import {
  ConditionFailedError,
  expression,
  ITEM_EXISTS,
  MAX_TRANSACTION_WRITES,
  Table,
  transact,
  type Write,
} from '../../platform/dynamodb/index.ts';
import type { Logger } from '../../platform/log.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { epochSeconds, isoTime } from '../../platform/time.ts';
import { vaultOf } from '../../vault/index.ts';
import { isSecretDestination } from '../destination.ts';
import type { Message } from '../message.ts';
import {
  DELIVERY_RETENTION_MS,
  deliveryKey,
  type LaneName,
  secretNameOf,
  TOTALS,
  waitingKey,
} from '../outbox/layout.ts';
import type { Lease } from './lease.ts';
import { afterAttempt, type Settlement } from './retry.ts';
import { Threads } from './threads.ts';

const RECORD_ATTEMPTS = 3;
const READS_IN_FLIGHT = 16;
/** A transaction holds 4 MB, and a message that moves is in it twice. */
const MAX_CONTENT_BYTES_PER_TRANSACTION = 1_500_000;
/** A few refusals for speed are routine. More than these count as failures, and so sound the alarm. */
const ROUTINE_THROTTLES = 3;

/** Writes that must happen together. */
interface Change {
  readonly writes: readonly Write[];
  readonly settlement?: Settlement;
}

/** Every write that a lane's sender makes to its messages. Its calls must not overlap. */
export class Ledger {
  readonly #runtime: Runtime;
  readonly #log: Logger;
  readonly #lane: LaneName;
  readonly #lease: Lease;
  readonly #table: Table;
  readonly #threads: Threads;

  constructor(runtime: Runtime, log: Logger, lane: LaneName, lease: Lease) {
    this.#runtime = runtime;
    this.#log = log;
    this.#lane = lane;
    this.#lease = lease;
    this.#table = new Table(runtime, 'outbox');
    this.#threads = new Threads(runtime);
  }

  /** Gives those of the due messages that may be sent, and takes the others out of the lane. */
  async admit(due: readonly Message[]): Promise<Message[]> {
    const removals = await mapConcurrently(due, READS_IN_FLIGHT, (message) => this.#toTurnAway(message));
    await this.#apply(removals.flatMap((writes) => (writes ? [{ writes }] : [])));
    const admitted = due.filter((_, i) => !removals[i]);
    const sent = admitted.filter(({ id }) => this.#lease.unrecorded.has(id));
    await this.record(sent.map((message) => afterAttempt(message, { result: 'sent' }, this.#runtime.now())));
    return admitted.filter((message) => !sent.includes(message));
  }

  /** If this fails, the messages that were sent are recorded when they are next admitted, and not sent again. */
  async record(settlements: readonly Settlement[]): Promise<void> {
    const sent = settlements.filter(({ state }) => state === 'sent').map(({ before }) => before.id);
    for (const id of sent) this.#lease.unrecorded.add(id);
    await this.#settle(settlements);
    for (const id of sent) this.#lease.unrecorded.delete(id);
  }

  async #settle(settlements: readonly Settlement[]): Promise<void> {
    // Two of one thread, which an operator's retry can bring about, would both write to the thread's items.
    const byThread = new Map(settlements.map((each) => [each.before.place?.thread ?? each.before.id, each]));
    const together = new Set(byThread.values());
    const changes = await mapConcurrently([...together], READS_IN_FLIGHT, async (settlement) => ({
      settlement,
      writes: await insist(() => this.#toSettle(settlement)),
    }));
    await this.#apply(changes);
    if (together.size < settlements.length) await this.#settle(settlements.filter((each) => !together.has(each)));
  }

  async #toTurnAway(message: Message): Promise<Write[] | undefined> {
    const { state, place } = message;
    // A failed message falls due when its time for a retry is over.
    if (state === 'failed') return [this.#toRemove(message), ...this.#toForgetSecret(message)];
    if (!place || !(await this.#threads.mustWait(place))) return undefined;
    return [this.#toRemove(message), this.#threads.toHoldBack(message, place)];
  }

  async #toSettle({ before, after, state }: Settlement): Promise<Write[]> {
    const now = this.#runtime.now();
    const { content, ...delivery } = { ...after, state, updatedAt: now };
    const { id, place, receipt } = delivery;
    const writes = [this.#toRemove(before)];

    if (state === 'retrying' || state === 'failed') {
      writes.push(this.#table.toPut({ ...delivery, content, ...waitingKey(delivery) }));
    } else {
      const expiresAt = epochSeconds(now + DELIVERY_RETENTION_MS);
      writes.push(this.#table.toPut({ ...delivery, ...deliveryKey(id), expiresAt }), ...this.#toForgetSecret(after));
    }
    if (place && state !== 'retrying') writes.push(...(await this.#threads.toLeave(place)));
    if (place && state === 'sent') writes.push(this.#threads.toMarkSent(place, now));
    if (receipt && state === 'sent') {
      const table = new Table(this.#runtime, receipt.table);
      writes.push(table.toUpdate(receipt, expression`SET #deliveredAt = ${isoTime(now)}`));
    }
    return writes;
  }

  #toRemove(message: Message): Write {
    return this.#table.toDelete(waitingKey(message), ITEM_EXISTS);
  }

  #toForgetSecret({ channel, id }: Message): Write[] {
    return isSecretDestination(channel) ? [vaultOf(this.#runtime).toDelete(secretNameOf(id))] : [];
  }

  #toCount(settlements: readonly Settlement[]): Write[] {
    const failed = settlements.filter(({ state }) => state === 'failed').length;
    const attempts = failed + settlements.filter(({ state }) => state === 'retrying').length;
    const add = expression`ADD #failed ${failed}, #failedAttempts ${attempts}`;
    return attempts === 0 ? [] : [this.#table.toUpdate({ pk: TOTALS, sk: this.#lane }, add)];
  }

  async #apply(changes: readonly Change[]): Promise<void> {
    for (const batch of inTransactions(changes)) {
      const settlements = batch.flatMap(({ settlement }) => settlement ?? []);
      await insist(() => this.#commit([...batch.flatMap(({ writes }) => writes), ...this.#toCount(settlements)]));
      for (const settlement of settlements) this.#report(settlement);
    }
  }

  async #commit(writes: readonly Write[]): Promise<void> {
    try {
      await transact(this.#runtime, [this.#lease.toCheck(), ...writes]);
    } catch (error) {
      if (!(error instanceof ConditionFailedError)) throw error;
      if (error.index === 0) throw new Error('Another sender has taken over the outbox', { cause: error });
      // A message has left the lane already, as it has when an earlier try worked and its reply was lost.
    }
  }

  /** The alarm on unsent messages counts `message retrying` and `message failed`. */
  #report({ after: { id, channel, kind, attempts, attemptCount }, state, throttled }: Settlement): void {
    const fields = { id, channel, kind, code: attempts.at(-1)?.failure?.code };
    const isRoutine = throttled && attemptCount <= ROUTINE_THROTTLES;
    const level = state === 'retrying' || state === 'failed' ? 'warn' : 'info';
    this.#log[level](isRoutine ? 'message throttled' : `message ${state}`, fields);
  }
}

/** Tries again, because a message that was sent and not recorded is sent again. */
async function insist<Result>(call: () => Promise<Result>): Promise<Result> {
  for (let attempt = 1; attempt < RECORD_ATTEMPTS; attempt += 1) {
    try {
      return await call();
    } catch {
      await backOff(attempt);
    }
  }
  return call();
}

/** Leaves room in each for the check of the lease and for the totals. */
function* inTransactions(changes: readonly Change[]): Generator<Change[], void> {
  let batch: Change[] = [];
  let [count, bytes] = [0, 0];
  for (const change of changes) {
    const size = change.writes.reduce(
      (sum, { Put }) => sum + (Put?.Item?.content?.B?.length ?? 0),
      change.settlement?.before.content.length ?? 0,
    );
    [count, bytes] = [count + change.writes.length, bytes + size];
    if (count > MAX_TRANSACTION_WRITES - 2 || bytes > MAX_CONTENT_BYTES_PER_TRANSACTION) {
      yield batch;
      [batch, count, bytes] = [[], change.writes.length, size];
    }
    batch.push(change);
  }
  if (batch.length > 0) yield batch;
}
