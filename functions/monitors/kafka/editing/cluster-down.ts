/** The trigger and actions that the `alert.cluster.down.*` settings ask for. */
import { currentSettings, secretSetting } from '../../../configs/index.ts';
import type { Runtime } from '../../../platform/runtime.ts';
import { HOUR_MS } from '../../../platform/time.ts';
import { digestOf, guidOf } from '../../store/hashes.ts';
import { ANY_CLUSTER } from '../model.ts';
import type { Setup } from '../setup-store.ts';
import { type Edit, SetupEditor } from './editor.ts';
import type { ActionInput, TriggerInput } from './inputs.ts';

const PREFIX = 'confluent.controlcenter.alert.cluster.down';
const TRIGGER_GUID = guidOf(PREFIX);

/** Weir has no cluster of its own, so the trigger watches them all. */
const TRIGGER: TriggerInput = {
  name: 'Cluster down',
  brokerClusters: { brokerClusters: [ANY_CLUSTER] },
  brokerMetric: 'CLUSTER_DOWN',
  condition: 'OFFLINE',
};

type Channels = Readonly<Record<string, Partial<ActionInput> | undefined>>;

/** Makes them once, and again only when those settings change. So edits last, and so does a deletion. */
export async function ensureClusterDownPair(runtime: Runtime): Promise<void> {
  const settings = await currentSettings(runtime);
  if (!settings[`${PREFIX}.autocreate`]) return;
  const address = settings[`${PREFIX}.to.email`].join(',');
  const webhookUrl = await secretSetting(runtime, `${PREFIX}.to.webhookurl.slack`);
  const integrationKey = await secretSetting(runtime, `${PREFIX}.to.pagerduty.integrationkey`);
  const maxSendRate = settings[`${PREFIX}.send.rate`];
  const channels: Channels = {
    email: address ? { email: { address, subject: 'A Kafka cluster is down' } } : undefined,
    Slack: webhookUrl ? { slack: { webhookUrl } } : undefined,
    PagerDuty: integrationKey ? { pagerduty: { integrationKey } } : undefined,
  };

  const editor = new SetupEditor(runtime);
  const clusterDownMadeFrom = digestOf(channels, maxSendRate);
  if ((await editor.store.read()).clusterDownMadeFrom === clusterDownMadeFrom) return;
  await editor.apply(async (setup) => {
    const edits =
      setup.clusterDownMadeFrom === clusterDownMadeFrom ? [] : await plan(editor, setup, channels, maxSendRate);
    return { result: undefined, writes: edits.flatMap(({ writes }) => writes), switches: { clusterDownMadeFrom } };
  });
}

async function plan(
  editor: SetupEditor,
  before: Setup,
  channels: Channels,
  maxSendRate: number,
): Promise<Edit<unknown>[]> {
  const edits: Edit<unknown>[] = [];
  let setup = before;
  if (!setup.triggers.some(({ guid }) => guid === TRIGGER_GUID)) {
    const made = await editor.putTrigger(setup, TRIGGER_GUID, TRIGGER);
    setup = { ...setup, triggers: [...setup.triggers, made.result] };
    edits.push(made);
  }
  for (const [label, channel] of Object.entries(channels)) {
    const guid = guidOf(PREFIX, label);
    const stored = setup.actions.find((action) => action.guid === guid);
    const triggerGuid = [TRIGGER_GUID, ...(stored?.triggerGuid ?? [])];
    const input = { name: stored?.name ?? `Cluster down: ${label}`, triggerGuid, maxSendRate, intervalMs: HOUR_MS };
    if (channel)
      edits.push(await editor.putAction(setup, guid, { ...input, ...channel }, stored?.subjectPrefixes ?? []));
    else if (stored) edits.push(await editor.deleteAction(setup, guid));
  }
  return edits;
}
