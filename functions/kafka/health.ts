import type { HealthCheck } from '../platform/health.ts';
import { quote } from '../platform/http/errors.ts';
import { MINUTE_MS } from '../platform/time.ts';
import type { Cluster } from './clusters/cluster.ts';
import { type ClusterStatus, StatusStore } from './clusters/status.ts';
import { listClusters } from './clusters/store.ts';

const STALE_MINUTES = 5;

export const checkClusters: HealthCheck = async (runtime) => {
  const clusters = (await listClusters(runtime)).filter(({ connected }) => connected);
  const statuses = await new StatusStore(runtime).findAll(clusters);
  return clusters.flatMap((cluster) => findTrouble(cluster, statuses.get(cluster.id), runtime.now()) ?? []);
};

function findTrouble({ id, updatedAt }: Cluster, status: ClusterStatus | undefined, now: number): string | undefined {
  if (now - Math.max(updatedAt, status?.collectedAt ?? 0) > STALE_MINUTES * MINUTE_MS) {
    const advice = "See the Kafka worker's log, and its VPC endpoints.";
    return `Nothing has been collected from the cluster ${quote(id)} for over ${STALE_MINUTES} minutes. ${advice}`;
  }
  if (!status || status.problems.length === 0) return undefined;
  const causes = [...new Set(status.problems.map(({ cause }) => cause))].join(', ');
  const state = status.reachable ? 'is missing some metrics' : 'is unreachable';
  return `The cluster ${quote(id)} ${state} (${causes}). GET /weir/v1/clusters/${id} says more.`;
}
