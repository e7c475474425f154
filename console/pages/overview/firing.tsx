import type { VNode } from 'preact';
import { type Firing, useFiring } from '../../api/firing.ts';
import { Badge, Empty, formatNumber, Loaded, Section, Table, Time } from '../../components/index.ts';
import { REFRESH } from './refresh.ts';

export function FiringNow(): VNode {
  const empty = (
    <Empty title="Nothing is firing">
      Kafka triggers and metric alerts show here for as long as their condition holds.
    </Empty>
  );
  return (
    <Section title="Firing now">
      <Loaded from={useFiring(REFRESH)} empty={empty}>
        {(rows) => (
          <Table
            label="Firing"
            rows={rows}
            rowKey={({ triggerGuid, triggerId, series }) => `${triggerGuid ?? triggerId} ${series}`}
            pageSize={10}
            columns={[
              { title: 'Alert', cell: (firing) => <AlertName {...firing} /> },
              { title: 'State', cell: (firing) => <State {...firing} /> },
              { title: 'Series', optional: true, cell: ({ series }) => <code class="wrap">{series}</code> },
              { title: 'Value', kind: 'number', cell: ({ value }) => formatNumber(value) },
              { title: 'Since', optional: true, cell: ({ since }) => <Time at={since} /> },
            ]}
          />
        )}
      </Loaded>
    </Section>
  );
}

function AlertName({ alertId, name, triggerName }: Firing): VNode {
  return (
    <>
      <a href={alertId === undefined ? 'alerts/history' : `metric-alerts/${alertId}`}>{name}</a>
      {triggerName !== name && <small class="muted">{triggerName}</small>}
    </>
  );
}

function State({ status, silenced }: Firing): VNode {
  if (silenced) return <Badge>Silenced</Badge>;
  return status === 'firing' ? <Badge tone="bad">Firing</Badge> : <Badge tone="warning">No data</Badge>;
}
