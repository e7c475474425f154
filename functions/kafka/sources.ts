import { quote } from '../platform/http/errors.ts';
import type { Runtime } from '../platform/runtime.ts';
import type { Cluster } from './clusters/cluster.ts';
import { type ClusterStatus, StatusStore } from './clusters/status.ts';
import { isClusterId, listClusters } from './clusters/store.ts';

export type Source = 'admin' | 'prometheus' | 'cloudWatch';

/** Every series that Weir collects, as `scope:metric`, and what can supply it. */
export const SOURCES = {
  'kafka.group:consumer_lag': ['admin'],
  'kafka.group:consumer_lead': ['admin'],
  'kafka.group:consumption_diff': ['admin'],
  'kafka.group:max_latency': ['admin'],
  'kafka.group:avg_latency': ['admin'],
  'kafka.topic:bytes_in': ['prometheus', 'cloudWatch'],
  'kafka.topic:bytes_out': ['prometheus', 'cloudWatch'],
  'kafka.topic:production_requests': ['prometheus'],
  'kafka.topic:out_of_sync_replicas': ['admin'],
  'kafka.topic:under_replicated_topic_partitions': ['admin'],
  'kafka.broker:bytes_in': ['prometheus', 'cloudWatch'],
  'kafka.broker:bytes_out': ['prometheus', 'cloudWatch'],
  'kafka.broker:production_requests': ['prometheus'],
  'kafka.broker:production_latency': ['prometheus'],
  'kafka.broker:fetch_latency': ['prometheus'],
  'kafka.cluster:under_replicated_topic_partitions': ['admin'],
  'kafka.cluster:offline_topic_partitions': ['admin'],
  'kafka.cluster:active_controller_count': ['admin', 'prometheus'],
  'kafka.cluster:leader_elections': ['admin'],
  'kafka.cluster:unclean_elections': ['prometheus'],
  'kafka.cluster:zookeeper_status': ['prometheus', 'cloudWatch'],
  'kafka.cluster:zookeeper_expires': ['prometheus'],
  'kafka.cluster:cluster_down': ['admin'],
} as const satisfies Record<string, readonly Source[]>;

export type MetricName = keyof typeof SOURCES;

const MAX_WARNINGS = 5;

const isMetricName = (name: string): name is MetricName => Object.hasOwn(SOURCES, name);

/**
 * Says, for each of the clusters, why Weir will not collect the series there. Points can still be pushed, so these
 * are warnings, and a deployment that names no cluster at all gets none. Reading needs the grant
 * `clusters: ['Query', 'BatchGetItem']`.
 * @param clusterIds `*` stands for every cluster.
 */
export async function findSupplyWarnings(
  runtime: Runtime,
  { scope, metric }: { readonly scope: string; readonly metric: string },
  clusterIds: readonly string[],
): Promise<string[]> {
  const name = `${scope}:${metric}`;
  if (!isMetricName(name)) return [];
  const known = await listClusters(runtime);
  if (known.length === 0) return [];

  const ids = clusterIds.includes('*') ? known.map(({ id }) => id) : [...new Set(clusterIds)];
  const statuses = await new StatusStore(runtime).findAll(known.filter(({ id }) => ids.includes(id)));
  const warnings = ids.flatMap((id) => {
    const cluster = known.find((each) => each.id === id);
    const reason = cluster ? findGap(cluster, name, statuses.get(id)) : 'there is no such cluster';
    // Warnings travel in a header, which cannot carry all that a caller may have typed.
    const which = isClusterId(id) ? `the cluster ${quote(id)}` : 'a cluster that the trigger names';
    return reason ? [`Weir does not collect ${name} from ${which}: ${reason}.`] : [];
  });
  return warnings.slice(0, MAX_WARNINGS);
}

function findGap(cluster: Cluster, name: MetricName, status: ClusterStatus | undefined): string | undefined {
  const sources: readonly Source[] = SOURCES[name];
  if (!cluster.connected) return 'it has no bootstrapServers';
  if (sources.includes('admin')) return undefined;

  const source = sources.find((each) => each !== 'admin' && cluster[each]);
  if (!source) return `that needs ${sources.join(' or ')} in the cluster's definition`;
  if (source === 'cloudWatch' && name.startsWith('kafka.topic:') && !cluster.cloudWatch?.topics?.length) {
    return 'cloudWatch.topics names no topic';
  }
  const isLacking = status?.lacking.includes(name) && status.collectedAt >= cluster.updatedAt;
  return isLacking ? `${source === 'prometheus' ? 'its exporters do' : 'CloudWatch does'} not report it` : undefined;
}
