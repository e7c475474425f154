import type { VNode } from 'preact';
import { CLUSTERS, type ClusterSummary } from '../../api/clusters.ts';
import { withQuery } from '../../api/paths.ts';
import { useGet } from '../../api/use-load.ts';
import type { SeriesName } from '../../chart/expression.ts';
import type { Draft } from '../../components/form.tsx';
import { capitalize, Checkbox, Choices, optionsOf, Select, TextField } from '../../components/index.ts';
import {
  ANY_CLUSTER,
  type Catalogue,
  type Component,
  COMPONENTS,
  CONDITIONS,
  findMetric,
  isNamed,
  isStatus,
  MATCHES,
  metricsOf,
  type Rule,
} from './model.ts';

interface Props {
  readonly form: Draft<Rule>;
  readonly catalogue: Catalogue;
}

/** Offers only what the catalogue allows for the chosen component type and metric. */
export function TriggerFields({ form, catalogue }: Props): VNode {
  const { draft, update, bind } = form;
  const metrics = metricsOf(catalogue, draft.component);
  const { conditions = [], percentiles } = findMetric(catalogue, draft) ?? {};

  function chooseMetric(component: Component, metric: string): void {
    const allowed = findMetric(catalogue, { component, metric })?.conditions ?? [];
    const kept = allowed.includes(draft.condition) ? draft.condition : 'GREATER_THAN';
    update({ component, metric, percentile: '', condition: allowed.includes('OFFLINE') ? 'OFFLINE' : kept });
  }

  function chooseComponent(component: Component): void {
    chooseMetric(component, metricsOf(catalogue, component)[0]?.name ?? '');
    update({ target: '', match: 'EQUALS', clusters: [draft.clusters[0] ?? ANY_CLUSTER] });
  }

  return (
    <>
      <TextField label="Trigger name" required {...bind('name')} />
      <Select
        label="Component type"
        options={catalogue.map(({ componentType }) => [componentType, COMPONENTS[componentType]] as const)}
        value={draft.component}
        onChange={chooseComponent}
      />
      <TargetFields form={form} />
      <div class="fields">
        <Select
          label="Metric"
          options={metrics.map(({ name, label }) => [name, capitalize(label)] as const)}
          value={draft.metric}
          onChange={(metric) => chooseMetric(draft.component, metric)}
        />
        {percentiles && (
          <Select
            label="Percentile"
            options={[['', 'Each separately'], ...new Set([...percentiles, draft.percentile].filter(Boolean))]}
            {...bind('percentile')}
          />
        )}
      </div>
      <div class="fields">
        <Select
          label="Condition"
          options={conditions.map((each) => [each, CONDITIONS[each]] as const)}
          {...bind('condition')}
        />
        {!isStatus(draft.condition) && <TextField label="Value" type="number" required {...bind('longValue')} />}
      </div>
      {draft.component === 'GROUP' && (
        <TextField
          label="Buffer (seconds)"
          type="number"
          hint="A point waits this long, and fires only if its minute still looks bad."
          {...bind('bufferSeconds')}
        />
      )}
      <Checkbox label="Enabled" {...bind('enabled')} />
    </>
  );
}

function TargetFields({ form: { draft, update, bind } }: Pick<Props, 'form'>): VNode {
  const tag = draft.component.toLowerCase();
  const listing = withQuery('/metrics/series', { scope: `kafka.${tag}`, metric: draft.metric.toLowerCase() });
  const seen = (useGet<SeriesName[]>(listing).data ?? []).map(({ tags }) => tags);
  const defined = (useGet<ClusterSummary[]>(CLUSTERS).data ?? []).map(({ id }) => id);
  // A cluster whose metrics are pushed need not be defined.
  const ids = new Set([ANY_CLUSTER, ...defined, ...seen.flatMap(({ cluster }) => cluster ?? []), ...draft.clusters]);
  const options = [...ids].map((id) => [id, id === ANY_CLUSTER ? 'Any cluster' : id] as const);
  if (!isNamed(draft.component)) return <Choices legend="Clusters" options={options} {...bind('clusters')} />;

  const [cluster = ANY_CLUSTER] = draft.clusters;
  const inCluster = seen.filter((tags) => cluster === ANY_CLUSTER || tags.cluster === cluster);
  const suggestions = [...new Set(inCluster.flatMap((tags) => tags[tag] ?? []))];
  return (
    <>
      <Select label="Cluster" options={options} value={cluster} onChange={(id) => update({ clusters: [id] })} />
      <div class="fields">
        {draft.component === 'TOPIC' && <Select label="Match" options={optionsOf(MATCHES)} {...bind('match')} />}
        <TextField
          label={`${COMPONENTS[draft.component]} name`}
          required
          suggestions={suggestions}
          {...bind('target')}
        />
      </div>
    </>
  );
}
