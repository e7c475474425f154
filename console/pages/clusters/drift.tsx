import type { VNode } from 'preact';
import type { Difference } from '../../../functions/overrides/sync/drift.ts';
import { path } from '../../api/paths.ts';
import { useGet } from '../../api/use-load.ts';
import { Badge, Empty, Loaded, Notice, Table, type Tone } from '../../components/index.ts';
import { EntityLink, Value } from './value-table.tsx';

const STATES: Readonly<Record<Difference['state'], readonly [string, Tone]>> = {
  changed: ['Changed elsewhere', 'bad'],
  removed: ['Removed elsewhere', 'bad'],
  'topic-deleted': ['Topic deleted', 'bad'],
  refused: ['Refused', 'bad'],
  waiting: ['Waiting', 'warning'],
  unconfirmed: ['On its way', 'info'],
};

export function Drift({ cluster }: { cluster: string }): VNode {
  const drift = useGet<{ compared: boolean; differences: Difference[] }>(path`/weir/v1/configs/${cluster}/drift`);
  return (
    <Loaded from={drift}>
      {({ compared, differences }) => (
        <>
          {!compared && <Notice>There are no brokers to compare with. Changes wait until there are.</Notice>}
          {differences.length === 0 ? (
            <Empty title={compared ? 'No drift' : 'Nothing is waiting'}>
              An override is listed here when the brokers’ value differs from the one set through Weir.
            </Empty>
          ) : (
            <>
              <Differences cluster={cluster} differences={differences} compared={compared} />
              {compared && (
                <p class="muted">
                  Weir never undoes drift. To end it, set the value that you want, or remove the override.
                </p>
              )}
            </>
          )}
        </>
      )}
    </Loaded>
  );
}

function Differences({
  cluster,
  differences,
  compared,
}: {
  cluster: string;
  differences: readonly Difference[];
  compared: boolean;
}): VNode {
  return (
    <Table
      label="Drift"
      rows={differences}
      pageParam="page"
      rowKey={({ entityType, entityName, name }) => `${entityType} ${entityName} ${name}`}
      columns={[
        {
          title: 'Setting',
          cell: (difference) => (
            <>
              <EntityLink cluster={cluster} entity={difference} />
              <small class="mono">{difference.name}</small>
            </>
          ),
        },
        { title: 'In Weir', cell: ({ expected }) => <Value of={expected} /> },
        compared && { title: 'On the brokers', cell: ({ actual }) => <Value of={actual} /> },
        {
          title: 'State',
          cell: ({ state, reason }) => (
            <>
              <Badge tone={STATES[state][1]}>{STATES[state][0]}</Badge>
              <small class="muted">{reason}</small>
            </>
          ),
        },
      ]}
    />
  );
}
