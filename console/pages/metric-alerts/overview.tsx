import type { VNode } from 'preact';
import { type Firing, useFiring } from '../../api/firing.ts';
import { useCaller } from '../../app/session.ts';
import { describeDuration } from '../../components/durations.ts';
import { Badge, DeleteButton, Empty, Facts, LinkButton, Section, Table, Time } from '../../components/index.ts';
import { StateBadge } from '../alerts/state-badge.tsx';
import { cooldownOf, describeCriterion, hrefOf, mayEdit, notifierOf, NOTIFIERS, type Whole } from './model.ts';
import { Trial } from './trial.tsx';

export function Overview({ whole }: { whole: Whole }): VNode {
  const { alert, triggers, notifications } = whole;
  const problems = useFiring().data?.filter(({ alertId }) => alertId === alert.id);
  const isEditor = mayEdit(useCaller(), alert);

  return (
    <>
      <div class="card">
        <Facts
          of={[
            ['State', <StateBadge enabled={alert.enabled} problems={problems} />],
            ['Expression', <code class="wrapping">{alert.expression}</code>],
            [
              'Schedule',
              <>
                <code>{alert.cronEntry}</code> in {alert.timeZone}
                {alert.enabled && (
                  <>
                    , next at <Time at={alert.nextRuns[0]} />
                  </>
                )}
              </>,
            ],
            ['Owner', `${alert.ownerName}${alert.shared ? ', shared with everyone' : ''}`],
          ]}
        />
      </div>
      <Trial alert={alert} triggers={triggers} cooldownPeriod={cooldownOf(notifications)} />
      <div class="columns">
        <Triggers whole={whole} isEditor={isEditor} problems={problems} />
        <Notifications whole={whole} isEditor={isEditor} />
      </div>
    </>
  );
}

interface Props {
  readonly whole: Whole;
  readonly isEditor: boolean;
}

function Triggers({ whole: { alert, triggers }, isEditor, problems }: Props & { problems?: readonly Firing[] }): VNode {
  const base = `${hrefOf(alert)}/triggers`;
  return (
    <Section
      title="Triggers"
      actions={
        isEditor && (
          <LinkButton small href={`${base}/new`}>
            Add a trigger
          </LinkButton>
        )
      }
    >
      {triggers.length === 0 ? (
        <Empty title="No triggers">Without a condition, the alert never fires.</Empty>
      ) : (
        <Table
          label="Triggers"
          rows={triggers}
          rowKey={({ id }) => id}
          columns={[
            {
              title: 'Trigger',
              cell: (trigger) => (
                <>
                  {isEditor ? <a href={`${base}/${trigger.id}`}>{trigger.name}</a> : trigger.name}
                  <small class="muted">{describeCriterion(trigger)}</small>
                </>
              ),
            },
            {
              title: 'State',
              cell: ({ id, notificationIds }) =>
                notificationIds.length === 0 ? (
                  <Badge tone="warning">No notification</Badge>
                ) : (
                  <StateBadge
                    enabled={alert.enabled}
                    problems={problems?.filter(({ triggerId }) => triggerId === id)}
                  />
                ),
            },
            isEditor && {
              title: 'Actions',
              kind: 'actions',
              cell: ({ id, name }) => (
                <DeleteButton noun="trigger" name={name} path={`/alerts/${alert.id}/triggers/${id}`}>
                  Its notifications stay.
                </DeleteButton>
              ),
            },
          ]}
        />
      )}
    </Section>
  );
}

function Notifications({ whole: { alert, notifications }, isEditor }: Props): VNode {
  const base = `${hrefOf(alert)}/notifications`;
  return (
    <Section
      title="Notifications"
      actions={
        isEditor && (
          <LinkButton small href={`${base}/new`}>
            Add a notification
          </LinkButton>
        )
      }
    >
      {notifications.length === 0 ? (
        <Empty title="No notifications">Nobody hears of this alert until it has one.</Empty>
      ) : (
        <Table
          label="Notifications"
          rows={notifications}
          rowKey={({ id }) => id}
          columns={[
            {
              title: 'Notification',
              cell({ id, name, notifierName, subscriptions, triggersIds }) {
                const { label, isSecret } = NOTIFIERS[notifierOf(notifierName)];
                return (
                  <>
                    {isEditor ? <a href={`${base}/${id}`}>{name}</a> : name}{' '}
                    {triggersIds.length === 0 && <Badge tone="warning">No trigger</Badge>}
                    <small class="muted">
                      {isSecret || subscriptions.length === 0 ? label : `${label} to ${subscriptions.join(', ')}`}
                    </small>
                  </>
                );
              },
            },
            { title: 'Cooldown', optional: true, cell: ({ cooldownPeriod }) => describeDuration(cooldownPeriod) },
            isEditor && {
              title: 'Actions',
              kind: 'actions',
              cell: ({ id, name }) => (
                <DeleteButton noun="notification" name={name} path={`/alerts/${alert.id}/notifications/${id}`}>
                  Its recipients hear no more of this alert.
                </DeleteButton>
              ),
            },
          ]}
        />
      )}
    </Section>
  );
}
