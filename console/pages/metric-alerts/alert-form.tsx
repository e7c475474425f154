import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { api } from '../../api/client.ts';
import { useDebounced } from '../../api/use-load.ts';
import { navigate, useQueryParam } from '../../app/location.ts';
import { ExpressionEditor } from '../../chart/expression-editor.tsx';
import { Checkbox, Form, TextField, useDraft } from '../../components/index.ts';
import { criteriaOf, CriterionFields, draftOf } from './criterion-fields.tsx';
import { type Alert, cooldownOf, hrefOf, LIST_CRUMB, type Whole } from './model.ts';
import { Trial } from './trial.tsx';

/** Without `whole`, it makes an alert together with its first trigger. */
export function AlertForm({ whole }: { whole?: Whole }): VNode {
  const { alert, triggers, notifications = [] } = whole ?? {};
  const [offered] = useQueryParam('expression');
  const { draft, bind } = useDraft({
    name: alert?.name ?? '',
    expression: alert?.expression ?? offered,
    cronEntry: alert?.cronEntry ?? '* * * * *',
    timeZone: alert?.timeZone ?? 'UTC',
    enabled: alert?.enabled ?? true,
    shared: alert?.shared ?? false,
    missingDataNotificationEnabled: alert?.missingDataNotificationEnabled ?? false,
  });
  const first = useDraft(draftOf());
  // If the trigger is refused, the next attempt must not make a second alert.
  const stored = useRef(alert);

  async function save(): Promise<void> {
    const known = stored.current;
    const saved = await (known ? api.put<Alert>(`/alerts/${known.id}`, draft) : api.post<Alert>('/alerts', draft));
    stored.current = saved;
    if (!alert) await api.post(`/alerts/${saved.id}/triggers`, criteriaOf(first.draft)[0]);
    navigate(hrefOf(saved));
  }

  return (
    <div class="columns">
      <div class="card">
        <Form
          submit="Save alert"
          done="Alert saved."
          onSubmit={save}
          onCancel={() => navigate(alert ? hrefOf(alert) : LIST_CRUMB.href)}
        >
          <TextField label="Alert name" required {...bind('name')} />
          <ExpressionEditor start="-10m" {...bind('expression')} />
          {!alert && <CriterionFields form={first} />}
          <div class="fields">
            <TextField
              label="Schedule"
              mono
              required
              hint="Minute, hour, day, month and weekday."
              {...bind('cronEntry')}
            />
            <TextField
              label="Time zone"
              required
              suggestions={Intl.supportedValuesOf('timeZone')}
              {...bind('timeZone')}
            />
          </div>
          <Checkbox label="Enabled" {...bind('enabled')} />
          <Checkbox label="Shared" hint="Anyone with a key may read it." {...bind('shared')} />
          <Checkbox label="Mail the owner when there is no data" {...bind('missingDataNotificationEnabled')} />
        </Form>
      </div>
      <Trial
        alert={useDebounced(draft)}
        triggers={triggers ?? criteriaOf(first.draft)}
        cooldownPeriod={cooldownOf(notifications)}
      />
    </div>
  );
}
