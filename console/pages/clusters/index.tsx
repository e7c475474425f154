import type { VNode } from 'preact';
import type { View } from '../../app/view.ts';
import { EditCluster, NewCluster } from './cluster-form.tsx';
import { ClusterPage } from './cluster-page.tsx';
import { Drift } from './drift.tsx';
import { History } from './history.tsx';
import { ClusterList } from './list.tsx';
import { Metrics } from './metrics.tsx';
import { type Cluster, NEW_CLUSTER } from './model.ts';
import { Overview } from './overview.tsx';
import { Values } from './values.tsx';

function tab(suffix: string, content: (cluster: Cluster) => VNode): View {
  return { path: `clusters/{id}${suffix}`, render: (id) => <ClusterPage id={id}>{content}</ClusterPage> };
}

export const views: readonly View[] = [
  { path: 'clusters', render: () => <ClusterList /> },
  { path: NEW_CLUSTER, needs: 'operator', render: () => <NewCluster /> },
  { path: 'clusters/{id}/edit', needs: 'operator', render: (id) => <EditCluster id={id} /> },
  tab('', (cluster) => <Overview cluster={cluster} />),
  tab('/metrics', ({ id }) => <Metrics cluster={id} />),
  tab('/brokers', ({ id }) => <Values cluster={id} family="brokers" />),
  tab('/topics', ({ id }) => <Values cluster={id} family="topics" />),
  tab('/drift', ({ id }) => <Drift cluster={id} />),
  tab('/history', ({ id }) => <History cluster={id} />),
];
