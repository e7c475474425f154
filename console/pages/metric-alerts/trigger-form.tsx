import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../api/client.ts';
import { navigate } from '../../app/location.ts';
import { Choices, Form, TextField, useDraft } from '../../components/index.ts';
import { criteriaOf, CriterionFields, draftOf } from './criterion-fields.tsx';
import { relink } from './links.ts';
import { cooldownOf, hrefOf, type Trigger, type Whole } from './model.ts';
import { Trial } from './trial.tsx';

export function TriggerForm({ whole: { alert, notifications }, trigger }: { whole: Whole; trigger?: Trigger }): VNode {
  const form = useDraft(draftOf(trigger));
  const [notificationIds, setNotificationIds] = useState(trigger?.notificationIds ?? notifications.map(({ id }) => id));
  const base = `/alerts/${alert.id}`;
  const leave = (): void => navigate(hrefOf(alert));

  async function save(): Promise<void> {
    const [criterion] = criteriaOf(form.draft);
    if (trigger) {
      const saved = await api.put<Trigger>(`${base}/triggers/${trigger.id}`, criterion);
      await relink(
        saved.notificationIds,
        notificationIds,
        (id) => `${base}/notifications/${id}/triggers/${trigger.id}`,
      );
    } else {
      await api.post(`${base}/triggers`, { ...criterion, notificationIds });
    }
    leave();
  }

  return (
    <div class="columns">
      <div class="card">
        <Form submit="Save trigger" done="Trigger saved." onSubmit={save} onCancel={leave}>
          <TextField label="Trigger name" required {...form.bind('name')} />
          <CriterionFields form={form} />
          <Choices
            legend="Notifications"
            options={notifications.map(({ id, name }) => [id, name] as const)}
            value={notificationIds}
            onChange={setNotificationIds}
          >
            The alert has none yet.
          </Choices>
        </Form>
      </div>
      <Trial alert={alert} triggers={criteriaOf(form.draft)} cooldownPeriod={cooldownOf(notifications)} />
    </div>
  );
}
