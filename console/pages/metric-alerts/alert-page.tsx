import type { VNode } from 'preact';
import { api } from '../../api/client.ts';
import { navigate } from '../../app/location.ts';
import { useCaller } from '../../app/session.ts';
import { ActionButton, ConfirmButton, Empty, LinkButton, Loaded, Page, Tabs } from '../../components/index.ts';
import { SilenceButton } from '../alerts/silence-button.tsx';
import { type Alert, hrefOf, LIST_CRUMB, mayEdit, useAlert, type Whole } from './model.ts';

interface Props {
  readonly id: string;
  readonly children: (whole: Whole) => VNode;
}

/** The heading and tabs of one alert. */
export function AlertPage({ id, children }: Props): VNode {
  const whole = useAlert(id);
  const alert = whole.data?.alert;
  const caller = useCaller();

  return (
    <Page
      title={alert?.name ?? 'Metric alert'}
      crumbs={[LIST_CRUMB]}
      actions={alert && mayEdit(caller, alert) && <Buttons alert={alert} />}
    >
      <Loaded from={whole}>
        {(data) => (
          <>
            <Tabs
              tabs={[
                { label: 'Overview', href: hrefOf(data.alert) },
                { label: 'History', href: `${hrefOf(data.alert)}/history` },
              ]}
            />
            {children(data)}
          </>
        )}
      </Loaded>
    </Page>
  );
}

/** A form that changes the alert or a part of it. */
export function EditPage({ id, title, children }: Props & { title: string }): VNode {
  const whole = useAlert(id);
  const alert = whole.data?.alert;
  const caller = useCaller();
  return (
    <Page title={title} crumbs={alert ? [LIST_CRUMB, { label: alert.name, href: hrefOf(alert) }] : [LIST_CRUMB]}>
      <Loaded from={whole}>
        {(data) =>
          mayEdit(caller, data.alert) ? (
            children(data)
          ) : (
            <Empty title={`This alert belongs to ${data.alert.ownerName}`} />
          )
        }
      </Loaded>
    </Page>
  );
}

function Buttons({ alert }: { alert: Alert }): VNode {
  const { id, name, enabled } = alert;
  return (
    <>
      <LinkButton href={`${hrefOf(alert)}/edit`}>Edit</LinkButton>
      <SilenceButton name={name} source={{ alertId: id }} />
      <ActionButton action={() => api.put(`/alerts/${id}`, { enabled: !enabled })}>
        {enabled ? 'Disable' : 'Enable'}
      </ActionButton>
      <ConfirmButton
        kind="danger"
        title={`Delete the alert ${name}?`}
        explanation="Its triggers and notifications go with it. This cannot be undone."
        confirm="Delete"
        done="Deleted the alert."
        action={() => api.delete(`/alerts/${id}`).then(() => navigate(LIST_CRUMB.href))}
      >
        Delete
      </ConfirmButton>
    </>
  );
}
