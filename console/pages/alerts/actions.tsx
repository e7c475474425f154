import type { VNode } from 'preact';
import { api } from '../../api/client.ts';
import { path } from '../../api/paths.ts';
import { useGet } from '../../api/use-load.ts';
import { useMay } from '../../app/session.ts';
import { describeInterval } from '../../components/durations.ts';
import { ActionButton, Badge, DeleteButton, Empty, LinkButton, Loaded, Table } from '../../components/index.ts';
import { Frame } from './frame.tsx';
import { type Action, ACTIONS, describeChannel, type Trigger, TRIGGERS } from './model.ts';

const TRIGGERS_SHOWN = 4;

export function Actions(): VNode {
  const create = (
    <LinkButton kind="primary" href="alerts/actions/new">
      New action
    </LinkButton>
  );
  const empty = (
    <Empty title="No actions yet">
      An action sends a message by email, Slack, PagerDuty or webhook when any of its triggers fires.
    </Empty>
  );
  return (
    <Frame action={create}>
      <Loaded from={useGet<Action[]>(ACTIONS)} empty={empty}>
        {(actions) => <List actions={actions} />}
      </Loaded>
    </Frame>
  );
}

function List({ actions }: { actions: readonly Action[] }): VNode {
  const names = new Map(useGet<Trigger[]>(TRIGGERS).data?.map(({ guid, name }) => [guid, name]));
  const mayWrite = useMay('writer');

  function triggersOf({ triggerGuid }: Action): string {
    const known = triggerGuid.flatMap((guid) => names.get(guid) ?? []);
    const more = known.length > TRIGGERS_SHOWN ? ` and ${known.length - TRIGGERS_SHOWN} more` : '';
    return known.slice(0, TRIGGERS_SHOWN).join(', ') + more || '–';
  }

  return (
    <Table
      label="Actions"
      rows={actions}
      pageParam="page"
      rowKey={({ guid }) => guid}
      columns={[
        {
          title: 'Action',
          cell: (action) => (
            <>
              {mayWrite ? <a href={path`alerts/actions/${action.guid}`}>{action.name}</a> : action.name}{' '}
              {!action.enabled && <Badge>Disabled</Badge>}
              <small class="muted">{describeChannel(action)}</small>
            </>
          ),
        },
        { title: 'Triggers', optional: true, cell: triggersOf },
        {
          title: 'Max send rate',
          optional: true,
          cell: ({ maxSendRate, intervalMs }) => `${maxSendRate} ${describeInterval(Number(intervalMs))}`,
        },
        mayWrite && {
          title: 'Actions',
          kind: 'actions',
          cell: ({ guid, name }) => (
            <>
              <ActionButton
                small
                label={`Send a test of ${name}`}
                done="The test message is on its way."
                action={() => api.post(`${ACTIONS}/${guid}/test`)}
              >
                Send a test
              </ActionButton>
              <DeleteButton noun="action" name={name} path={`${ACTIONS}/${guid}`}>
                Its triggers stay, and no longer send this message.
              </DeleteButton>
            </>
          ),
        },
      ]}
    />
  );
}
