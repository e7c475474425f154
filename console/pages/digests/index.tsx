import type { View } from '../../app/view.ts';
import { EditAlert, NewAlert } from './alert-form.tsx';
import { AlertList, AlertPage } from './alert-pages.tsx';
import { IS_LOCAL } from './digests-page.tsx';
import { LeadSearch } from './lead-search.tsx';
import { Mailbox, MailPage } from './mailbox.tsx';

const LOCAL_VIEWS: readonly View[] = [
  { path: 'digests/mailbox', render: () => <Mailbox /> },
  { path: 'digests/mailbox/{id}', render: (id) => <MailPage id={id} /> },
];

export const views: readonly View[] = [
  { path: 'digests', render: () => <LeadSearch /> },
  { path: 'digests/alerts', render: () => <AlertList /> },
  { path: 'digests/alerts/new', needs: 'writer', render: () => <NewAlert /> },
  { path: 'digests/alerts/{id}', render: (id) => <AlertPage id={id} /> },
  { path: 'digests/alerts/{id}/edit', needs: 'writer', render: (id) => <EditAlert id={id} /> },
  ...(IS_LOCAL ? LOCAL_VIEWS : []),
];
