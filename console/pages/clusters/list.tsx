import type { VNode } from 'preact';
import { CLUSTERS, type ClusterSummary } from '../../api/clusters.ts';
import { LIVE, useGet } from '../../api/use-load.ts';
import { useMay } from '../../app/session.ts';
import { Badge, count, Empty, LinkButton, Loaded, Page, Table, Time } from '../../components/index.ts';
import { hrefOf, NEW_CLUSTER } from './model.ts';

export function ClusterList(): VNode {
  const add = useMay('operator') && (
    <LinkButton kind="primary" href={NEW_CLUSTER}>
      Add a cluster
    </LinkButton>
  );
  const empty = (
    <Empty title="No clusters yet">
      Once an administrator adds a Kafka cluster, Weir collects its metrics each minute and can change its brokers’ and
      topics’ configuration.
    </Empty>
  );

  return (
    <Page title="Clusters" description="Kafka clusters, their metrics and their configuration." actions={add}>
      <Loaded from={useGet<ClusterSummary[]>(CLUSTERS, LIVE)} empty={empty}>
        {(clusters) => (
          <Table
            label="Clusters"
            rows={clusters}
            rowKey={({ id }) => id}
            columns={[
              { title: 'Cluster', cell: ({ id }) => <a href={hrefOf(id)}>{id}</a> },
              { title: 'State', cell: (cluster) => <ClusterState cluster={cluster} /> },
              {
                title: 'Bootstrap servers',
                optional: true,
                cell: ({ bootstrapServers }) => bootstrapServers.join(', ') || '–',
              },
              { title: 'Last collected', optional: true, cell: ({ status }) => <Time at={status?.collectedAt} /> },
            ]}
          />
        )}
      </Loaded>
    </Page>
  );
}

export function ClusterState({ cluster: { connected, status } }: { cluster: ClusterSummary }): VNode {
  if (!connected) return <Badge>Not connected</Badge>;
  if (!status) return <Badge tone="info">Not collected yet</Badge>;
  if (!status.reachable) return <Badge tone="bad">Unreachable</Badge>;
  if (status.problems.length > 0) return <Badge tone="warning">{count(status.problems.length, 'problem')}</Badge>;
  return <Badge tone="good">Reachable</Badge>;
}
