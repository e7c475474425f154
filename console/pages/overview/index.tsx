import type { VNode } from 'preact';
import type { Change } from '../../../functions/registry/change.ts';
import { useGet } from '../../api/use-load.ts';
import type { View } from '../../app/view.ts';
import { Empty, Loaded, Page, Section, Table } from '../../components/index.ts';
import { useExporters } from '../linking/exporters.ts';
import { STATUS_COLUMNS } from '../linking/status.tsx';
import { ChangeTable, NoChanges } from '../schemas/changes.tsx';
import { FiringNow } from './firing.tsx';
import { Clusters, WeirHealth } from './health.tsx';
import { REFRESH } from './refresh.ts';

export const views: readonly View[] = [{ path: '', render: () => <Overview /> }];

function Overview(): VNode {
  return (
    <Page title="Overview">
      <FiringNow />
      <div class="columns">
        <div class="stack">
          <Clusters />
          <Exporters />
        </div>
        <WeirHealth />
      </div>
      <RecentChanges />
    </Page>
  );
}

function Exporters(): VNode {
  const empty = (
    <Empty title="No exporters">
      <a href="linking">Linking</a> copies schemas to another registry.
    </Empty>
  );
  return (
    <Section title="Exporters">
      <Loaded from={useExporters(REFRESH)} empty={empty}>
        {(rows) => (
          <Table label="Exporters" rows={rows} rowKey={({ name }) => name} columns={STATUS_COLUMNS} pageSize={10} />
        )}
      </Loaded>
    </Section>
  );
}

function RecentChanges(): VNode {
  return (
    <Section title="Recent changes" actions={<a href="schemas/changes">All changes</a>}>
      <Loaded from={useGet<Change[]>('/weir/v1/changes?limit=8', REFRESH)} empty={<NoChanges />}>
        {(changes) => <ChangeTable changes={changes} />}
      </Loaded>
    </Section>
  );
}
