/**
 * Takes edits to the brokers. No transaction spans Kafka and DynamoDB, so the edits are first staged in the set, under
 * a lease that keeps other writers out. Whatever fails after that, someone finds them there and sends them again.
 */
import { type Draft, type Edit, withChange } from '../../configs/index.ts';
import { type Cluster, type ConfigAssignment, KafkaRefusedError, KafkaUnreachableError } from '../../kafka/index.ts';
import { backOff } from '../../platform/async.ts';
import type { Write } from '../../platform/dynamodb/index.ts';
import { HttpError } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { MINUTE_MS } from '../../platform/time.ts';
import type { Brokers } from '../brokers.ts';
import { OWN_SOURCE, valuesFrom } from '../entity.ts';
import { deliveryOf, entityIn, type EntitySet, type EntityStore } from '../store.ts';
import { isAsExpected } from './drift.ts';

/** Longer than a request and the worker's call together can take. */
const LEASE_MS = MINUTE_MS;
const LOOKS_FOR_EFFECT = 6;

export interface Parcel {
  readonly edits: readonly Edit[];
  readonly change?: Draft;
  /** They put the edits' passwords in the vault. */
  readonly writes?: readonly Write[];
}

export class Courier {
  readonly #runtime: Runtime;
  readonly #store: EntityStore;
  readonly #brokers: Brokers;

  constructor(runtime: Runtime, store: EntityStore, brokers: Brokers) {
    this.#runtime = runtime;
    this.#store = store;
    this.#brokers = brokers;
  }

  /** False, with nothing sent, if the set has changed since it was read. A refusal leaves no trace, and is thrown. */
  async send(cluster: Cluster, set: EntitySet, parcel: Parcel): Promise<boolean> {
    const staged = await this.#stage(cluster, set, parcel);
    if (!staged) return false;
    try {
      await this.#deliver(cluster, staged, { isFirstTry: true });
      return true;
    } catch (error) {
      if (error instanceof KafkaRefusedError || isUnsent(error)) throw error;
      await this.#release(staged).catch(() => undefined);
      const message =
        'The change is stored, but not confirmed: the brokers may or may not have it. Weir will finish it.';
      throw new HttpError(503, message, { cause: error });
    }
  }

  /** Sends the overrides that were stored while there were no brokers. Their refusal is kept in the set. */
  async sendWaiting(cluster: Cluster, set: EntitySet): Promise<void> {
    const edits = deliveryOf(set).waiting.map((name) => ({ name, before: null, after: set.values.get(name) ?? null }));
    const staged = await this.#stage(cluster, set, { edits });
    if (staged) await this.#deliver(cluster, staged, { isFirstTry: true }).catch(ignoreRefusal);
  }

