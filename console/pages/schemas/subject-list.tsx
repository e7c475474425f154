import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { api } from '../../api/client.ts';
import { path, withQuery } from '../../api/paths.ts';
import { useGet } from '../../api/use-load.ts';
import { setQuery, usePlace } from '../../app/location.ts';
import { Badge, Checkbox, count, Empty, Loaded, SearchBox, Select, Table, Time } from '../../components/index.ts';
import { addressOf, contextLabel, searchSubjects, splitSubject, subjectHref } from './names.ts';
import type { Version } from './registry.ts';
import { TYPE_NAMES } from './schema-text.ts';
import { SchemasPage, useContextOptions } from './schemas-page.tsx';

const PAGE_SIZE = 20;

export function SubjectList(): VNode {
  const { query } = usePlace();
  const [search, context, deleted] = [query.get('q') ?? '', query.get('context') ?? '', query.has('deleted')];
  const subjects = useGet<string[]>(`/subjects?deletedOnly=${deleted}`);
  const found = useMemo(() => searchSubjects(subjects.data ?? [], search, context), [subjects.data, search, context]);
  const empty = deleted ? (
    <Empty title="No soft-deleted subjects" />
  ) : (
    <Empty title="No schemas yet">A subject appears here when a producer, a pipeline or you register a schema.</Empty>
  );

  return (
    <SchemasPage>
      <div class="row">
        <SearchBox label="Search subjects, or give an ID" value={search} onChange={(q) => setQuery({ q, page: '' })} />
        <Select
          label="Context"
          options={[['', 'all'], ...useContextOptions()]}
          value={context}
          onChange={(value) => setQuery({ context: value, page: '' })}
        />
        <Checkbox label="Soft-deleted" value={deleted} onChange={(on) => setQuery({ deleted: on || '', page: '' })} />
      </div>
      {/^\d+$/.test(search) && (
        <p>
          <a href={withQuery(`schemas/ids/${search}`, { context })}>Find the schema with ID {search}</a>
        </p>
      )}
      <Loaded from={subjects} empty={empty}>
        {({ length }) =>
          found.length > 0 ? (
            <Subjects subjects={found} deleted={deleted} />
          ) : (
            <Empty title="No subject matches">Searched the names of {count(length, 'subject')}.</Empty>
          )
        }
      </Loaded>
    </SchemasPage>
  );
}

function Subjects({ subjects, deleted }: { subjects: readonly string[]; deleted: boolean }): VNode {
  return (
    <Table
      label="Subjects"
      rows={subjects}
      rowKey={(subject) => subject}
      pageSize={PAGE_SIZE}
      pageParam="page"
      columns={[
        { title: 'Subject', cell: (subject) => <a href={subjectHref(subject)}>{splitSubject(subject).name}</a> },
        { title: 'Context', cell: (subject) => contextLabel(splitSubject(subject).context) },
        {
          title: 'Latest version',
          optional: true,
          cell: (subject) => (deleted ? <Badge tone="warning">Soft-deleted</Badge> : <Latest subject={subject} />),
        },
      ]}
    />
  );
}

/** Rows take turns, so that a page of them does not start a Lambda instance each. */
const lanes = [Promise.resolve(), Promise.resolve()];

function Latest({ subject }: { subject: string }): VNode {
  const [latest, setLatest] = useState<Version | 'unknown'>();

  useEffect(() => {
    let isShown = true;
    async function load(): Promise<void> {
      if (!isShown) return;
      setLatest(
        await api.get<Version>(path`/subjects/${addressOf(subject)}/versions/latest`).catch(() => 'unknown' as const),
      );
    }
    lanes.push((lanes.shift() ?? Promise.resolve()).then(load));
    return () => void (isShown = false);
  }, [subject]);

  if (typeof latest !== 'object')
    return (
      <span class="latest muted" aria-busy={!latest}>
        {latest ?? '…'}
      </span>
    );
  return (
    <span class="latest">
      <span>v{latest.version}</span>
      <span>{TYPE_NAMES[latest.schemaType]}</span>
      <span class="muted">
        <Time at={latest.ts} />
      </span>
    </span>
  );
}
