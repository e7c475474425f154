import type { SettingValues } from '../../configs/index.ts';
import { type SeriesName, tagOf, type Tags } from '../../metrics/index.ts';
import { type Condition, describeCondition } from '../engine/condition.ts';
import type { Occurrence, Rate } from '../engine/throttle.ts';
import type { Destination } from '../messages/destination.ts';
import { digestOf } from '../store/hashes.ts';
import { COMPONENT_LABELS, type ComponentType, findMetric, parsePercentile } from './catalogue.ts';

export const MATCHES = ['EQUALS', 'BEGINS_WITH', 'ENDS_WITH', 'CONTAINS'] as const;
export const VALUE_CONDITIONS = ['GREATER_THAN', 'LESS_THAN', 'EQUAL', 'NOT_EQUAL'] as const;
export const CONDITIONS = [...VALUE_CONDITIONS, 'ONLINE', 'OFFLINE'] as const;
export const ANY_CLUSTER = '*';

/** Which series a trigger watches. */
export interface Target {
  readonly component: ComponentType;
  readonly metric: string;
  readonly clusters: readonly string[];
  /** For the name of a topic or a group. */
  readonly selector?: { readonly match: (typeof MATCHES)[number]; readonly name: string };
  readonly percentile?: string;
}

export interface KafkaTrigger {
  readonly guid: string;
  readonly name: string;
  readonly enabled: boolean;
  readonly target: Target;
  readonly condition: (typeof CONDITIONS)[number];
  /** Text, so that a 64-bit number comes back as it was given. */
  readonly longValue: string;
  readonly lagMs: number;
  /** As it was given. For brokers and clusters it selects nothing. */
  readonly clusterId?: string;
  /** Its place in lists. */
  readonly order: number;
}

export interface Action extends Rate {
  readonly guid: string;
  readonly name: string;
  readonly enabled: boolean;
  /** May name triggers that have since been deleted. */
  readonly triggerGuid: readonly string[];
  readonly destination: Destination;
  /** Of its mail. */
  readonly subject?: string;
  /** Of every key that has edited it. Its messages show only the subjects that all of them may see. */
  readonly subjectPrefixes: readonly string[];
  readonly order: number;
}

/** What a message needs of a trigger. An event carries it along, since the trigger may change while it is held. */
export type TriggerSummary = Pick<KafkaTrigger, 'name' | 'condition' | 'longValue'> &
  Pick<Target, 'component' | 'metric'>;

export interface KafkaEvent extends Occurrence {
  /** Sorts as the events happened. */
  readonly id: string;
  readonly triggerGuid: string;
  readonly trigger: TriggerSummary;
  /** The digest of what the trigger then watched. */
  readonly target: string;
  readonly tags: Tags;
  readonly window: number;
  readonly value: number;
}

export const secretNameOf = (actionGuid: string): string => `action/${actionGuid}`;

export function summaryOf({ name, condition, longValue, target }: KafkaTrigger): TriggerSummary {
  return { name, condition, longValue, component: target.component, metric: target.metric };
}

export function digestOfTarget({ component, metric, clusters, selector, percentile }: Target): string {
  return digestOf(component, metric, clusters, selector?.match, selector?.name, percentile);
}

export function seriesNameOf({ component, metric }: Pick<Target, 'component' | 'metric'>, tags: Tags): SeriesName {
  return { scope: `kafka.${component}`, metric: metric.toLowerCase(), tags };
}

export function isAvailable(component: ComponentType, settings: SettingValues): boolean {
  return settings['confluent.controlcenter.mode.enable'] === 'all' || component === 'group' || component === 'cluster';
}

export function isActive({ enabled, target }: KafkaTrigger, settings: SettingValues): boolean {
  return enabled && isAvailable(target.component, settings);
}

/** Whether a series of the target's metric belongs to it. */
export function selects({ component, clusters, selector, percentile }: Target, tags: Tags): boolean {
  const [cluster, name] = [tagOf(tags, 'cluster'), tagOf(tags, component)];
  if (cluster === undefined || name === undefined) return false;
  if (!clusters.includes(cluster) && !clusters.includes(ANY_CLUSTER)) return false;
  if (percentile && parsePercentile(percentile) !== parsePercentile(tagOf(tags, 'percentile') ?? '')) return false;
  switch (selector?.match) {
    case undefined:
      return true;
    case 'EQUALS':
      return name === selector.name;
    case 'BEGINS_WITH':
      return name.startsWith(selector.name);
    case 'ENDS_WITH':
      return name.endsWith(selector.name);
    case 'CONTAINS':
      return name.includes(selector.name);
  }
}

export function conditionOf({ component, metric, condition, longValue }: TriggerSummary): Condition {
  if (condition !== 'ONLINE' && condition !== 'OFFLINE') return { type: condition, threshold: Number(longValue) };
  const meansZero = (condition === 'ONLINE') === (findMetric(component, metric)?.online === 0);
  return { type: meansZero ? 'EQUAL' : 'NOT_EQUAL', threshold: 0 };
}

export function describeRule(trigger: TriggerSummary): string {
  const { label = trigger.metric, online } = findMetric(trigger.component, trigger.metric) ?? {};
  const isStatus = trigger.condition === 'ONLINE' || trigger.condition === 'OFFLINE';
  if (!isStatus) return `${label} ${describeCondition(conditionOf(trigger))}`;
  return `${online === 0 ? 'the cluster' : label} is ${trigger.condition.toLowerCase()}`;
}

export const componentIdOf = (component: ComponentType, tags: Tags): string => tagOf(tags, component) ?? '';

export function describeComponent(component: ComponentType, tags: Tags): string {
  const percentile = tagOf(tags, 'percentile');
  const name = `${COMPONENT_LABELS[component]} ${componentIdOf(component, tags)}`;
  if (component === 'cluster') return name;
  return `${name} in cluster ${tagOf(tags, 'cluster')}${percentile === undefined ? '' : ` (percentile ${percentile})`}`;
}
