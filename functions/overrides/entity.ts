import type { Target } from '../configs/index.ts';
import type { Cluster, ConfigEntry, ConfigResource, ConfigSource, ConfigSynonym } from '../kafka/index.ts';
import { HttpError, quote } from '../platform/http/index.ts';
import type { Family } from './catalogue/names.ts';

const LARGEST_BROKER_ID = 2 ** 31 - 1;
const TOPIC_NAME = /^(?!\.\.?$)[\w.-]{1,249}$/;

export const CLUSTER_DEFAULT: ConfigResource = { type: 'cluster-default' };

/** The source of an override that is set on the entity itself. */
export const OWN_SOURCE = {
  broker: 'DYNAMIC_BROKER_CONFIG',
  'cluster-default': 'DYNAMIC_DEFAULT_BROKER_CONFIG',
  topic: 'DYNAMIC_TOPIC_CONFIG',
} as const satisfies Record<ConfigResource['type'], ConfigSource>;

export const familyOf = (entity: ConfigResource): Family => (entity.type === 'topic' ? 'topic' : 'broker');

export function brokerEntity(id: string): ConfigResource {
  if (/^\d{1,10}$/.test(id) && Number(id) <= LARGEST_BROKER_ID) return { type: 'broker', id: Number(id) };
  throw new HttpError(400, `A broker's ID is a whole number from 0 to ${LARGEST_BROKER_ID}, not ${quote(id)}.`);
}

export function topicEntity(name: string): ConfigResource {
  if (TOPIC_NAME.test(name)) return { type: 'topic', name };
  throw new HttpError(400, `A topic's name has 1 to 249 letters, digits and ._- and so cannot be ${quote(name)}.`);
}

export function entityOf({ entityType, entityName }: Omit<Target, 'cluster'>): ConfigResource {
  if (entityType === 'topics') return topicEntity(entityName ?? '');
  return entityName === undefined ? CLUSTER_DEFAULT : brokerEntity(entityName);
}

export function targetOf({ id: cluster }: Pick<Cluster, 'id'>, entity: ConfigResource): Target {
  if (entity.type === 'topic') return { cluster, entityType: 'topics', entityName: entity.name };
  return { cluster, entityType: 'brokers', entityName: entity.type === 'broker' ? `${entity.id}` : undefined };
}

export function noSuchEntity({ id }: Cluster, entity: ConfigResource): HttpError {
  if (entity.type === 'topic') return new HttpError(40403, `The cluster ${id} has no topic ${quote(entity.name)}.`);
  return new HttpError(404, `The cluster ${id} has no live broker${entity.type === 'broker' ? ` ${entity.id}` : ''}.`);
}

/** Of what the brokers describe, the values that come from one source, by name. */
export function valuesFrom(entries: readonly ConfigEntry[], source: ConfigSource): Map<string, ConfigSynonym> {
  const given = entries.flatMap((entry) => (entry.synonyms.length > 0 ? entry.synonyms : [entry]));
  return new Map(given.filter((each) => each.source === source).map((each) => [each.name, each]));
}