  /** Finishes a flight that its sender has left. */
  async finishAbandoned(cluster: Cluster, set: EntitySet): Promise<void> {
    const { flight } = deliveryOf(set);
    if (!flight || flight.leasedUntil > this.#runtime.now()) return;
    if (!cluster.connected) return this.#settle(cluster, set, 'waiting');

    const staged = await this.#stage(cluster, set, { edits: set.staged, change: flight.change });
    if (!staged) return;
    await this.#deliver(cluster, staged, { isFirstTry: false })
      .catch(ignoreRefusal)
      .catch(async (error: unknown) => {
        await this.#release(staged);
        throw error;
      });
  }

  async valuesOf(edits: readonly Edit[]): Promise<ConfigAssignment[]> {
    const changes: ConfigAssignment[] = [];
    for (const { name, after } of edits) {
      const value = after && (await this.#store.reveal(after));
      // As final as a broker's refusal, and dealt with in the same way.
      if (value === undefined) {
        throw new KafkaRefusedError('INVALID_CONFIG', `The encoder secret does not decrypt ${name}. Set it again.`);
      }
      changes.push({ name, value });
    }
    return changes;
  }

  #stage(cluster: Cluster, set: EntitySet, { edits, change, writes = [] }: Parcel): Promise<EntitySet | undefined> {
    const flight = { leasedUntil: this.#runtime.now() + LEASE_MS, change };
    const staged = { ...set, staged: edits, state: { ...deliveryOf(set), flight } };
    return this.#store.save(set, staged, { writes: [...writes, this.#store.toCount(cluster, set, staged)] });
  }

  async #deliver(cluster: Cluster, set: EntitySet, { isFirstTry }: { isFirstTry: boolean }): Promise<void> {
    try {
      await this.#brokers.admin.alterConfigs(cluster.id, entityIn(set), await this.valuesOf(set.staged));
    } catch (error) {
      // After an earlier try, neither silence nor a refusal shows that the edits were never made.
      if (error instanceof KafkaRefusedError && !isFirstTry) {
        if (error.reason === 'UNKNOWN_BROKER') return this.#settle(cluster, set, 'waiting');
        const wouldShow = set.staged.some(({ before, after }) => before?.value !== after?.value);
        if (wouldShow && (await this.#isInEffect(cluster, set))) return this.#settle(cluster, set, 'sent');
      }
      if (error instanceof KafkaRefusedError) await this.#withdraw(set, error.message);
      else if (isFirstTry && isUnsent(error)) await this.#withdraw(set);
      throw error;
    }
    await this.#awaitEffect(cluster, set).catch(() => undefined);
    await this.#settle(cluster, set, 'sent');
  }

  /** Brokers learn of a change a moment after they accept it. Waiting lets the next read, or writer, see it. */
  async #awaitEffect(cluster: Cluster, set: EntitySet): Promise<void> {
    for (let look = 0; look < LOOKS_FOR_EFFECT && !(await this.#isInEffect(cluster, set)); look += 1) {
      await backOff(look + 3);
    }
  }

  async #isInEffect(cluster: Cluster, set: EntitySet): Promise<boolean> {
    const entity = entityIn(set);
    const names = set.staged.map(({ name }) => name);
    const [entries = []] = await this.#brokers.describe(cluster, [entity], names);
    const real = valuesFrom(entries, OWN_SOURCE[entity.type]);
    return set.staged.every(({ name, after }) => isAsExpected(entity, name, after, real.get(name)));
  }

  /** If the set has changed meanwhile, another has taken the flight over, and will settle it. */
  async #settle(cluster: Cluster, set: EntitySet, outcome: 'sent' | 'waiting'): Promise<void> {
    const { flight, waiting, sent, refusal } = deliveryOf(set);
    const names = set.staged.map(({ name }) => name);
    const others = (list: readonly string[]): string[] => list.filter((name) => !names.includes(name));
    const present = set.staged.flatMap(({ name, after }) => (after || outcome === 'waiting' ? name : []));
    const stillWaiting = outcome === 'waiting' ? [...others(waiting), ...names] : others(waiting);
    const state = {
      waiting: stillWaiting,
      sent: [...others(sent), ...present],
      refusal: stillWaiting.length > 0 ? refusal : undefined,
    };
    const change = flight?.change;
    const settled = { ...(change ? withChange(set, change, this.#runtime.now()) : set), staged: [], state };
    await this.#store.save(set, settled, { change, writes: [this.#store.toCount(cluster, set, settled)] });
  }

  async #withdraw(set: EntitySet, reason?: string): Promise<void> {
    const { flight, ...rest } = deliveryOf(set);
    const refusal = flight?.change ? rest.refusal : (reason ?? rest.refusal);
    await this.#store.save(set, { ...set, staged: [], state: { ...rest, refusal } });
  }

  /** Lets the next writer finish the flight without waiting for the lease to run out. */
  async #release(set: EntitySet): Promise<void> {
    const delivery = deliveryOf(set);
    await this.#store.save(set, { ...set, state: { ...delivery, flight: { ...delivery.flight, leasedUntil: 0 } } });
  }
}

const isUnsent = (error: unknown): boolean => error instanceof KafkaUnreachableError && !error.mayHaveApplied;

function ignoreRefusal(error: unknown): void {
  if (!(error instanceof KafkaRefusedError)) throw error;
}
