/** Triggers and actions as Control Center's routes show them: 64-bit numbers are text. */
import type { SettingValues } from '../../configs/index.ts';
import { COMPONENT_TYPES, KAFKA_METRICS, PERCENTILES } from './catalogue.ts';
import { type Action, CONDITIONS, isAvailable, type KafkaTrigger, type Target, VALUE_CONDITIONS } from './model.ts';

export function showTrigger(trigger: KafkaTrigger, settings: SettingValues): object {
  const { guid, name, enabled, clusterId, target, condition, longValue, lagMs } = trigger;
  return {
    guid,
    name,
    enabled,
    componentType: target.component.toUpperCase(),
    clusterId,
    ...showTarget(target),
    condition,
    longValue,
    lagMs: `${lagMs}`,
    compatible: isAvailable(target.component, settings),
  };
}

function showTarget({ component, metric, clusters, selector, percentile }: Target): object {
  if (component === 'group') return { group: selector?.name, metric };
  if (component === 'topic') return { topicSelector: selector, topicMetric: metric };
  return { brokerClusters: { brokerClusters: clusters }, brokerMetric: metric, percentile };
}

export function showAction(action: Action): object {
  const { guid, name, enabled, triggerGuid, maxSendRate, intervalMs } = action;
  return { guid, name, enabled, triggerGuid, maxSendRate, intervalMs: `${intervalMs}`, ...showChannel(action) };
}

export function showChannel({ destination: { channel, recipients }, subject }: Action): object {
  const [first] = recipients;
  if (channel === 'slack') return { slack: { webhookUrl: first } };
  if (channel === 'pagerduty') return { pagerduty: { integrationKey: first } };
  if (channel === 'webhook') return { webhook: { url: first } };
  return { email: { address: recipients.join(','), subject } };
}

/** What a form may offer. */
export function showCatalogue(settings: SettingValues): object[] {
  return COMPONENT_TYPES.filter((component) => isAvailable(component, settings)).map((component) => ({
    componentType: component.toUpperCase(),
    scope: `kafka.${component}`,
    metrics: Object.entries(KAFKA_METRICS[component]).map(([name, { label, online, hasPercentiles }]) => ({
      name,
      label,
      conditions: online === undefined ? VALUE_CONDITIONS : CONDITIONS,
      percentiles: hasPercentiles && PERCENTILES,
    })),
  }));
}
