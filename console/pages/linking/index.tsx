import type { VNode } from 'preact';
import { useMay } from '../../app/session.ts';
import type { View } from '../../app/view.ts';
import { Empty, LinkButton, Loaded, Page, Table } from '../../components/index.ts';
import { EditExporter, NewExporter } from './exporter-form.tsx';
import { ExporterPage } from './exporter-page.tsx';
import { URL_PROPERTY, useExporters } from './exporters.ts';
import { STATUS_COLUMNS } from './status.tsx';

export const views: readonly View[] = [
  { path: 'linking', render: () => <ExporterList /> },
  { path: 'linking/new', needs: 'admin', render: () => <NewExporter /> },
  { path: 'linking/exporters/{name}', render: (name) => <ExporterPage name={name} /> },
  { path: 'linking/exporters/{name}/edit', needs: 'admin', render: (name) => <EditExporter name={name} /> },
];

function ExporterList(): VNode {
  const create = useMay('admin') && (
    <LinkButton kind="primary" href="linking/new">
      New exporter
    </LinkButton>
  );
  const empty = (
    <Empty title="No exporters">
      An exporter keeps a copy of schemas in another registry or context, with the same IDs and versions.
    </Empty>
  );

  return (
    <Page title="Linking" description="Copies of schemas in other registries and contexts." actions={create}>
      <Loaded from={useExporters()} empty={empty}>
        {(exporters) => (
          <Table
            label="Exporters"
            rows={exporters}
            rowKey={({ name }) => name}
            columns={[
              ...STATUS_COLUMNS,
              { title: 'Destination', optional: true, cell: ({ config }) => <code>{config[URL_PROPERTY]}</code> },
              { title: 'Trace', optional: true, cell: ({ trace }) => trace || <span class="muted">–</span> },
            ]}
          />
        )}
      </Loaded>
    </Page>
  );
}
