import * as z from 'zod/mini';
import { HISTORY } from '../configs/openapi.ts';
import type { ConfigSynonym } from '../kafka/index.ts';
import { type Family, named, noted, type Operations } from '../platform/openapi.ts';
import type { Difference } from './sync/drift.ts';

const synonym = z.object({
  name: z.string(),
  value: noted(z.nullable(z.string()), 'Null when it is sensitive or has no value.'),
  source: z.enum([
    'DYNAMIC_TOPIC_CONFIG',
    'DYNAMIC_BROKER_CONFIG',
    'DYNAMIC_DEFAULT_BROKER_CONFIG',
    'STATIC_BROKER_CONFIG',
    'DEFAULT_CONFIG',
    'UNKNOWN',
  ]),
}) satisfies z.ZodMiniType<ConfigSynonym>;

function shapesOf(kind: string, place: z.core.$ZodShape): Record<'entry' | 'list', z.ZodMiniType> {
  const entry = z.object({
    kind: z.literal(kind),
    metadata: z.object({ self: z.string(), resource_name: z.string() }),
    cluster_id: z.string(),
    ...place,
    ...synonym.shape,
    is_default: z.boolean(),
    is_read_only: z.boolean(),
    is_sensitive: z.boolean(),
    synonyms: noted(z.array(synonym), 'In order of precedence.'),
  });
  const metadata = z.object({ self: z.string(), next: z.null() });
  const list = z.object({ kind: z.literal(`${kind}List`), metadata, data: z.array(named(kind, entry)) });
  return { entry, list: named(`${kind}List`, list) };
}

const SHAPES = {
  Cluster: shapesOf('KafkaClusterConfig', { config_type: z.literal('BROKER') }),
  Broker: shapesOf('KafkaBrokerConfig', { broker_id: z.int() }),
  Topic: shapesOf('KafkaTopicConfig', { topic_name: z.string() }),
};

function entityOperations(type: keyof typeof SHAPES, place: string, whose: string): Operations {
  const { entry, list } = SHAPES[type];
  const base = `/v3/clusters/{cluster}/${place}`;
  const write = {
    answer: 'no-content',
    parameters: { force: 'Accepts a name that Weir does not know, and leaves the checks to the brokers.' },
  } as const;
  return {
    [`GET ${base}`]: { id: `list${type}Configs`, summary: `List ${whose} configs`, answer: list },
    [`POST ${base}:alter`]: { id: `alter${type}Configs`, summary: `Change ${whose} configs, all or none`, ...write },
    [`GET ${base}/{name}`]: { id: `get${type}Config`, summary: `Show one of ${whose} configs`, answer: entry },
    [`PUT ${base}/{name}`]: { id: `set${type}Config`, summary: `Override one of ${whose} configs`, ...write },
    [`DELETE ${base}/{name}`]: { id: `reset${type}Config`, summary: `Remove one of ${whose} overrides`, ...write },
  };
}

const difference = z.object({
  entityType: z.enum(['brokers', 'topics']),
  entityName: z.nullable(z.string()),
  name: z.string(),
  state: z.enum(['changed', 'removed', 'topic-deleted', 'waiting', 'refused', 'unconfirmed']),
  expected: z.nullable(z.string()),
  actual: z.nullable(z.string()),
  reason: z.optional(z.string()),
}) satisfies z.ZodMiniType<Difference>;

export const FAMILIES: readonly Family[] = [
  {
    tag: 'Live configuration',
    description: 'The config routes of Kafka REST v3, with a history and a comparison with the brokers.',
    parameters: {
      ...HISTORY.parameters,
      cluster: 'The name that Weir knows the cluster by.',
      entity: "The broker's ID, or the topic's name.",
      name: "The config's name.",
      validate_only: 'Checks the change without making it.',
      dynamic: 'Whether to list only overrides. By default brokers do, and topics do not.',
      entityType: 'Without it, the whole cluster is meant.',
      entityName: "A broker's ID or a topic's name. Brokers with no name are the cluster-wide default.",
    },
    operations: {
      ...entityOperations('Cluster', 'broker-configs', 'the cluster-wide'),
      ...entityOperations('Broker', 'brokers/{entity}/configs', "a broker's"),
      ...entityOperations('Topic', 'topics/{entity}/configs', "a topic's"),
      'GET /v3/clusters/{cluster}/brokers/-/configs': {
        id: 'listAllBrokerConfigs',
        summary: 'List the configs of every broker',
        answer: SHAPES.Broker.list,
      },
      'GET /v3/clusters/{cluster}/topics/-/configs': {
        id: 'listAllTopicConfigs',
        summary: 'List the configs of every topic',
        answer: SHAPES.Topic.list,
      },
      'GET /weir/v1/configs/{cluster}/history': {
        id: 'listConfigChanges',
        summary: "List a cluster's changes, newest first",
        answer: HISTORY.answer,
      },
      'POST /weir/v1/configs/{cluster}/history/{id}/revert': {
        id: 'revertConfigChange',
        summary: 'Undo a change',
        answer: 'no-content',
      },
      'GET /weir/v1/configs/{cluster}/drift': {
        id: 'getConfigDrift',
        summary: 'Compare what Weir was told with what the brokers have',
        answer: z.object({ compared: z.boolean(), differences: z.array(difference) }),
      },
    },
  },
];
