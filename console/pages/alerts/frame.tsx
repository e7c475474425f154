import type { ComponentChildren, VNode } from 'preact';
import { api } from '../../api/client.ts';
import { LIVE, useGet } from '../../api/use-load.ts';
import { useMay } from '../../app/session.ts';
import { ActionButton, ConfirmButton, Notice, Page, Tabs } from '../../components/index.ts';
import { BASE } from './model.ts';

const PAUSE = `${BASE}/pause`;

/** The heading, the pause and the tabs, which every list of the area shares. */
export function Frame({ action, children }: { action?: ComponentChildren; children: ComponentChildren }): VNode {
  const paused = useGet<{ paused: boolean }>(PAUSE, LIVE).data?.paused;
  const mayWrite = useMay('writer');
  const tabs = [
    'History',
    'Triggers',
    'Actions',
    'Silences',
    ...(useMay('operator') ? ['Deliveries'] : []),
    'Integration',
  ];

  return (
    <Page
      title="Alerts"
      description="A trigger watches a Kafka metric. An action tells someone when it fires."
      actions={
        mayWrite && (
          <>
            {paused !== undefined && <PauseButton paused={paused} />}
            {action}
          </>
        )
      }
    >
      {paused && (
        <Notice tone="warning">All actions are paused. Triggers ignore the data that arrives meanwhile.</Notice>
      )}
      <Tabs tabs={tabs.map((label) => ({ label, href: `alerts/${label.toLowerCase()}` }))} />
      {children}
    </Page>
  );
}

function PauseButton({ paused }: { paused: boolean }): VNode {
  const toggle = (): Promise<unknown> => api.put(PAUSE, { paused: !paused });
  return paused ? (
    <ActionButton action={toggle} done="Actions have resumed.">
      Resume all actions
    </ActionButton>
  ) : (
    <ConfirmButton
      title="Pause all actions?"
      explanation="No Kafka trigger fires until someone resumes them. Metric alerts carry on. For a set time, use a silence."
      confirm="Pause"
      action={toggle}
    >
      Pause all actions
    </ConfirmButton>
  );
}
