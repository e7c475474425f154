import type { VNode } from 'preact';
import { api } from '../../api/client.ts';
import { path } from '../../api/paths.ts';
import { useLoad } from '../../api/use-load.ts';
import { navigate, useQueryParam } from '../../app/location.ts';
import { DAY_MS, describeInterval, HOUR_MS, MINUTE_MS } from '../../components/durations.ts';
import {
  Checkbox,
  Choices,
  Form,
  Loaded,
  Page,
  secretHint,
  Select,
  TextField,
  useDraft,
} from '../../components/index.ts';
import { type Action, ACTIONS, type Trigger, TRIGGERS } from './model.ts';

const INTERVALS = [MINUTE_MS, HOUR_MS, 4 * HOUR_MS, 8 * HOUR_MS, DAY_MS];

const CHANNELS = {
  email: { label: 'Send email', field: 'address', to: 'Recipient email addresses' },
  slack: { label: 'Post to Slack', field: 'webhookUrl', to: 'Slack webhook URL' },
  pagerduty: { label: 'Page through PagerDuty', field: 'integrationKey', to: 'Integration key' },
  webhook: { label: 'Call a webhook', field: 'url', to: 'Webhook URL' },
};
const CHANNEL_NAMES = ['email', 'slack', 'pagerduty', 'webhook'] as const;

/** Without `guid`, a new action. */
export function ActionPage({ guid }: { guid?: string }): VNode {
  const both = useLoad(guid ?? '', () =>
    Promise.all([api.get<Trigger[]>(TRIGGERS), guid ? api.get<Action>(ACTIONS + path`/${guid}`) : undefined]),
  );
  return (
    <Page
      title={guid ? (both.data?.[1]?.name ?? 'Action') : 'New action'}
      crumbs={[{ label: 'Actions', href: 'alerts/actions' }]}
    >
      <Loaded from={both}>{([triggers, action]) => <Editor triggers={triggers} action={action} />}</Loaded>
    </Page>
  );
}

function Editor({ triggers, action }: { triggers: readonly Trigger[]; action?: Action }): VNode {
  const [offered] = useQueryParam('trigger');
  const { email, slack, pagerduty, webhook, triggerGuid = [offered] } = action ?? {};
  const { draft, bind, update } = useDraft({
    name: action?.name ?? '',
    enabled: action?.enabled ?? true,
    triggerGuid: triggerGuid.filter((each) => triggers.some(({ guid }) => guid === each)) as readonly string[],
    channel: CHANNEL_NAMES.find((name) => action?.[name]) ?? 'email',
    to: email?.address ?? slack?.webhookUrl ?? pagerduty?.integrationKey ?? webhook?.url ?? '',
    subject: email?.subject ?? '',
    maxSendRate: `${action?.maxSendRate ?? 4}`,
    intervalMs: action?.intervalMs ?? `${HOUR_MS}`,
  });
  const { field, to: toLabel } = CHANNELS[draft.channel];
  const isMail = draft.channel === 'email';
  const intervals = new Set([...INTERVALS, Number(action?.intervalMs ?? HOUR_MS)]);
  const leave = (): void => navigate('alerts/actions');

  async function save(): Promise<void> {
    const { channel, to, subject, maxSendRate, ...rest } = draft;
    if (!action && rest.triggerGuid.length === 0) throw new Error('Choose at least one trigger.');
    const destination = { [field]: to, subject: (isMail && subject) || undefined };
    const body = { ...rest, maxSendRate: Number(maxSendRate), [channel]: destination };
    await (action ? api.put(`${ACTIONS}/${action.guid}`, body) : api.post(ACTIONS, body));
    leave();
  }

  return (
    <div class="card narrow">
      <Form submit="Save action" done="Action saved." onSubmit={save} onCancel={leave}>
        <TextField label="Action name" required {...bind('name')} />
        <Choices
          legend="Triggers"
          options={triggers.map(({ guid, name }) => [guid, name] as const)}
          {...bind('triggerGuid')}
        >
          An action needs a trigger. <a href="alerts/triggers/new">Create one</a> first.
        </Choices>
        <Select
          label="Action"
          options={CHANNEL_NAMES.map((name) => [name, CHANNELS[name].label] as const)}
          value={draft.channel}
          onChange={(channel) => update({ channel, to: '' })}
        />
        <TextField
          label={toLabel}
          required
          hint={isMail ? 'Separate several with commas.' : secretHint(draft.to)}
          {...bind('to')}
          name={`${draft.channel}.${field}`}
        />
        {isMail && <TextField label="Subject" hint="By default it says what fired." {...bind('subject')} />}
        <div class="fields">
          <TextField
            label="Max send rate"
            type="number"
            required
            hint="Further firings are held, and go as one message."
            {...bind('maxSendRate')}
          />
          <Select
            label="Interval"
            options={[...intervals].map((ms) => [`${ms}`, describeInterval(ms)] as const)}
            {...bind('intervalMs')}
          />
        </div>
        <Checkbox label="Enabled" {...bind('enabled')} />
      </Form>
    </div>
  );
}
