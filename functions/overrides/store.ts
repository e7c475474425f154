import { type Draft, type OverrideSet, OverrideStore } from '../configs/index.ts';
import type { Cluster, ConfigResource } from '../kafka/index.ts';
import { expression, type Key, Table, type Write } from '../platform/dynamodb/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { entityOf, targetOf } from './entity.ts';

const ACCOUNTS = 'account';

/** A set's staged edits are on their way to the brokers, and may or may not have arrived. */
export interface Flight {
  /** Until then, its sender is taken to be at work. Afterwards anyone may finish it. */
  readonly leasedUntil: number;
  /** What to record once the brokers accept. Overrides that were waiting have been recorded already. */
  readonly change?: Draft;
}

/** How a set stands with the brokers. */
export interface Delivery {
  /** Names whose override, or its deletion, has not reached the brokers. */
  readonly waiting: readonly string[];
  /** Names for which the brokers hold an override of Weir's. */
  readonly sent: readonly string[];
  /** Why the brokers refused what is waiting. */
  readonly refusal?: string;
  readonly flight?: Flight;
}

export type EntitySet = OverrideSet<Delivery>;

/** What Weir knows of one incarnation of a cluster. It outlives the cluster, until its overrides are cleared away. */
export interface Account {
  readonly incarnation: string;
  /** Whether the brokers have ever answered. Until they do, overrides wait for them. */
  readonly hasAnswered?: boolean;
  /** How many sets have overrides. There is no count until the first is stored. */
  readonly entities?: number;
}

type Incarnation = Pick<Cluster, 'incarnation'>;

const partitionOf = ({ incarnation }: Incarnation): string => `overrides#${incarnation}`;
const accountKey = ({ incarnation }: Incarnation): Key => ({ pk: ACCOUNTS, sk: incarnation });

export const deliveryOf = ({ state }: EntitySet): Delivery => state ?? { waiting: [], sent: [] };

export function entityIn({ key }: EntitySet): ConfigResource {
  const [entityType, entityName] = key.sk.split('/');
  return entityOf({ entityType: entityType === 'topics' ? 'topics' : 'brokers', entityName: entityName || undefined });
}

export class EntityStore extends OverrideStore<Delivery> {
  readonly #table: Table;

  constructor(runtime: Runtime) {
    super(runtime);
    this.#table = new Table(runtime, 'settings');
  }

  setOf(cluster: Cluster, entity: ConfigResource): Promise<EntitySet> {
    const { entityType, entityName = '' } = targetOf(cluster, entity);
    return this.read({ pk: partitionOf(cluster), sk: `${entityType}/${entityName}` });
  }

  /** The cluster-wide default comes first, then the brokers, then the topics. */
  setsOf(cluster: Incarnation): Promise<EntitySet[]> {
    return this.list(partitionOf(cluster));
  }

  accountOf(cluster: Cluster): Promise<Account | undefined> {
    return this.#table.get(accountKey(cluster));
  }

  accounts(): Promise<Account[]> {
    return this.#table.list({ where: expression`#pk = ${ACCOUNTS}` });
  }

  async noteAnswer(cluster: Cluster): Promise<void> {
    const update = expression`SET #incarnation = ${cluster.incarnation}, #hasAnswered = ${true}`;
    await this.#table.update(accountKey(cluster), update);
  }

  /** Goes with each save of a set. */
  toCount(cluster: Cluster, before: EntitySet, after: EntitySet): Write {
    const gained = Math.sign(after.values.size) - Math.sign(before.values.size);
    const update = expression`SET #incarnation = ${cluster.incarnation} ADD #entities ${gained}`;
    return this.#table.toUpdate(accountKey(cluster), update);
  }

  /** Removes a deleted cluster's overrides and passwords. It can stop at any point, and be run again. */
  async close(account: Account, hasTime: () => boolean): Promise<void> {
    for (const set of await this.setsOf(account)) {
      if (!hasTime()) return;
      await this.discard(set);
    }
    await this.#table.delete(accountKey(account));
  }
}
