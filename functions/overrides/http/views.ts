/** The shapes of Kafka REST v3. */
import type { Cluster, ConfigEntry, ConfigResource } from '../../kafka/index.ts';
import type { HttpRequest } from '../../platform/http/index.ts';

export const KINDS = {
  'cluster-default': 'KafkaClusterConfig',
  broker: 'KafkaBrokerConfig',
  topic: 'KafkaTopicConfig',
} as const;

function placeOf(entity: ConfigResource): { path: string; resource: string; fields: object } {
  switch (entity.type) {
    case 'cluster-default':
      return { path: 'broker-configs', resource: 'broker-config', fields: { config_type: 'BROKER' } };
    case 'broker':
      return {
        path: `brokers/${entity.id}/configs`,
        resource: `broker=${entity.id}/config`,
        fields: { broker_id: entity.id },
      };
    case 'topic':
      return {
        path: `topics/${entity.name}/configs`,
        resource: `topic=${entity.name}/config`,
        fields: { topic_name: entity.name },
      };
  }
}

export function viewEntry(
  { baseUrl }: HttpRequest,
  { id }: Cluster,
  entity: ConfigResource,
  entry: ConfigEntry,
): object {
  const { path, resource, fields } = placeOf(entity);
  const { name, value, source, synonyms } = entry;
  return {
    kind: KINDS[entity.type],
    metadata: {
      self: `${baseUrl}/v3/clusters/${id}/${path}/${encodeURIComponent(name.replace(/\p{Cs}/gu, '\uFFFD'))}`,
      resource_name: `crn:///kafka=${id}/${resource}=${name}`,
    },
    cluster_id: id,
    ...fields,
    name,
    value,
    is_default: source === 'DEFAULT_CONFIG',
    is_read_only: entry.isReadOnly,
    is_sensitive: entry.isSensitive,
    source,
    synonyms,
  };
}

export function viewList(
  { baseUrl, path }: HttpRequest,
  type: ConfigResource['type'],
  data: readonly object[],
): object {
  return { kind: `${KINDS[type]}List`, metadata: { self: baseUrl + path, next: null }, data };
}
