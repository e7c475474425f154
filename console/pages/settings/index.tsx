import type { ComponentChildren, VNode } from 'preact';
import type { View } from '../../app/view.ts';
import { Page, Tabs } from '../../components/index.ts';
import { History } from './history.tsx';
import { Values } from './values.tsx';

const TABS = [
  { label: 'Values', href: 'settings' },
  { label: 'History', href: 'settings/history' },
];

export const views: readonly View[] = [
  { path: 'settings', render: () => inPage(<Values />) },
  { path: 'settings/history', render: () => inPage(<History />) },
];

function inPage(tab: ComponentChildren): VNode {
  return (
    <Page title="Settings" description="A value set here overrides the deployed one, with no redeploy.">
      <Tabs tabs={TABS} />
      {tab}
    </Page>
  );
}
