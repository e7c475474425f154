import type { VNode } from 'preact';
import type { SchemaType } from '../../../functions/formats/index.ts';
import { api, asError, hasStatus } from '../../api/client.ts';
import { path } from '../../api/paths.ts';
import { navigate } from '../../app/location.ts';
import { useCaller } from '../../app/session.ts';
import { Code } from '../../components/code/index.tsx';
import { Form, Loaded, Page, Rows, Select, TextField, toast, useDraft } from '../../components/index.ts';
import { CompatibilityCheck } from './compatibility-check.tsx';
import { addressOf, subjectHref } from './names.ts';
import { type Subject, useSubject, useVersion, type Version } from './registry.ts';
import { readableText, STARTERS, TYPE_NAMES } from './schema-text.ts';
import { SCHEMAS } from './schemas-page.tsx';

interface SchemaDraft {
  readonly subject: string;
  readonly schemaType: SchemaType;
  readonly schema: string;
  readonly references: readonly { readonly name: string; readonly subject: string; readonly version: string }[];
}

const FORMATS = (['AVRO', 'PROTOBUF', 'JSON'] as const).map((type) => [type, TYPE_NAMES[type]] as const);

export function NewSubject(): VNode {
  const { subjectPrefix = '' } = useCaller();
  return (
    <Page title="Set a schema" crumbs={[SCHEMAS]}>
      <Editor isNew initial={{ subject: subjectPrefix, schemaType: 'AVRO', schema: STARTERS.AVRO, references: [] }} />
    </Page>
  );
}

export function NewVersion({ name }: { name: string }): VNode {
  return (
    <Page title="Edit schema" crumbs={[SCHEMAS, { label: name, href: subjectHref(name) }]}>
      <Loaded from={useSubject(name)}>{(subject) => <FromCurrent subject={subject} />}</Loaded>
    </Page>
  );
}

function FromCurrent({ subject: { name, current } }: { subject: Subject }): VNode {
  const draftOf = (from: Version): SchemaDraft => ({
    subject: name,
    schemaType: from.schemaType,
    schema: readableText(from),
    references: (from.references ?? []).map((each) => ({ ...each, version: `${each.version}` })),
  });
  return <Loaded from={useVersion(name, current)}>{(version) => <Editor initial={draftOf(version)} />}</Loaded>;
}

function Editor({ initial, isNew }: { initial: SchemaDraft; isNew?: boolean }): VNode {
  const { draft, bind, update } = useDraft(initial);
  const { schemaType, schema } = draft;
  const subject = isNew ? addressOf(draft.subject.trim()) : draft.subject;
  const references = draft.references
    .filter((each) => each.name && each.subject && each.version)
    .map((each) => ({ ...each, version: Number(each.version) }));
  const body = { schemaType, schema, references };

  async function save(): Promise<void> {
    const { version, id } = await api.post<Version>(path`/subjects/${subject}/versions`, body).catch(explainRefusal);
    toast(`The schema is version ${version}, with ID ${id}.`);
    navigate(subjectHref(subject, '', { version }));
  }

  function changeFormat(next: SchemaType): void {
    update({ schemaType: next, schema: schema === STARTERS[schemaType] ? STARTERS[next] : schema });
  }

  return (
    <Form submit="Save" onSubmit={save} onCancel={() => navigate(isNew ? 'schemas' : subjectHref(subject))}>
      <div class="beside">
        <div class="stack">
          <div class="fields">
            <TextField
              label="Subject"
              required
              disabled={!isNew}
              hint={isNew && 'For a topic, TOPIC-value or TOPIC-key. In a context, :.eu:orders-value.'}
              {...bind('subject')}
            />
            <Select label="Format" options={FORMATS} value={schemaType} onChange={changeFormat} />
          </div>
          <Code label="Schema" {...bind('schema')} />
          <Rows noun="reference" blank={{ name: '', subject: '', version: '1' }} {...bind('references')}>
            {(bindRow) => (
              <>
                <TextField label="Name in the schema" required {...bindRow('name')} />
                <TextField label="Its subject" required {...bindRow('subject')} />
                <TextField label="Its version" type="number" required {...bindRow('version')} />
              </>
            )}
          </Rows>
        </div>
        <CompatibilityCheck subject={subject} body={body} />
      </div>
    </Form>
  );
}

/** A 409 goes on to list its findings for machines. The check beside the editor lists them for people. */
function explainRefusal(error: unknown): never {
  if (!hasStatus(error, 409)) throw error;
  throw new Error(`${asError(error).message.replace(/: \[\{.*/s, '')}. Nothing was saved.`);
}
