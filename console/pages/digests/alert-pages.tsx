import type { VNode } from 'preact';
import { api } from '../../api/client.ts';
import { path, withQuery } from '../../api/paths.ts';
import { useGet, useLoad } from '../../api/use-load.ts';
import { navigate } from '../../app/location.ts';
import { useMay } from '../../app/session.ts';
import {
  ActionButton,
  Badge,
  ConfirmButton,
  count,
  Empty,
  Facts,
  LinkButton,
  Loaded,
  Notice,
  Page,
  Section,
  Table,
  Time,
} from '../../components/index.ts';
import { type Alert, alertHref, FREQUENCIES, readAlerts, readSends, titleOf } from './alerts.ts';
import { DIGESTS, DigestsPage, IS_LOCAL, MAILBOX, MY_ALERTS } from './digests-page.tsx';
import { OutsideLink } from './outside-link.tsx';
import { describeRules, rulesOf, sourceQuery } from './sources.tsx';

/** The recipient confirms elsewhere, perhaps in the next tab. */
const REFRESH = { refreshMs: 10_000 };

function Confirmation({ confirmed }: Alert): VNode {
  return confirmed ? <Badge tone="good">Confirmed</Badge> : <Badge tone="warning">Not confirmed</Badge>;
}

export function AlertList(): VNode {
  const create = useMay('writer') && (
    <LinkButton kind="primary" href="digests/alerts/new">
      New alert
    </LinkButton>
  );
  const empty = (
    <Empty title="You have no alerts">An alert is a saved search whose new matches are mailed to you.</Empty>
  );

  return (
    <DigestsPage actions={create}>
      <Loaded from={useLoad('alerts', readAlerts)} empty={empty}>
        {(alerts) => (
          <Table
            label="My alerts"
            rows={alerts}
            rowKey={({ id }) => id}
            pageParam="page"
            columns={[
              { title: 'Keywords', cell: (alert) => <a href={alertHref(alert.id)}>{titleOf(alert)}</a> },
              { title: 'Recipient', cell: ({ recipient }) => recipient },
              { title: 'Frequency', optional: true, cell: ({ frequency }) => FREQUENCIES[frequency] },
              { title: 'Address', cell: (alert) => <Confirmation {...alert} /> },
            ]}
          />
        )}
      </Loaded>
    </DigestsPage>
  );
}

export function AlertPage({ id }: { id: string }): VNode {
  const alert = useGet<Alert>(path`/alert/${id}`, REFRESH);
  return (
    <Page
      title={alert.data ? titleOf(alert.data) : 'Digest alert'}
      crumbs={[DIGESTS, MY_ALERTS]}
      actions={useMay('writer') && alert.data && <Commands {...alert.data} />}
    >
      <Loaded from={alert}>{(loaded) => <Details {...loaded} />}</Loaded>
    </Page>
  );
}

function Commands({ id, confirmed, recipient }: Alert): VNode {
  const route = path`/alert/${id}`;
  return (
    <>
      {!confirmed && (
        <ActionButton action={() => api.post(`${route}/resend-confirmation`)} done={`Mailed ${recipient} again.`}>
          Resend confirmation
        </ActionButton>
      )}
      <LinkButton href={`${alertHref(id)}/edit`}>Edit</LinkButton>
      <ConfirmButton
        kind="danger"
        title="Delete this alert?"
        explanation={`${recipient} gets no more digests from it.`}
        confirm="Delete"
        action={() => api.delete(route).then(() => navigate(MY_ALERTS.href))}
        done="Deleted the alert."
      >
        Delete
      </ConfirmButton>
    </>
  );
}

function Details(alert: Alert): VNode {
  const { id, filter, recipient, frequency, confirmed } = alert;
  const rules = rulesOf(Object.entries(alert.sources));
  return (
    <>
      {!confirmed && (
        <Notice tone="warning">
          Digests start once {recipient} uses the link in the confirmation mail.{' '}
          {IS_LOCAL && <a href={MAILBOX.href}>Open the mailbox</a>}
        </Notice>
      )}
      <Section
        title="Subscription"
        actions={
          <LinkButton small href={withQuery('digests', { filter, ...sourceQuery(rules) })}>
            Show matching leads
          </LinkButton>
        }
      >
        <Facts
          of={[
            ['Recipient', recipient],
            ['Address', <Confirmation {...alert} />],
            ['Frequency', FREQUENCIES[frequency]],
            ['Sources', describeRules(rules)],
          ]}
        />
      </Section>
      <Sends id={id} />
    </>
  );
}

function Sends({ id }: { id: string }): VNode {
  const empty = <Empty title="Nothing sent yet">A digest goes out only when there are new matches.</Empty>;
  return (
    <Section title="Past sends">
      <Loaded from={useLoad(id, () => readSends(id))} empty={empty}>
        {(sends) => (
          <Table
            label="Sends"
            rows={sends.toReversed()}
            rowKey={(send) => send.id}
            columns={[
              { title: 'Sent', cell: ({ send_date }) => <Time at={send_date} /> },
              {
                title: 'Leads',
                cell: (send) => <OutsideLink href={send.db_link}>{count(send.lead_ids.length, 'lead')}</OutsideLink>,
              },
              { title: 'To', optional: true, cell: ({ alert }) => alert.recipient },
              { title: 'Keywords', optional: true, cell: ({ alert }) => titleOf(alert) },
            ]}
          />
        )}
      </Loaded>
    </Section>
  );
}
