import type { VNode } from 'preact';
import type { Change } from '../../../functions/registry/change.ts';
import { getPage } from '../../api/client.ts';
import { withQuery } from '../../api/paths.ts';
import { useLoad } from '../../api/use-load.ts';
import { useQueryParam } from '../../app/location.ts';
import { Empty, Loaded, OlderLinks, Table, Time } from '../../components/index.ts';
import { contextLabel, splitSubject, subjectHref } from './names.ts';
import { CHANGES_PATH } from './registry.ts';
import { SchemasPage } from './schemas-page.tsx';

const PAGE_SIZE = 50;

export function NoChanges(): VNode {
  return <Empty title="No changes">Every write to the registry is listed here, with its author.</Empty>;
}

export function AllChanges(): VNode {
  const [before] = useQueryParam('before');
  const route = withQuery(CHANGES_PATH, { limit: PAGE_SIZE, before });
  return (
    <SchemasPage>
      <Loaded from={useLoad(route, () => getPage<Change>(route))}>
        {({ items, next }) => (
          <>
            {items.length === 0 ? <NoChanges /> : <ChangeTable changes={items} />}
            <OlderLinks before={next?.get('before')} />
          </>
        )}
      </Loaded>
    </SchemasPage>
  );
}

export function ChangeTable({ changes }: { changes: readonly Change[] }): VNode {
  return (
    <Table
      label="Changes"
      rows={changes}
      rowKey={({ sequence }) => sequence}
      pageSize={PAGE_SIZE}
      columns={[
        { title: 'Subject', cell: (change) => <Changed change={change} /> },
        { title: 'Change', cell: ({ summary }) => summary.join('; ') },
        { title: 'Author', optional: true, cell: ({ author }) => author },
        { title: 'Time', optional: true, cell: ({ time }) => <Time at={time} /> },
      ]}
    />
  );
}

function Changed({ change }: { change: Change }): VNode {
  const { subject, context } = change;
  if (splitSubject(subject).name === '') return <>The {contextLabel(context)} context</>;
  const version = change.action === 'register' ? change.version : undefined;
  return (
    <>
      <a href={subjectHref(subject, '', { version })}>{subject}</a> {version && <span class="muted">v{version}</span>}
    </>
  );
}
