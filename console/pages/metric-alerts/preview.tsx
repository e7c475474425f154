import type { VNode } from 'preact';
import { api } from '../../api/client.ts';
import { useLoad } from '../../api/use-load.ts';
import { loadPicture } from '../../chart/data.ts';
import { identityOf, overPeriod } from '../../chart/expression.ts';
import { Facts, Loaded, Notice, Section } from '../../components/index.ts';
import type { Alert, Notification, Trigger } from './model.ts';

interface Texts {
  readonly alertName: string;
  readonly triggerName: string;
  readonly customText: string;
  readonly emailSubject: string;
  readonly notes: readonly string[];
}

interface Props {
  readonly alert: Alert;
  readonly trigger?: Trigger;
  readonly notification: Partial<Notification>;
}

/** The templates as they would read if the alert's highest series fired now. */
export function Preview({ alert, trigger, notification }: Props): VNode {
  const sample = useLoad(alert.expression, () => loadPicture(overPeriod(alert.expression, '3h'), ''));
  const line = sample.data?.lines[0];
  const series = line && { scope: line.scope, metric: line.metric, tags: line.tags };
  const body = { alert, trigger, notification, series, value: line?.values.at(-1), time: line?.times.at(-1) };
  const key = sample.data || sample.error ? JSON.stringify(body) : undefined;
  const description = series ? `With the latest point of ${identityOf(series)}.` : 'With a made-up series.';

  return (
    <Section title="Preview" description={key && <span class="wrapping">{description}</span>}>
      <Loaded from={useLoad(key, () => api.post<Texts>('/alerts/preview', body))}>
        {({ alertName, triggerName, emailSubject, customText, notes }) => (
          <>
            {notes.map((note) => (
              <Notice key={note} tone="warning">
                {note}
              </Notice>
            ))}
            <Facts
              of={[
                ['Alert', alertName],
                ['Trigger', trigger && triggerName],
                ['Subject', emailSubject || undefined],
                ['Custom text', customText ? <pre>{customText}</pre> : <span class="muted">None</span>],
              ]}
            />
          </>
        )}
      </Loaded>
    </Section>
  );
}
