import type { VNode } from 'preact';
import { api } from '../../api/client.ts';
import { useFiring } from '../../api/firing.ts';
import { withQuery } from '../../api/paths.ts';
import { useLoad } from '../../api/use-load.ts';
import { useQueryParam } from '../../app/location.ts';
import { useMay } from '../../app/session.ts';
import { Empty, LinkButton, Loaded, Page, SearchBox, Table } from '../../components/index.ts';
import { StateBadge } from '../alerts/state-badge.tsx';
import { type Alert, hrefOf } from './model.ts';

const PAGE = 500;

/** The list of other owners' private alerts has no expressions. */
type Row = Pick<Alert, 'id' | 'name' | 'ownerName' | 'enabled' | 'shared'> & Partial<Alert>;

async function loadRows(isOperator: boolean): Promise<Row[]> {
  const rows = new Map((await api.get<Row[]>('/alerts')).map((row) => [row.id, row]));
  for (let pagenumber = 1, hasMore = isOperator; hasMore; pagenumber += 1) {
    const page = await api.get<Row[]>(withQuery('/alerts/meta/privileged', { pagenumber, pagesize: PAGE }));
    for (const row of page) if (!rows.has(row.id)) rows.set(row.id, row);
    hasMore = page.length === PAGE;
  }
  return [...rows.values()].sort((a, b) => a.name.localeCompare(b.name));
}

export function AlertList(): VNode {
  const isOperator = useMay('operator');
  const create = useMay('writer') && (
    <LinkButton kind="primary" href="metric-alerts/new">
      New metric alert
    </LinkButton>
  );
  const empty = (
    <Empty title="No metric alerts yet">
      Your own alerts and those that others share are listed here. To see what there is to watch, open the{' '}
      <a href="chart">charts</a>.
    </Empty>
  );
  return (
    <Page title="Metric alerts" description="Each evaluates an expression on a schedule." actions={create}>
      <Loaded from={useLoad('alerts', () => loadRows(isOperator))} empty={empty}>
        {(rows) => <List all={rows} />}
      </Loaded>
    </Page>
  );
}

function List({ all }: { all: readonly Row[] }): VNode {
  const [search, setSearch] = useQueryParam('q');
  const firing = useFiring().data;
  const rows = all.filter(({ name, ownerName, expression = '' }) =>
    `${name} ${ownerName} ${expression}`.toLowerCase().includes(search.toLowerCase()),
  );

  return (
    <>
      <SearchBox label="Search metric alerts" value={search} onChange={setSearch} />
      {rows.length === 0 ? (
        <Empty title="No alert matches the search" />
      ) : (
        <Table
          label="Metric alerts"
          rows={rows}
          pageParam="page"
          rowKey={({ id }) => id}
          columns={[
            {
              title: 'Alert',
              cell: (row) => (
                <>
                  <a href={hrefOf(row)}>{row.name}</a>
                  <small class="muted mono wrapping">{row.expression}</small>
                </>
              ),
            },
            {
              title: 'State',
              cell: ({ id, enabled }) => (
                <StateBadge enabled={enabled} problems={firing?.filter(({ alertId }) => alertId === id)} />
              ),
            },
            { title: 'Owner', optional: true, cell: ({ ownerName }) => ownerName },
            { title: 'Shared', optional: true, cell: ({ shared }) => (shared ? 'Yes' : 'No') },
          ]}
        />
      )}
    </>
  );
}
