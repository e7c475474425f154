/** Triggers and actions as the API shows them, and the flat form in which the console handles a trigger. */
import { queryOf, spell } from '../../chart/expression.ts';
import { formatValue } from '../../chart/data.ts';
import { capitalize } from '../../components/words.ts';

export const BASE = '/2.0/alerts';
export const TRIGGERS = `${BASE}/triggers`;
export const ACTIONS = `${BASE}/actions`;
export const CATALOGUE = `${BASE}/metrics`;
export const ANY_CLUSTER = '*';

export const COMPONENTS = { GROUP: 'Consumer group', TOPIC: 'Topic', BROKER: 'Broker', CLUSTER: 'Cluster' };
export const MATCHES = { EQUALS: 'Equals', BEGINS_WITH: 'Begins with', ENDS_WITH: 'Ends with', CONTAINS: 'Contains' };
export const CONDITIONS = {
  GREATER_THAN: 'Greater than',
  LESS_THAN: 'Less than',
  EQUAL: 'Equal to',
  NOT_EQUAL: 'Not equal to',
  ONLINE: 'Online',
  OFFLINE: 'Offline',
};

export type Component = keyof typeof COMPONENTS;
export type Match = keyof typeof MATCHES;
export type Condition = keyof typeof CONDITIONS;

export interface Metric {
  readonly name: string;
  readonly label: string;
  readonly conditions: readonly Condition[];
  readonly percentiles?: readonly string[];
}

export type Catalogue = readonly { readonly componentType: Component; readonly metrics: readonly Metric[] }[];

export interface Trigger {
  readonly guid: string;
  readonly name: string;
  readonly enabled: boolean;
  readonly compatible: boolean;
  readonly componentType: Component;
  readonly clusterId?: string;
  readonly group?: string;
  readonly metric?: string;
  readonly topicSelector?: { readonly match: Match; readonly name: string };
  readonly topicMetric?: string;
  readonly brokerClusters?: { readonly brokerClusters: readonly string[] };
  readonly brokerMetric?: string;
  readonly percentile?: string;
  readonly condition: Condition;
  readonly longValue: string;
  readonly lagMs: string;
  readonly warnings?: readonly string[];
}

export interface Channels {
  readonly email?: { readonly address: string; readonly subject?: string };
  readonly slack?: { readonly webhookUrl: string };
  readonly pagerduty?: { readonly integrationKey: string };
  readonly webhook?: { readonly url: string };
}

export interface Action extends Channels {
  readonly guid: string;
  readonly name: string;
  readonly enabled: boolean;
  readonly triggerGuid: readonly string[];
  readonly maxSendRate: number;
  readonly intervalMs: string;
}

export interface Rule {
  readonly name: string;
  readonly enabled: boolean;
  readonly component: Component;
  /** Topics and consumer groups have one. */
  readonly clusters: readonly string[];
  readonly match: Match;
  /** The name of the topic or consumer group, or a part of it. */
  readonly target: string;
  readonly metric: string;
  readonly percentile: string;
  readonly condition: Condition;
  readonly longValue: string;
  readonly bufferSeconds: string;
}

export const isNamed = (component: Component): boolean => component === 'GROUP' || component === 'TOPIC';
export const isStatus = (condition: Condition): boolean => condition === 'ONLINE' || condition === 'OFFLINE';

export function metricsOf(catalogue: Catalogue, component: Component): readonly Metric[] {
  return catalogue.find(({ componentType }) => componentType === component)?.metrics ?? [];
}

export function findMetric(catalogue: Catalogue, rule: Pick<Rule, 'component' | 'metric'>): Metric | undefined {
  return metricsOf(catalogue, rule.component).find(({ name }) => name === rule.metric);
}

export function ruleOf(trigger: Trigger): Rule {
  return {
    name: trigger.name,
    enabled: trigger.enabled,
    component: trigger.componentType,
    clusters: trigger.brokerClusters?.brokerClusters ?? [trigger.clusterId ?? ANY_CLUSTER],
    match: trigger.topicSelector?.match ?? 'EQUALS',
    target: trigger.topicSelector?.name ?? trigger.group ?? '',
    metric: trigger.metric ?? trigger.topicMetric ?? trigger.brokerMetric ?? '',
    percentile: trigger.percentile ?? '',
    condition: trigger.condition,
    longValue: trigger.longValue,
    bufferSeconds: `${Number(trigger.lagMs) / 1000}`,
  };
}

export function bodyOf(rule: Rule): object {
  const { name, enabled, component, clusters, match, target, metric, percentile, condition, longValue } = rule;
  const common = { name, enabled, condition, longValue: isStatus(condition) ? undefined : longValue };
  const [clusterId] = clusters;
  if (component === 'TOPIC')
    return { ...common, clusterId, topicSelector: { match, name: target }, topicMetric: metric };
  if (component === 'GROUP') {
    return { ...common, clusterId, group: target, metric, lagMs: Math.round(Number(rule.bufferSeconds) * 1000) };
  }
  return {
    ...common,
    brokerClusters: { brokerClusters: clusters },
    brokerMetric: metric,
    percentile: percentile || undefined,
  };
}

export function describeTarget({ component, clusters, match, target }: Rule): string {
  const where = clusters.includes(ANY_CLUSTER) ? 'any cluster' : clusters.join(', ');
  if (component === 'CLUSTER') return clusters.includes(ANY_CLUSTER) ? 'Any cluster' : `Cluster ${where}`;
  if (component === 'BROKER') return `Brokers in ${where}`;
  const how = match === 'EQUALS' ? '' : ` that ${MATCHES[match].toLowerCase()}`;
  return `${COMPONENTS[component]}${how} ${target} in ${where}`;
}

export function describeRule(rule: Rule, catalogue: Catalogue): string {
  const label = capitalize(findMetric(catalogue, rule)?.label ?? rule.metric);
  const condition = CONDITIONS[rule.condition].toLowerCase();
  if (isStatus(rule.condition)) return `${rule.metric === 'CLUSTER_DOWN' ? 'Cluster' : label} is ${condition}`;
  const percentile = rule.percentile && `, percentile ${rule.percentile},`;
  return `${label}${percentile} ${condition} ${formatValue(Number(rule.longValue))}`;
}

type Watched = Pick<Rule, 'component' | 'clusters' | 'match' | 'target' | 'metric' | 'percentile'>;

/** The query for the series that a rule watches. With no target, it takes every component. */
export function expressionOf(rule: Watched, times: string): string {
  const component = rule.component.toLowerCase();
  const name = spell(rule.target);
  const pattern = { EQUALS: name, BEGINS_WITH: `${name}*`, ENDS_WITH: `*${name}`, CONTAINS: `*${name}*` }[rule.match];
  const percentile = /^[\d.]+$/.test(rule.percentile) ? rule.percentile : '*';
  const tags = {
    [component]: name === '' ? '*' : pattern,
    cluster: rule.clusters.includes(ANY_CLUSTER) ? '*' : rule.clusters.map(spell).join('|'),
    ...(component === 'broker' && rule.metric.endsWith('_LATENCY') && { percentile }),
  };
  return queryOf(times, { scope: `kafka.${component}`, metric: rule.metric.toLowerCase(), tags });
}

export function describeChannel({ email, slack, pagerduty }: Channels): string {
  if (email) return `Email to ${email.address.replaceAll(',', ', ')}`;
  if (slack) return 'Slack';
  return pagerduty ? 'PagerDuty' : 'Webhook';
}
