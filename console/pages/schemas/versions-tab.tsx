import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useLoad } from '../../api/use-load.ts';
import { Badge, Button, Failure, LinkButton, Notice, Table, Time } from '../../components/index.ts';
import { Delete } from './delete.tsx';
import { subjectHref } from './names.ts';
import { findRegistrations } from './registry.ts';
import type { TabProps } from './subject-page.tsx';

const FIRST_SEARCH_REQUESTS = 4;

export function VersionsTab({ subject }: TabProps): VNode {
  const { name, versions } = subject;
  const [requests, setRequests] = useState(FIRST_SEARCH_REQUESTS);
  const { data, error, reload } = useLoad(`${requests}`, () => findRegistrations(subject, requests));
  const rows = versions.map((each, i) => ({
    ...each,
    previous: versions[i + 1]?.version,
    change: data?.byVersion.get(each.version),
  }));

  return (
    <div class="stack" aria-busy={!data && !error}>
      {error && <Failure error={error} onRetry={reload} />}
      <Table
        label="Versions"
        rows={rows}
        rowKey={({ version }) => version}
        pageParam="page"
        columns={[
          {
            title: 'Version',
            cell: ({ version, deleted }) => (
              <>
                <a href={subjectHref(name, '', { version })}>Version {version}</a>{' '}
                {deleted && <Badge tone="warning">Soft-deleted</Badge>}
              </>
            ),
          },
          { title: 'ID', optional: true, cell: ({ change }) => change?.id },
          { title: 'Change', optional: true, cell: ({ change }) => change?.summary.join('; ') },
          { title: 'Author', cell: ({ change }) => change?.author },
          { title: 'Registered', cell: ({ change }) => <Time at={change?.time} /> },
          {
            title: 'Actions',
            kind: 'actions',
            cell: ({ version, previous, deleted }) => (
              <>
                {previous !== undefined && (
                  <LinkButton
                    small
                    label={`Diff version ${version}`}
                    href={subjectHref(name, 'diff', { from: previous, to: version })}
                  >
                    Diff
                  </LinkButton>
                )}
                <Delete subject={subject} version={version} permanent={deleted} />
              </>
            ),
          },
        ]}
      />
      {data?.isPartial && (
        <Notice>
          Some versions are older than the changes searched so far.{' '}
          <Button small onClick={() => setRequests(requests * 4)}>
            Search further back
          </Button>
        </Notice>
      )}
    </div>
  );
}
