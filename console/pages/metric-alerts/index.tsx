import type { VNode } from 'preact';
import type { View } from '../../app/view.ts';
import { Empty, Page } from '../../components/index.ts';
import { AlertForm } from './alert-form.tsx';
import { AlertPage, EditPage } from './alert-page.tsx';
import { History } from './history.tsx';
import { AlertList } from './list.tsx';
import { LIST_CRUMB } from './model.ts';
import { NotificationForm } from './notification-form.tsx';
import { Overview } from './overview.tsx';
import { TriggerForm } from './trigger-form.tsx';

/** Shows the form of the part that the URL names, or an empty one for `new`. */
function formFor<Part extends { id: number }>(parts: readonly Part[], id: string, form: (part?: Part) => VNode): VNode {
  const part = parts.find((each) => `${each.id}` === id);
  return part || id === 'new' ? form(part) : <Empty title="It is not in this alert">It may have been deleted.</Empty>;
}

export const views: readonly View[] = [
  { path: 'metric-alerts', render: () => <AlertList /> },
  {
    path: 'metric-alerts/new',
    needs: 'writer',
    render: () => (
      <Page title="New metric alert" crumbs={[LIST_CRUMB]}>
        <AlertForm />
      </Page>
    ),
  },
  {
    path: 'metric-alerts/{id}',
    render: (id) => <AlertPage id={id}>{(whole) => <Overview whole={whole} />}</AlertPage>,
  },
  {
    path: 'metric-alerts/{id}/history',
    render: (id) => <AlertPage id={id}>{({ alert }) => <History id={alert.id} />}</AlertPage>,
  },
  {
    path: 'metric-alerts/{id}/edit',
    needs: 'writer',
    render: (id) => (
      <EditPage id={id} title="Edit alert">
        {(whole) => <AlertForm whole={whole} />}
      </EditPage>
    ),
  },
  {
    path: 'metric-alerts/{id}/triggers/{part}',
    needs: 'writer',
    render: (id, part) => (
      <EditPage id={id} title={part === 'new' ? 'New trigger' : 'Edit trigger'}>
        {(whole) => formFor(whole.triggers, part, (trigger) => <TriggerForm whole={whole} trigger={trigger} />)}
      </EditPage>
    ),
  },
  {
    path: 'metric-alerts/{id}/notifications/{part}',
    needs: 'writer',
    render: (id, part) => (
      <EditPage id={id} title={part === 'new' ? 'New notification' : 'Edit notification'}>
        {(whole) =>
          formFor(whole.notifications, part, (stored) => <NotificationForm whole={whole} notification={stored} />)
        }
      </EditPage>
    ),
  },
];
