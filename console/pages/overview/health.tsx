import type { VNode } from 'preact';
import { type ClusterSummary, CLUSTERS_PATH, type Health, HEALTH_PATH } from '../../api/health.ts';
import { path } from '../../api/paths.ts';
import { useGet } from '../../api/use-load.ts';
import { Badge, Empty, Loaded, Section, Table, Time } from '../../components/index.ts';
import { REFRESH } from './refresh.ts';

export function WeirHealth(): VNode {
  const health = useGet<Health>(HEALTH_PATH, REFRESH);
  return (
    <Section title="Health" actions={health.data && <span class="muted">Weir {health.data.version}</span>}>
      <Loaded from={health}>
        {({ checks }) => (
          <ul class="list">
            {checks.map(({ name, problems }) => (
              <li key={name}>
                <div class="heading">
                  <span>{name.charAt(0).toUpperCase() + name.slice(1).replaceAll('-', ' ')}</span>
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
      <Loaded from={useGet<ClusterSummary[]>(CLUSTERS_PATH, REFRESH)} empty={empty}>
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
