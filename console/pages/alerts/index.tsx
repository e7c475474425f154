import type { View } from '../../app/view.ts';
import { ActionPage } from './action-page.tsx';
import { Actions } from './actions.tsx';
import { Deliveries } from './deliveries.tsx';
import { History } from './history.tsx';
import { Integration } from './integration.tsx';
import { Silences } from './silences.tsx';
import { NewTrigger, TriggerPage } from './trigger-page.tsx';
import { Triggers } from './triggers.tsx';

export const views: readonly View[] = [
  { path: 'alerts', render: () => <History /> },
  { path: 'alerts/history', render: () => <History /> },
  { path: 'alerts/triggers', render: () => <Triggers /> },
  { path: 'alerts/triggers/new', needs: 'writer', render: () => <NewTrigger /> },
  { path: 'alerts/triggers/{guid}', render: (guid) => <TriggerPage guid={guid} /> },
  { path: 'alerts/actions', render: () => <Actions /> },
  { path: 'alerts/actions/new', needs: 'writer', render: () => <ActionPage /> },
  { path: 'alerts/actions/{guid}', needs: 'writer', render: (guid) => <ActionPage guid={guid} /> },
  { path: 'alerts/silences', render: () => <Silences /> },
  { path: 'alerts/deliveries', needs: 'operator', render: () => <Deliveries /> },
  { path: 'alerts/integration', render: () => <Integration /> },
];
