import type { ClusterDefinition } from '../../../functions/kafka/clusters/cluster.ts';
import { CLUSTERS, type ClusterSummary } from '../../api/clusters.ts';
import { path, withQuery } from '../../api/paths.ts';
import type { Crumb } from '../../components/index.ts';

export const LIST_CRUMB: Crumb = { label: 'Clusters', href: 'clusters' };
/** No cluster's ID has a plus. */
export const NEW_CLUSTER = 'clusters/+new';

export interface Cluster extends ClusterSummary, ClusterDefinition {
  readonly updatedAt: string;
  readonly updatedBy: string;
}

export type Family = 'brokers' | 'topics';

/** Brokers with no name are the cluster-wide default. */
export interface Entity {
  readonly entityType: string;
  readonly entityName: string | null;
}

export const hrefOf = (id: string): string => path`clusters/${id}`;
export const apiPathOf = (id: string): string => CLUSTERS + path`/${id}`;

export function describeEntity({ entityType, entityName }: Entity): string {
  if (entityName === null) return 'All brokers';
  return `${entityType === 'topics' ? 'Topic' : 'Broker'} ${entityName}`;
}

export function entityHref(cluster: string, { entityType, entityName }: Entity): string {
  return withQuery(`${hrefOf(cluster)}/${entityType}`, { name: entityName });
}

export function configsPath(cluster: string, { entityType, entityName }: Entity): string {
  if (entityName === null) return path`/v3/clusters/${cluster}/broker-configs`;
  return path`/v3/clusters/${cluster}/${entityType}/${entityName}/configs`;
}
