import * as z from 'zod/mini';
import { documentAs, type Family, isoTime, named, noted, texts, textsByName } from '../platform/openapi.ts';
import { type ClusterDefinition, PASSWORD_MECHANISMS } from './clusters/cluster.ts';
import { staticConfig } from './clusters/input.ts';

documentAs(staticConfig, { type: 'object', additionalProperties: { type: 'string' } });

const optionalText = z.optional(z.string());
const hidden = noted(z.string(), 'Always `[hidden]`.');

const definition = z.object({
  bootstrapServers: texts,
  tls: z.optional(
    z.object({ ca: optionalText, certificate: optionalText, key: z.optional(hidden), keyPassword: z.optional(hidden) }),
  ),
  sasl: z.optional(
    z.union([
      z.object({ mechanism: z.enum(PASSWORD_MECHANISMS), username: z.string(), password: hidden }),
      z.object({ mechanism: z.literal('AWS_MSK_IAM'), region: optionalText }),
    ]),
  ),
  prometheus: z.optional(
    z.object({
      port: z.optional(z.int()),
      endpoints: z.optional(z.array(z.object({ url: z.string(), broker: z.optional(z.int()) }))),
      ca: optionalText,
    }),
  ),
  cloudWatch: z.optional(z.object({ clusterName: z.string(), topics: z.optional(texts) })),
  staticConfig: textsByName,
}) satisfies z.ZodMiniType<ClusterDefinition>;

const findings = z.array(named('ClusterFinding', z.object({ cause: z.string(), message: z.string() })));
const status = z.object({ collectedAt: isoTime, reachable: z.boolean(), problems: findings });
const identity = {
  id: z.string(),
  connected: noted(z.boolean(), 'Whether it names brokers, not whether they answer.'),
};

const cluster = named(
  'Cluster',
  z.extend(definition, {
    ...identity,
    createdAt: isoTime,
    updatedAt: isoTime,
    updatedBy: z.string(),
    status: z.nullable(z.extend(status, { lacking: texts })),
  }),
);

const report = z.object({
  ok: z.boolean(),
  problems: findings,
  warnings: findings,
  kafkaClusterId: z.nullish(z.string()),
  brokers: z.optional(
    z.array(z.object({ id: z.int(), host: z.string(), port: z.int(), rack: z.nullable(z.string()) })),
  ),
  topics: z.optional(z.int()),
  groups: z.optional(z.int()),
});

export const FAMILIES: readonly Family[] = [
  {
    tag: 'Clusters',
    description: 'The Kafka clusters that Weir watches and configures.',
    parameters: { id: 'The name that Weir knows the cluster by.' },
    operations: {
      'GET /weir/v1/clusters': {
        id: 'listClusters',
        summary: 'List the clusters',
        answer: z.array(z.object({ ...identity, bootstrapServers: texts, status: z.nullable(status) })),
      },
      'GET /weir/v1/clusters/{id}': { id: 'getCluster', summary: 'Show a cluster', answer: cluster },
      'PUT /weir/v1/clusters/{id}': { id: 'saveCluster', summary: 'Add or replace a cluster', answer: cluster },
      'DELETE /weir/v1/clusters/{id}': { id: 'deleteCluster', summary: 'Forget a cluster', answer: 'no-content' },
      'POST /weir/v1/clusters/{id}/test': { id: 'testCluster', summary: 'Try the connection', answer: report },
    },
  },
];
