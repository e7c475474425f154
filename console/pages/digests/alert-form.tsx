import type { VNode } from 'preact';
import { api } from '../../api/client.ts';
import { path } from '../../api/paths.ts';
import { useGet } from '../../api/use-load.ts';
import { navigate, usePlace } from '../../app/location.ts';
import { Form, Loaded, Page, Select, TextField, toast, useDraft } from '../../components/index.ts';
import { type Alert, alertHref, FREQUENCIES } from './alerts.ts';
import { DIGESTS, KEYWORDS_HINT, MY_ALERTS } from './digests-page.tsx';
import { choicesOf, rulesIn, rulesOf, SourceRules } from './sources.tsx';

export function NewAlert(): VNode {
  const { query } = usePlace();
  return (
    <Page title="New digest alert" description="Mails the new leads that match a search." crumbs={[DIGESTS, MY_ALERTS]}>
      <AlertForm filter={query.get('filter') ?? ''} sources={choicesOf(rulesIn(query))} recipient="" frequency={0} />
    </Page>
  );
}

export function EditAlert({ id }: { id: string }): VNode {
  return (
    <Page title="Edit digest alert" crumbs={[DIGESTS, MY_ALERTS]}>
      <Loaded from={useGet<Alert>(path`/alert/${id}`)}>{(alert) => <AlertForm {...alert} />}</Loaded>
    </Page>
  );
}

function AlertForm({
  id,
  filter,
  recipient,
  frequency,
  sources,
}: Omit<Alert, 'id' | 'confirmed'> & { id?: string }): VNode {
  const { draft, bind } = useDraft({
    filter,
    recipient,
    frequency: `${frequency}`,
    sources: rulesOf(Object.entries(sources)),
  });

  async function save(): Promise<void> {
    const body = { ...draft, sources: choicesOf(draft.sources) };
    const saved: { id?: string; notes?: string[] } = await (id
      ? api.put<object>(path`/alert/${id}`, body)
      : api.post<object>('/alert/create', body));
    toast(saved.notes?.join(' ') ?? 'Saved the alert.');
    navigate(alertHref(saved.id ?? id ?? ''));
  }

  return (
    <div class="card narrow">
      <Form submit="Save alert" onSubmit={save} onCancel={() => navigate(id ? alertHref(id) : MY_ALERTS.href)}>
        <TextField label="Keywords" hint={`${KEYWORDS_HINT} Empty matches every lead.`} {...bind('filter')} />
        <SourceRules {...bind('sources')} />
        <div class="fields">
          <TextField
            label="Recipient"
            hint="A new address is asked to confirm first."
            required
            {...bind('recipient')}
          />
          <Select label="Frequency" options={FREQUENCIES.map((label, i) => [`${i}`, label])} {...bind('frequency')} />
        </div>
      </Form>
    </div>
  );
}
