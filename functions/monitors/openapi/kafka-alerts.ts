import * as z from 'zod/mini';
import { type Family, named, noted, type Operations, texts } from '../../platform/openapi.ts';
import { COMPONENT_TYPES, PERCENTILES } from '../kafka/catalogue.ts';
import { actionInput, triggerInput } from '../kafka/editing/inputs.ts';
import type { Advice } from '../kafka/editing/warnings.ts';
import type { HistoryEntry } from '../kafka/history.ts';
import { CONDITIONS, MATCHES } from '../kafka/model.ts';

named('KafkaTriggerRequest', triggerInput);
named('KafkaActionRequest', actionInput);

const text = z.optional(z.string());
const long = noted(z.string(), 'A number, as text.');
const identity = { guid: z.string(), name: z.string() };
const componentType = z.enum(COMPONENT_TYPES.map((type) => type.toUpperCase()));

const trigger = z.object({
  ...identity,
  enabled: z.boolean(),
  componentType,
  clusterId: text,
  group: text,
  metric: text,
  topicSelector: z.optional(z.object({ match: z.enum(MATCHES), name: z.string() })),
  topicMetric: text,
  brokerClusters: z.optional(z.object({ brokerClusters: texts })),
  brokerMetric: text,
  percentile: text,
  condition: z.enum(CONDITIONS),
  longValue: long,
  lagMs: long,
  compatible: noted(z.boolean(), 'Whether the present mode has triggers on this type of component.'),
  warnings: noted(z.optional(texts), 'On saving: why Weir will not collect the metric.'),
});

const channel = {
  email: z.optional(z.object({ address: z.string(), subject: text })),
  slack: z.optional(z.object({ webhookUrl: z.string() })),
  pagerduty: z.optional(z.object({ integrationKey: z.string() })),
  webhook: z.optional(z.object({ url: z.string() })),
};
const action = z.object({
  ...identity,
  enabled: z.boolean(),
  triggerGuid: texts,
  maxSendRate: z.int(),
  intervalMs: long,
  ...channel,
});

const firing = z.object({
  window: long,
  hasError: z.boolean(),
  component: z.object({ componentId: z.string(), clusterId: text }),
  longValue: long,
  doubleValue: z.optional(z.number()),
});
const historyEntry = z.object({
  guid: z.string(),
  timestamp: long,
  monitoringTrigger: z.object(identity),
  triggers: z.array(firing),
  actions: z.array(z.object({ ...identity, ...channel })),
  overflow: z.optional(long),
}) satisfies z.ZodMiniType<HistoryEntry>;

const metric = z.object({
  name: z.string(),
  label: z.string(),
  conditions: z.array(z.enum(CONDITIONS)),
  percentiles: z.optional(z.array(z.enum(PERCENTILES))),
});
const pause = z.object({ paused: z.boolean() });

function itemOperations(kind: 'Trigger' | 'Action', one: string, shape: z.ZodMiniType): Operations {
  const plural = `${kind.toLowerCase()}s`;
  const path = `/2.0/alerts/${plural}`;
  const answer = named(`Kafka${kind}`, shape);
  return {
    [`GET ${path}`]: { id: `listKafka${kind}s`, summary: `List the ${plural}`, answer: z.array(answer) },
    [`POST ${path}`]: { id: `createKafka${kind}`, summary: `Make ${one}`, answer },
    [`GET ${path}/{guid}`]: { id: `getKafka${kind}`, summary: `Show ${one}`, answer },
    [`PUT ${path}/{guid}`]: { id: `replaceKafka${kind}`, summary: `Replace ${one}`, answer },
    [`DELETE ${path}/{guid}`]: { id: `deleteKafka${kind}`, summary: `Delete ${one}`, answer: 'no-content' },
  };
}

export const KAFKA_ALERTS: Family = {
  tag: 'Kafka alerts',
  description: "Triggers and actions, by Control Center's routes. They have no owner.",
  parameters: {
    guid: "The trigger's or action's guid.",
    limit: 'How many to list.',
    ts: 'Lists only what happened by this time, in epoch milliseconds.',
  },
  operations: {
    ...itemOperations('Trigger', 'a trigger', trigger),
    'POST /2.0/alerts/triggers/preview': {
      id: 'previewKafkaTrigger',
      summary: 'Say what a trigger would watch',
      answer: z.object({ matches: texts, warnings: texts }) satisfies z.ZodMiniType<Advice>,
    },
    ...itemOperations('Action', 'an action', action),
    'POST /2.0/alerts/actions/{guid}/test': {
      id: 'testKafkaAction',
      summary: 'Send a test message',
      answer: z.object({ deliveries: texts }),
    },
    'GET /2.0/alerts/history': {
      id: 'listKafkaHistory',
      summary: 'List the firings that actions told of, newest first',
      answer: z.array(named('KafkaHistoryEntry', historyEntry)),
    },
    'GET /2.0/alerts/pause': { id: 'getPause', summary: 'Say whether all actions are paused', answer: pause },
    'PUT /2.0/alerts/pause': { id: 'setPause', summary: 'Pause or resume all actions', answer: pause },
    'GET /2.0/alerts/metrics': {
      id: 'listKafkaMetrics',
      summary: 'List the metrics that a trigger can watch',
      answer: z.array(z.object({ componentType, scope: z.string(), metrics: z.array(metric) })),
    },
  },
};
