import type { VNode } from 'preact';
import { path } from '../../api/paths.ts';
import { useGet, useLoad } from '../../api/use-load.ts';
import { useQueryParam } from '../../app/location.ts';
import { count, Empty, Loaded, Page, Pager, Section, Table } from '../../components/index.ts';
import { DEFAULT_CONTEXT, resolveReference, subjectHref } from './names.ts';
import { findHolders, findReferrers, type Holder, useVersion } from './registry.ts';
import { SCHEMAS } from './schemas-page.tsx';
import { type TabProps, VersionPicker } from './subject-page.tsx';

/** Each ID takes two requests to name, so they are named a few at a time. */
const IDS_PER_PAGE = 10;
/** What the registry calls a subject outside the key's prefix. */
const HIDDEN = '[hidden]';

export function ReferencesTab({ subject }: TabProps): VNode {
  const { name, current } = subject;
  const [number, setNumber] = useQueryParam('version', `${current}`);
  const ids = useGet<number[]>(path`/subjects/${name}/versions/${number}/referencedby`);

  return (
    <>
      <div class="row">
        <VersionPicker label="Version" subject={subject} value={number} onChange={setNumber} />
      </div>
      <div class="columns">
        <Section title="Refers to">
          <Loaded from={useVersion(name, number)}>
            {({ references = [] }) =>
              references.length === 0 ? (
                <Empty title="It refers to no other schema" />
              ) : (
                <Holders
                  label="References"
                  holders={references.map((each) =>
                    each.subject === HIDDEN ? each : { ...each, subject: resolveReference(each.subject, name) },
                  )}
                />
              )
            }
          </Loaded>
        </Section>
        <Section title="Referred to by">
          <Loaded from={ids} empty={<Empty title="No schema refers to it" />}>
            {(loaded) => <Referrers target={{ subject: name, version: Number(number) }} ids={loaded} />}
          </Loaded>
        </Section>
      </div>
    </>
  );
}

function Referrers({ target, ids }: { target: Holder; ids: readonly number[] }): VNode {
  const [asked, setPage] = useQueryParam('page', '1');
  const distinct = [...new Set(ids)];
  const pages = Math.ceil(distinct.length / IDS_PER_PAGE);
  const page = Math.max(1, Math.min(Number.parseInt(asked) || 1, pages));
  const onPage = new Set(distinct.slice((page - 1) * IDS_PER_PAGE, page * IDS_PER_PAGE));
  const shown = ids.filter((id) => onPage.has(id));
  const referrers = useLoad(`${target.version} ${shown.join()}`, () => findReferrers(target, shown));

  return (
    <>
      <Loaded from={referrers}>{(holders) => <Holders label="Referrers" holders={holders} />}</Loaded>
      <Pager page={page} pages={pages} onChange={(next) => setPage(`${next}`)}>
        Page {page} of {pages}, {count(ids.length, 'schema')} in all
      </Pager>
    </>
  );
}

function Holders({ label, holders }: { label: string; holders: readonly (Holder & { name?: string })[] }): VNode {
  return (
    <Table
      label={label}
      rows={holders}
      rowKey={({ name, subject, version }) => `${version} ${name} ${subject}`}
      columns={[
        {
          title: 'Subject',
          cell: ({ subject, version }) =>
            subject === HIDDEN ? (
              "Outside your key's prefix"
            ) : (
              <a href={subjectHref(subject, '', { version })}>{subject}</a>
            ),
        },
        { title: 'Version', cell: ({ version }) => version },
        holders.some(({ name }) => name) && { title: 'As', cell: ({ name }) => <code>{name}</code> },
      ]}
    />
  );
}

export function ById({ id }: { id: string }): VNode {
  const [context] = useQueryParam('context', DEFAULT_CONTEXT);
  return (
    <Page title={`Schema ID ${id}`} description="The versions that hold this schema." crumbs={[SCHEMAS]}>
      <Loaded
        from={useLoad(context, () => findHolders(id, context))}
        empty={<Empty title="Only soft-deleted versions hold it" />}
      >
        {(holders) => <Holders label="Versions" holders={holders} />}
      </Loaded>
    </Page>
  );
}
