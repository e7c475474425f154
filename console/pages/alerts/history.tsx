import type { VNode } from 'preact';
import { path, withQuery } from '../../api/paths.ts';
import { LIVE, useGet } from '../../api/use-load.ts';
import { useQueryParam } from '../../app/location.ts';
import { useMay } from '../../app/session.ts';
import { formatValue } from '../../chart/data.ts';
import { chartHref } from '../../chart/expression.ts';
import { HOUR_MS } from '../../components/durations.ts';
import { count, Empty, LinkButton, Loaded, Table, Time } from '../../components/index.ts';
import { Frame } from './frame.tsx';
import { BASE, type Channels, describeChannel, expressionOf, ruleOf, type Trigger, TRIGGERS } from './model.ts';

const PAGE = 100;
const COMPONENTS_SHOWN = 3;

interface Firing {
  readonly window: string;
  readonly component: { readonly componentId: string; readonly clusterId?: string };
  readonly longValue: string;
  readonly doubleValue?: number;
}

interface Entry {
  readonly guid: string;
  readonly timestamp: string;
  readonly monitoringTrigger: { readonly guid: string; readonly name: string };
  readonly triggers: readonly Firing[];
  readonly actions: readonly (Channels & { readonly guid: string; readonly name: string })[];
  readonly overflow?: string;
}

export function History(): VNode {
  const [ts] = useQueryParam('ts');
  const history = useGet<Entry[]>(withQuery(`${BASE}/history`, { limit: PAGE, ts }), LIVE);
  const triggers = useGet<Trigger[]>(TRIGGERS).data;
  const oldest = history.data?.[PAGE - 1]?.timestamp;
  // The next page repeats the oldest moment, which may have more entries, unless that would make no progress.
  const next = oldest === ts ? Number(oldest) - 1 : oldest;
  const start = useMay('writer') && triggers?.length === 0 && (
    <LinkButton href="alerts/triggers/new">New trigger</LinkButton>
  );
  const empty = (
    <Empty title={ts ? 'No older alerts' : 'No alerts yet'} action={start}>
      Each firing that runs an action is listed here for 90 days.
    </Empty>
  );

  return (
    <Frame>
      <Loaded from={history} empty={empty}>
        {(entries) => <Entries entries={entries} triggers={triggers ?? []} />}
      </Loaded>
      <div class="row">
        {ts && <LinkButton href="alerts/history">Newest</LinkButton>}
        {next && <LinkButton href={withQuery('alerts/history', { ts: next })}>Older</LinkButton>}
      </div>
    </Frame>
  );
}

function Entries({ entries, triggers }: { entries: readonly Entry[]; triggers: readonly Trigger[] }): VNode {
  const triggerOf = (entry: Entry): Trigger | undefined =>
    triggers.find(({ guid }) => guid === entry.monitoringTrigger.guid);

  return (
    <Table
      label="History"
      rows={entries}
      pageSize={PAGE}
      rowKey={({ guid }) => guid}
      columns={[
        {
          title: 'Trigger',
          cell(entry) {
            const { guid, name } = entry.monitoringTrigger;
            return (
              <>
                {triggerOf(entry) ? <a href={path`alerts/triggers/${guid}`}>{name}</a> : name}
                <small class="muted">
                  <Time at={Number(entry.timestamp)} />
                </small>
              </>
            );
          },
        },
        { title: 'Fired on', cell: (entry) => <Components entry={entry} trigger={triggerOf(entry)} /> },
        {
          title: 'Actions run',
          optional: true,
          cell: ({ actions }) =>
            actions.map((action) => (
              <div key={action.guid}>
                {action.name} <small class="muted">{describeChannel(action)}</small>
              </div>
            )),
        },
      ]}
    />
  );
}

/** The latest firing of each component, linked to the chart of that moment. */
function Components({ entry, trigger }: { entry: Entry; trigger?: Trigger }): VNode {
  const nameOf = ({ component }: Firing): string =>
    [component.clusterId, component.componentId].filter(Boolean).join(' / ');
  const latest = [...new Map(entry.triggers.map((firing) => [nameOf(firing), firing]))];
  const notes = [
    latest.length > COMPONENTS_SHOWN && `and ${latest.length - COMPONENTS_SHOWN} more`,
    entry.triggers.length > latest.length && count(entry.triggers.length, 'firing'),
    entry.overflow && `${entry.overflow} dropped from a full queue`,
  ];

  return (
    <>
      {latest.slice(0, COMPONENTS_SHOWN).map(([name, firing]) => (
        <div key={name}>
          {trigger ? <a href={momentOf(trigger, firing)}>{name}</a> : name} at{' '}
          <strong>{formatValue(firing.doubleValue ?? Number(firing.longValue))}</strong>
        </div>
      ))}
      <small class="muted">{notes.filter(Boolean).join(', ')}</small>
    </>
  );
}

function momentOf(trigger: Trigger, { component: { componentId, clusterId }, window }: Firing): string {
  const rule = ruleOf(trigger);
  const cluster = rule.component === 'CLUSTER' ? componentId : clusterId;
  const one = { ...rule, match: 'EQUALS', target: componentId, clusters: cluster ? [cluster] : rule.clusters } as const;
  return chartHref(expressionOf(one, `${Math.max(0, Number(window) - HOUR_MS)}:${Number(window) + HOUR_MS / 2}`));
}
