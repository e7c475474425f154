import type { VNode } from 'preact';
import { api } from '../../api/client.ts';
import { useDebounced } from '../../api/use-load.ts';
import { navigate } from '../../app/location.ts';
import { fromMinutes, toMinutes } from '../../components/durations.ts';
import { Checkbox, Choices, Form, secretHint, Select, TextArea, TextField, useDraft } from '../../components/index.ts';
import { relink } from './links.ts';
import {
  hrefOf,
  type Notification,
  type Notifier,
  notifierOf,
  NOTIFIERS,
  USUAL_COOLDOWN_MS,
  type Whole,
} from './model.ts';
import { Preview } from './preview.tsx';

const NOTIFIER_OPTIONS = Object.entries(NOTIFIERS).map(([name, { label }]) => [name as Notifier, label] as const);

const split = (text: string, separator: string): string[] =>
  text
    .split(separator)
    .map((each) => each.trim())
    .filter(Boolean);

export function NotificationForm({
  whole,
  notification: stored,
}: {
  whole: Whole;
  notification?: Notification;
}): VNode {
  const { alert, triggers } = whole;
  const { draft, bind, update } = useDraft({
    name: stored?.name ?? '',
    notifierName: stored?.notifierName ?? 'email',
    subscriptions: stored?.subscriptions.join(', ') ?? '',
    triggersIds: stored?.triggersIds ?? triggers.map(({ id }) => id),
    cooldownPeriod: toMinutes(stored?.cooldownPeriod ?? USUAL_COOLDOWN_MS),
    severityLevel: `${stored?.severityLevel ?? 5}`,
    emailSubject: stored?.emailSubject ?? '',
    customText: stored?.customText ?? '',
    metricsToAnnotate: stored?.metricsToAnnotate.join('\n') ?? '',
    enableClearNotification: stored?.enableClearNotification ?? true,
  });
  const notifier = notifierOf(draft.notifierName);
  const { to, isSecret } = NOTIFIERS[notifier];
  const leave = (): void => navigate(hrefOf(alert));

  async function save(): Promise<void> {
    const body = {
      ...draft,
      // A URL may hold a comma.
      subscriptions: split(draft.subscriptions, isSecret ? '\n' : ','),
      cooldownPeriod: fromMinutes(draft.cooldownPeriod),
      severityLevel: Number(draft.severityLevel),
      metricsToAnnotate: split(draft.metricsToAnnotate, '\n'),
    };
    const base = `/alerts/${alert.id}/notifications`;
    if (stored) {
      const saved = await api.put<Notification>(`${base}/${stored.id}`, body);
      await relink(saved.triggersIds, draft.triggersIds, (id) => `${base}/${stored.id}/triggers/${id}`);
    } else {
      await api.post(base, body);
    }
    leave();
  }

  const { name, emailSubject, customText, severityLevel, cooldownPeriod, triggersIds } = useDebounced(draft);
  return (
    <div class="columns">
      <div class="card">
        <Form submit="Save notification" done="Notification saved." onSubmit={save} onCancel={leave}>
          <div class="fields">
            <TextField label="Notification name" required {...bind('name')} />
            <Select
              label="Notifier"
              options={NOTIFIER_OPTIONS}
              value={notifier}
              onChange={(notifierName) => update({ notifierName, subscriptions: '' })}
            />
          </div>
          {to && (
            <TextField
              label={to}
              required
              hint={isSecret ? secretHint(draft.subscriptions) : 'Separate several with commas.'}
              {...bind('subscriptions')}
            />
          )}
          <Choices
            legend="Triggers"
            options={triggers.map((each) => [each.id, each.name] as const)}
            {...bind('triggersIds')}
          >
            The alert has none yet.
          </Choices>
          <div class="fields">
            <TextField
              label="Cooldown (minutes)"
              type="number"
              hint="Between messages about one series."
              {...bind('cooldownPeriod')}
            />
            <Select
              label="Severity"
              options={[['1', '1, the highest'], '2', '3', '4', ['5', '5, the lowest']]}
              {...bind('severityLevel')}
            />
          </div>
          {notifier === 'email' && <TextField label="Subject" mono {...bind('emailSubject')} />}
          <TextArea
            label="Custom text"
            mono
            hint="A FreeMarker template, with ${triggerValue}, ${tag.NAME}, ${alert.name} and ${trigger.threshold}."
            {...bind('customText')}
          />
          <TextArea
            label="Metrics to annotate"
            mono
            rows={2}
            hint="One on each line, as scope:metric{tag=value}. Their charts show each message."
            {...bind('metricsToAnnotate')}
          />
          <Checkbox label="Also tell when the problem clears" {...bind('enableClearNotification')} />
        </Form>
      </div>
      <Preview
        alert={alert}
        trigger={triggers.find(({ id }) => triggersIds.includes(id))}
        notification={{
          name: name.trim() || undefined,
          emailSubject,
          customText,
          severityLevel: Number(severityLevel),
          cooldownPeriod: fromMinutes(cooldownPeriod),
        }}
      />
    </div>
  );
}
