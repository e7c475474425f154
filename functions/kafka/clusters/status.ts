import { expression, ITEM_IS_NEW, type Key, succeeds, Table } from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { DAY_MS, epochSeconds } from '../../platform/time.ts';
import type { Finding } from '../protocol.ts';
import type { Cluster } from './cluster.ts';

/** How long what was collected outlives the last collection, as it does when the cluster is deleted. */
const KEPT_MS = 7 * DAY_MS;

export const expiryAfter = (time: number): number => epochSeconds(time + KEPT_MS);

/** How the last collection went. */
export interface ClusterStatus {
  readonly collectedAt: number;
  readonly reachable: boolean;
  readonly problems: readonly Finding[];
  /** The metrics, as `scope:metric`, that the exporters or CloudWatch lacked although they answered. */
  readonly lacking: readonly string[];
}

interface StatusItem extends Key {
  readonly clusterId: string;
  readonly status?: ClusterStatus;
}

const keyOf = ({ incarnation }: Cluster): Key => ({ pk: `collection#${incarnation}`, sk: 'status' });

export class StatusStore {
  readonly #table: Table;

  constructor(runtime: Runtime) {
    this.#table = new Table(runtime, 'clusters');
  }

  async find(cluster: Cluster): Promise<ClusterStatus | undefined> {
    return (await this.findAll([cluster])).get(cluster.id);
  }

  /** By ID, for those that are connected and have been collected from. */
  async findAll(clusters: readonly Cluster[]): Promise<Map<string, ClusterStatus>> {
    const items = await this.#table.getMany<StatusItem>(clusters.filter(({ connected }) => connected).map(keyOf));
    return new Map(items.flatMap(({ clusterId, status }) => (status ? [[clusterId, status]] : [])));
  }

  /**
   * Succeeds for only one of the invocations that ask for a minute, and gives it the status so far. `claimant` lets
   * that one's own write pass if the SDK repeats it.
   */
  async claim(cluster: Cluster, minute: number, claimant: string): Promise<{ before?: ClusterStatus } | undefined> {
    const update = expression`SET #minute = ${minute}, #claimant = ${claimant}, #clusterId = ${cluster.id},
      #expiresAt = ${expiryAfter(minute)}`;
    const isFree = expression`${ITEM_IS_NEW} OR #minute < ${minute} OR #claimant = ${claimant}`;
    const claiming = this.#table.update<StatusItem>(keyOf(cluster), update, isFree);
    return (await succeeds(claiming)) ? { before: (await claiming).status } : undefined;
  }

  /** Does nothing once a later minute has been claimed. */
  async save(cluster: Cluster, minute: number, status: ClusterStatus): Promise<void> {
    await succeeds(
      this.#table.update(keyOf(cluster), expression`SET #status = ${status}`, expression`#minute = ${minute}`),
    );
  }
}
