import type { VNode } from 'preact';
import { isAnswering } from '../api/client.ts';
import { CLUSTERS, type ClusterSummary } from '../api/clusters.ts';
import { useGet } from '../api/use-load.ts';
import { useStore } from './store.ts';

const CHECK_MS = 30_000;
const CHECK_IN_OUTAGE_MS = 5000;

/** Stays on every page for as long as Weir or a cluster is unreachable. */
export function Banner(): VNode {
  const answering = useStore(isAnswering);
  const clusters = useGet<ClusterSummary[]>(CLUSTERS, { refreshMs: answering ? CHECK_MS : CHECK_IN_OUTAGE_MS });
  const down = clusters.data?.filter(({ status }) => status?.reachable === false) ?? [];

  return (
    <div class="banner" role="alert">
      {(!answering || clusters.error) && <p>Weir is unreachable. What you see may be out of date.</p>}
      {down.map(({ id }) => (
        <p key={id}>
          The cluster <a href={`clusters/${encodeURIComponent(id)}`}>{id}</a> is unreachable.
        </p>
      ))}
    </div>
  );
}
