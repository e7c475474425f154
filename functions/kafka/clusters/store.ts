import {
  expression,
  type Expression,
  ITEM_IS_NEW,
  type Key,
  Table,
  type Write,
} from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import type { Cluster } from './cluster.ts';

const PARTITION = 'cluster';
const CLUSTER_ID = /^[\w-][\w.-]{0,99}$/;

interface ClusterItem extends Key {
  readonly revision: string;
  /** As JSON, in which a name such as `__proto__` is an ordinary one. */
  readonly cluster: string;
}

const keyOf = (id: string): Key => ({ pk: PARTITION, sk: id });
const clusterIn = (item: ClusterItem): Cluster => JSON.parse(item.cluster) as Cluster;
const isStill = (before: Cluster | undefined): Expression =>
  before ? expression`#revision = ${before.revision}` : ITEM_IS_NEW;

export const isClusterId = (text: string): boolean => CLUSTER_ID.test(text);

/** Each write holds only if the cluster is still as it was read. */
export class ClusterStore {
  readonly #table: Table;

  constructor(runtime: Runtime) {
    this.#table = new Table(runtime, 'clusters');
  }

  async find(id: string): Promise<Cluster | undefined> {
    const item = isClusterId(id) ? await this.#table.get<ClusterItem>(keyOf(id)) : undefined;
    return item && clusterIn(item);
  }

  async list(): Promise<Cluster[]> {
    return (await this.#table.list<ClusterItem>({ where: expression`#pk = ${PARTITION}` })).map(clusterIn);
  }

  toPut(cluster: Cluster, before: Cluster | undefined): Write {
    const item: ClusterItem = { ...keyOf(cluster.id), revision: cluster.revision, cluster: JSON.stringify(cluster) };
    return this.#table.toPut(item, isStill(before));
  }

  toDelete(cluster: Cluster): Write {
    return this.#table.toDelete(keyOf(cluster.id), isStill(cluster));
  }
}

export function findCluster(runtime: Runtime, id: string): Promise<Cluster | undefined> {
  return new ClusterStore(runtime).find(id);
}

/** In the order of their IDs. */
export function listClusters(runtime: Runtime): Promise<Cluster[]> {
  return new ClusterStore(runtime).list();
}
