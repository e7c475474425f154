import type { VNode } from 'preact';
import { CLUSTERS, type ClusterSummary } from '../../api/clusters.ts';
import { path } from '../../api/paths.ts';
import { useGet } from '../../api/use-load.ts';
import { Badge, capitalize, Empty, Loaded, Section, Table, Time } from '../../components/index.ts';
import { REFRESH } from './refresh.ts';

interface Health {
  readonly status: 'ok' | 'degraded';
  readonly version: string;
  readonly checks: readonly { readonly name: string; readonly problems: readonly string[] }[];
}

export function WeirHealth(): VNode {
  const health = useGet<Health>('/weir/v1/health', REFRESH);
  return (
    <Section title="Health" actions={health.data && <span class="muted">Weir {health.data.version}</span>}>
      <Loaded from={health}>
        {({ checks }) => (
          <ul class="list">
            {checks.map(({ name, problems }) => (
              <li key={name}>
                <div class="heading">
                  <span>{capitalize(name.replaceAll('-', ' '))}</span>
                  {problems.length === 0 ? (
                    <Badge tone="good">OK</Badge>
                  ) : (
                    <Badge tone="warning">Needs attention</Badge>
                  )}
                </div>
                {problems.map((problem) => (
                  <small key={problem} class="muted">
                    {problem}
                  </small>
                ))}
              </li>
            ))}
          </ul>
        )}
      </Loaded>
    </Section>
  );
}

export function Clusters(): VNode {
  const empty = (
    <Empty title="No clusters">
      Add one under <a href="clusters">Clusters</a> to watch and configure it.
    </Empty>
  );
  return (
    <Section title="Clusters">
      <Loaded from={useGet<ClusterSummary[]>(CLUSTERS, REFRESH)} empty={empty}>
        {(clusters) => (
          <Table
            label="Clusters"
            rows={clusters}
            rowKey={({ id }) => id}
            pageSize={10}
            columns={[
              { title: 'Cluster', cell: ({ id }) => <a href={path`clusters/${id}`}>{id}</a> },
              { title: 'State', cell: (cluster) => <Reach {...cluster} /> },
              { title: 'Checked', optional: true, cell: ({ status }) => <Time at={status?.collectedAt} /> },
            ]}
          />
        )}
      </Loaded>
    </Section>
  );
}

function Reach({ connected, status }: ClusterSummary): VNode {
  if (!connected) return <Badge>Not connected</Badge>;
  if (!status) return <Badge tone="info">Not checked yet</Badge>;
  if (!status.reachable) return <Badge tone="bad">Unreachable</Badge>;
  return status.problems.length > 0 ? (
    <Badge tone="warning">Missing metrics</Badge>
  ) : (
    <Badge tone="good">Reachable</Badge>
  );
}
