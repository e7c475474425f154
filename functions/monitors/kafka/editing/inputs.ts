/** Request bodies. The fields that only answers have are ignored, so a fetched object can be sent back. */
import * as z from 'zod/mini';
import { HttpError, quote } from '../../../platform/http/index.ts';
import { DAY_MS, HOUR_MS } from '../../../platform/time.ts';
import { decimal, flag, listOf, name, oneOf, required, text, whole } from '../../http/input.ts';
import {
  MAX_BUFFER_MS,
  MAX_CLUSTERS_PER_TRIGGER,
  MAX_DESTINATION_LENGTH,
  MAX_SUBJECT_LENGTH,
  MAX_TRIGGERS_PER_ACTION,
} from '../../limits.ts';
import type { Destination } from '../../messages/destination.ts';
import { type ComponentType, findMetric, KAFKA_METRICS, parsePercentile, PERCENTILES } from '../catalogue.ts';
import { ANY_CLUSTER, CONDITIONS, type KafkaTrigger, MATCHES, type Target } from '../model.ts';

const MAX_INTERVAL_MS = 31 * DAY_MS;
const scalar = z.union([text(100), z.number()], 'must be a number or a short text');
const address = text(MAX_DESTINATION_LENGTH);

export const triggerInput = z.object({
  name,
  enabled: z.nullish(flag),
  clusterId: z.nullish(name),
  group: z.nullish(name),
  metric: z.nullish(name),
  topicSelector: z.nullish(z.object({ match: oneOf(MATCHES), name })),
  topicMetric: z.nullish(name),
  brokerClusters: z.nullish(z.object({ brokerClusters: listOf(name, MAX_CLUSTERS_PER_TRIGGER) })),
  brokerMetric: z.nullish(name),
  percentile: z.nullish(scalar),
  condition: oneOf(CONDITIONS),
  longValue: z.nullish(scalar.check(z.refine((value) => decimal.safeParse(value).success, 'must be a number'))),
  lagMs: z.nullish(whole(0, MAX_BUFFER_MS)),
});

export const actionInput = z.object({
  name,
  enabled: z.nullish(flag),
  triggerGuid: listOf(name, MAX_TRIGGERS_PER_ACTION),
  maxSendRate: whole(1),
  intervalMs: z._default(whole(1, MAX_INTERVAL_MS), HOUR_MS),
  email: z.nullish(z.object({ address, subject: z.nullish(text(MAX_SUBJECT_LENGTH)) })),
  slack: z.nullish(z.object({ webhookUrl: address })),
  pagerduty: z.nullish(z.object({ integrationKey: address })),
  webhook: z.nullish(z.object({ url: address })),
});

export type TriggerInput = z.infer<typeof triggerInput>;
export type ActionInput = z.infer<typeof actionInput>;

export function triggerOf(input: TriggerInput): Omit<KafkaTrigger, 'guid' | 'order'> {
  const { condition } = input;
  const target = targetOf(input);
  const isStatus = condition === 'ONLINE' || condition === 'OFFLINE';
  if (isStatus && findMetric(target.component, target.metric)?.online === undefined) {
    throw new HttpError(400, `${condition} is a condition only for ZOOKEEPER_STATUS and CLUSTER_DOWN.`);
  }
  return {
    name: input.name,
    enabled: input.enabled ?? true,
    target,
    condition,
    longValue: `${isStatus ? (input.longValue ?? 0) : required('longValue', input.longValue)}`.trim(),
    lagMs: input.lagMs ?? 0,
    clusterId: input.clusterId ?? undefined,
  };
}

function targetOf(input: TriggerInput): Target {
  const { metric, topicMetric, brokerMetric, clusterId } = input;
  if ([metric, topicMetric, brokerMetric].filter(Boolean).length !== 1) {
    throw new HttpError(400, 'Give exactly one of metric (for a consumer group), topicMetric and brokerMetric.');
  }
  if (metric) {
    const selector = { match: 'EQUALS', name: required('group', input.group) } as const;
    return { ...metricOf('metric', metric, ['group']), clusters: [clusterId ?? ANY_CLUSTER], selector };
  }
  if (topicMetric) {
    const selector = required('topicSelector', input.topicSelector);
    return {
      ...metricOf('topicMetric', topicMetric, ['topic']),
      clusters: [required('clusterId', clusterId)],
      selector,
    };
  }
  const found = metricOf('brokerMetric', brokerMetric ?? '', ['broker', 'cluster']);
  const clusters = required('brokerClusters', input.brokerClusters).brokerClusters;
  if (clusters.length === 0) throw new HttpError(400, 'brokerClusters.brokerClusters must not be empty.');
  const hasPercentiles = findMetric(found.component, found.metric)?.hasPercentiles;
  return { ...found, clusters, percentile: hasPercentiles && percentileOf(input) };
}

function metricOf(field: string, given: string, among: readonly ComponentType[]): Pick<Target, 'component' | 'metric'> {
  const metric = given.toUpperCase();
  const component = among.find((each) => findMetric(each, metric));
  if (component) return { component, metric };
  const known = among.flatMap((each) => Object.keys(KAFKA_METRICS[each])).join(', ');
  throw new HttpError(400, `${field} must be one of ${known}, not ${quote(given)}.`);
}

function percentileOf({ percentile }: TriggerInput): string | undefined {
  if (percentile == null) return undefined;
  if (parsePercentile(`${percentile}`)) return `${percentile}`;
  throw new HttpError(400, `percentile must be one of ${PERCENTILES.join(', ')}.`);
}

/** With the name of the field that holds it. */
export function destinationIn({ email, slack, pagerduty, webhook }: ActionInput): [Destination, string] {
  const candidates = [
    ['mail', email?.address, 'email.address'],
    ['slack', slack?.webhookUrl, 'slack.webhookUrl'],
    ['pagerduty', pagerduty?.integrationKey, 'pagerduty.integrationKey'],
    ['webhook', webhook?.url, 'webhook.url'],
  ] as const;
  const [first, second] = candidates.filter(([, to]) => to !== undefined);
  if (!first || second) throw new HttpError(400, 'Give exactly one of email, slack, pagerduty and webhook.');
  const [channel, to = '', field] = first;
  return [{ channel, recipients: [to] }, field];
}
