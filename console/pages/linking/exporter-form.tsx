import type { VNode } from 'preact';
import { api } from '../../api/client.ts';
import { path } from '../../api/paths.ts';
import { useGet } from '../../api/use-load.ts';
import { navigate } from '../../app/location.ts';
import { Form, Loaded, Page, Rows, Section, Select, TextArea, TextField, useDraft } from '../../components/index.ts';
import { LINKING } from './exporter-page.tsx';
import { exporterHref, type ExporterSetup, URL_PROPERTY } from './exporters.ts';

const KEY_PROPERTY = 'basic.auth.user.info';

const CONTEXT_TYPES = [
  ['AUTO', 'AUTO: a context named after this registry'],
  ['CUSTOM', 'CUSTOM: a context that you name'],
  ['NONE', 'NONE: the same contexts as here'],
  ['DEFAULT', 'DEFAULT: all in the default context'],
] as const;

const BLANK: ExporterSetup = { name: '', subjects: ['*'], contextType: 'AUTO', config: {} };

export function NewExporter(): VNode {
  return (
    <Page title="New exporter" crumbs={[LINKING]}>
      <ExporterForm stored={BLANK} />
    </Page>
  );
}

export function EditExporter({ name }: { name: string }): VNode {
  return (
    <Page
      title="Edit exporter"
      description="After widening the subjects, or changing names or the destination, reset it. Otherwise only later changes are exported."
      crumbs={[LINKING, { label: name, href: exporterHref(name) }]}
    >
      <Loaded from={useGet<ExporterSetup>(path`/exporters/${name}`)}>
        {(stored) => <ExporterForm stored={stored} />}
      </Loaded>
    </Page>
  );
}

function ExporterForm({ stored }: { stored: ExporterSetup }): VNode {
  const isNew = stored === BLANK;
  const { [URL_PROPERTY]: url = '', [KEY_PROPERTY]: key = '', ...others } = stored.config;
  const { draft, bind } = useDraft({
    name: stored.name,
    subjects: stored.subjects.join('\n'),
    contextType: stored.contextType,
    context: stored.contextType === 'CUSTOM' ? (stored.context ?? '') : '',
    subjectRenameFormat: stored.subjectRenameFormat ?? '',
    url,
    key,
    properties: Object.entries(others).map(([name, value]) => ({ name, value })) as readonly {
      name: string;
      value: string;
    }[],
  });

  async function save(): Promise<void> {
    const { name, contextType, subjectRenameFormat } = draft;
    const given = [
      ...draft.properties,
      { name: URL_PROPERTY, value: draft.url },
      { name: KEY_PROPERTY, value: draft.key },
    ];
    // An update keeps the properties that it does not name, so those that are gone are named as null.
    const config = new Map<string, string | null>(Object.keys(stored.config).map((each) => [each, null]));
    for (const each of given) if (each.value.trim()) config.set(each.name.trim(), each.value.trim());
    const body = {
      contextType,
      subjectRenameFormat,
      context: contextType === 'CUSTOM' ? draft.context : '',
      subjects: draft.subjects.split('\n').flatMap((line) => line.trim() || []),
      config: Object.fromEntries(config),
    };
    await (isNew ? api.post('/exporters', { name, ...body }) : api.put(path`/exporters/${name}`, body));
    navigate(exporterHref(name));
  }

  return (
    <div class="narrow">
      <Form
        submit={isNew ? 'Create' : 'Save'}
        onSubmit={save}
        onCancel={() => navigate(isNew ? 'linking' : exporterHref(stored.name))}
      >
        <Section title="What to export">
          <TextField label="Name" required disabled={!isNew} {...bind('name')} />
          <TextArea
            label="Subjects"
            hint="One on each line. Or just one wildcard: * for the default context, :*: for all, orders* for a prefix."
            rows={3}
            mono
            required
            {...bind('subjects')}
          />
          <Select label="Context type" options={CONTEXT_TYPES} {...bind('contextType')} />
          {draft.contextType === 'CUSTOM' && <TextField label="Context" required {...bind('context')} />}
          <TextField
            label="Rename format"
            hint="Optional. Such as dc_${subject}."
            mono
            {...bind('subjectRenameFormat')}
          />
        </Section>
        <Section title="Destination">
          <TextField
            label="Registry URL"
            hint="Or local:/// for another context of this registry."
            mono
            required
            {...bind('url')}
          />
          <TextField
            label="API key"
            type="password"
            hint={`As KEY:SECRET, with the right to set modes.${key && ' Leave it as it is to keep the stored one.'}`}
            {...bind('key')}
          />
          <Rows noun="property" blank={{ name: '', value: '' }} {...bind('properties')}>
            {(bindRow) => (
              <>
                <TextField label="Property" mono required {...bindRow('name')} />
                <TextArea label="Value" mono rows={1} {...bindRow('value')} />
              </>
            )}
          </Rows>
        </Section>
      </Form>
    </div>
  );
}
