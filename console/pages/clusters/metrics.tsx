import type { VNode } from 'preact';
import { useDebounced, useGet } from '../../api/use-load.ts';
import { setQuery, useQueryParam } from '../../app/location.ts';
import { Chart, PeriodSelect } from '../../chart/chart.tsx';
import { MAX_LINES } from '../../chart/data.ts';
import { chartHref } from '../../chart/expression.ts';
import { capitalize, LinkButton, Loaded, SearchBox, Section, Select } from '../../components/index.ts';
import { type Catalogue, CATALOGUE, COMPONENTS, expressionOf, metricsOf } from '../alerts/model.ts';

export function Metrics({ cluster }: { cluster: string }): VNode {
  return (
    <Loaded from={useGet<Catalogue>(CATALOGUE)}>
      {(catalogue) => <Browser cluster={cluster} catalogue={catalogue} />}
    </Loaded>
  );
}

function Browser({ cluster, catalogue }: { cluster: string; catalogue: Catalogue }): VNode {
  const [askedComponent] = useQueryParam('component');
  const [askedMetric, setMetric] = useQueryParam('metric');
  const [search, setSearch] = useQueryParam('q');
  const [period, setPeriod] = useQueryParam('period', '3h');
  const component = catalogue.find(({ componentType }) => componentType === askedComponent)?.componentType ?? 'GROUP';
  const metrics = metricsOf(catalogue, component);
  const { name: metric = '', label = '' } = metrics.find(({ name }) => name === askedMetric) ?? metrics[0] ?? {};
  const target = useDebounced(search).trim();
  const query = expressionOf(
    { component, clusters: [cluster], match: 'CONTAINS', target, metric, percentile: '' },
    `-${period}`,
  );

  return (
    <>
      <div class="row">
        <Select
          label="Component type"
          options={catalogue.map(({ componentType }) => [componentType, COMPONENTS[componentType]] as const)}
          value={component}
          onChange={(chosen) => setQuery({ component: chosen, metric: undefined, q: undefined })}
        />
        <Select
          label="Metric"
          options={metrics.map((each) => [each.name, capitalize(each.label)] as const)}
          value={metric}
          onChange={setMetric}
        />
        {component !== 'CLUSTER' && <SearchBox label="Filter by name" value={search} onChange={setSearch} />}
      </div>
      <Section
        title={capitalize(label)}
        description={component !== 'CLUSTER' && `Up to ${MAX_LINES} series, the highest first.`}
        actions={
          <>
            <PeriodSelect value={period} onChange={setPeriod} />
            <LinkButton href={chartHref(query)}>Open in Charts</LinkButton>
          </>
        }
      >
        <Chart expression={`HIGHEST(${query},#${MAX_LINES}#,#max#)`} offersAlerts />
      </Section>
    </>
  );
}
