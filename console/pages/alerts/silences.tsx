import type { VNode } from 'preact';
import { api } from '../../api/client.ts';
import { LIVE, useGet } from '../../api/use-load.ts';
import { may, useCaller } from '../../app/session.ts';
import { describeTags, type Tags } from '../../chart/expression.ts';
import { ActionButton, Empty, Loaded, Table, Time } from '../../components/index.ts';
import { Frame } from './frame.tsx';
import { type Trigger, TRIGGERS } from './model.ts';
import { SilenceButton, SILENCES, type Source } from './silence-button.tsx';

interface Silence extends Source {
  readonly id: string;
  readonly tags: Tags;
  readonly startsAt: string;
  readonly endsAt: string;
  readonly comment: string;
  readonly createdBy: string;
}

export function Silences(): VNode {
  const forAll = may(useCaller(), 'operator') && (
    <SilenceButton name="all alerts and triggers" source={{}}>
      Silence everything
    </SilenceButton>
  );
  const empty = (
    <Empty title="Nothing is silenced">
      Silence a <a href="alerts/triggers">trigger</a> or a <a href="metric-alerts">metric alert</a> to withhold its
      firings for a while, as during maintenance.
    </Empty>
  );
  return (
    <Frame action={forAll}>
      <Loaded from={useGet<Silence[]>(SILENCES, LIVE)} empty={empty}>
        {(silences) => <List silences={silences} />}
      </Loaded>
    </Frame>
  );
}

function List({ silences }: { silences: readonly Silence[] }): VNode {
  const caller = useCaller();
  const triggers = useGet<Trigger[]>(TRIGGERS).data;
  const alerts = useGet<{ id: number; name: string; ownerName: string }[]>('/alerts/meta').data;
  const alertOf = ({ alertId }: Silence): { name: string; ownerName: string } | undefined =>
    alerts?.find(({ id }) => id === alertId);

  function nameOf(silence: Silence): string {
    if (silence.alertId !== undefined) return alertOf(silence)?.name ?? `Metric alert ${silence.alertId}`;
    if (silence.triggerGuid === undefined) return 'Everything';
    return triggers?.find(({ guid }) => guid === silence.triggerGuid)?.name ?? 'A trigger';
  }

  const mayEnd = (silence: Silence): boolean =>
    may(caller, 'operator') ||
    silence.triggerGuid !== undefined ||
    [silence.createdBy, alertOf(silence)?.ownerName].includes(caller.owner);

  return (
    <Table
      label="Silences"
      rows={silences}
      rowKey={({ id }) => id}
      columns={[
        {
          title: 'Silenced',
          cell: (silence) => (
            <>
              {nameOf(silence)}
              <small class="muted">{[describeTags(silence.tags), silence.comment].filter(Boolean).join(' · ')}</small>
            </>
          ),
        },
        { title: 'By', optional: true, cell: ({ createdBy }) => createdBy },
        { title: 'From', optional: true, cell: ({ startsAt }) => <Time at={startsAt} /> },
        { title: 'Until', cell: ({ endsAt }) => <Time at={endsAt} /> },
        may(caller, 'writer') && {
          title: 'Actions',
          kind: 'actions',
          cell: (silence) =>
            mayEnd(silence) && (
              <ActionButton
                small
                label={`End the silence of ${nameOf(silence)}`}
                done="The silence has ended."
                action={() => api.delete(`${SILENCES}/${silence.id}`)}
              >
                End
              </ActionButton>
            ),
        },
      ]}
    />
  );
}
