import type { VNode } from 'preact';
import { useFiring } from '../../api/firing.ts';
import { path } from '../../api/paths.ts';
import { useGet } from '../../api/use-load.ts';
import { useQueryParam } from '../../app/location.ts';
import { useMay } from '../../app/session.ts';
import { Badge, DeleteButton, Empty, LinkButton, Loaded, SearchBox, Table } from '../../components/index.ts';
import { Frame } from './frame.tsx';
import {
  type Action,
  ACTIONS,
  type Catalogue,
  CATALOGUE,
  describeRule,
  describeTarget,
  ruleOf,
  type Trigger,
  TRIGGERS,
} from './model.ts';
import { SilenceButton } from './silence-button.tsx';
import { StateBadge } from './state-badge.tsx';

export function Triggers(): VNode {
  const create = (
    <LinkButton kind="primary" href="alerts/triggers/new">
      New trigger
    </LinkButton>
  );
  const empty = (
    <Empty title="No triggers yet">
      A trigger compares a metric of a consumer group, topic, broker or cluster with a value. You can also start one
      from a <a href="chart">chart</a>.
    </Empty>
  );
  return (
    <Frame action={create}>
      <Loaded from={useGet<Trigger[]>(TRIGGERS)} empty={empty}>
        {(triggers) => <List triggers={triggers} />}
      </Loaded>
    </Frame>
  );
}

function List({ triggers }: { triggers: readonly Trigger[] }): VNode {
  const [search, setSearch] = useQueryParam('q');
  const catalogue = useGet<Catalogue>(CATALOGUE).data ?? [];
  const actions = useGet<Action[]>(ACTIONS).data;
  const firing = useFiring().data;
  const mayWrite = useMay('writer');
  const rows = triggers.filter((trigger) =>
    `${trigger.name} ${describeTarget(ruleOf(trigger))}`.toLowerCase().includes(search.toLowerCase()),
  );

  function actionsOf({ guid }: Trigger): VNode | string | undefined {
    const names = actions?.filter(({ triggerGuid }) => triggerGuid.includes(guid)).map(({ name }) => name);
    return names?.length === 0 ? <Badge tone="warning">No action</Badge> : names?.join(', ');
  }

  function stateOf({ guid, enabled, compatible }: Trigger): VNode {
    if (!compatible) return <Badge tone="warning">Off in this mode</Badge>;
    return <StateBadge enabled={enabled} problems={firing?.filter(({ triggerGuid }) => triggerGuid === guid)} />;
  }

  return (
    <>
      <SearchBox label="Search triggers" value={search} onChange={setSearch} />
      {rows.length === 0 ? (
        <Empty title="No trigger matches the search" />
      ) : (
        <Table
          label="Triggers"
          rows={rows}
          pageParam="page"
          rowKey={({ guid }) => guid}
          columns={[
            {
              title: 'Trigger',
              cell: (trigger) => (
                <>
                  <a href={path`alerts/triggers/${trigger.guid}`}>{trigger.name}</a>
                  <small class="muted">{describeTarget(ruleOf(trigger))}</small>
                </>
              ),
            },
            { title: 'State', cell: stateOf },
            { title: 'Fires when', optional: true, cell: (trigger) => describeRule(ruleOf(trigger), catalogue) },
            { title: 'Runs', optional: true, cell: actionsOf },
            mayWrite && {
              title: 'Actions',
              kind: 'actions',
              cell: ({ guid, name }) => (
                <>
                  <SilenceButton small name={name} source={{ triggerGuid: guid }} />
                  <DeleteButton noun="trigger" name={name} path={`${TRIGGERS}/${guid}`}>
                    Its open problems end with no notice, and its history stays.
                  </DeleteButton>
                </>
              ),
            },
          ]}
        />
      )}
    </>
  );
}
