import {
  ConfigResourceTypes,
  describeConfigsV4,
  IncrementalAlterConfigOperationTypes,
  incrementalAlterConfigsV1,
} from '@platformatic/kafka';
import { mapConcurrently } from '../../platform/async.ts';
import { HIDDEN } from '../../vault/index.ts';
import { refusalOf } from '../client/diagnosis.ts';
import type { Link } from '../client/link.ts';
import type { Session } from '../client/session.ts';
import { isSensitiveConfig } from '../clusters/secrets.ts';
import { KafkaRefusedError, KafkaUnreachableError } from '../errors.ts';
import type { ConfigAssignment, ConfigEntry, ConfigResource, ConfigSource, ConfigType } from '../protocol.ts';

const DESCRIBES_IN_FLIGHT = 5;

/** By their numbers in Kafka's protocol. */
const SOURCES: readonly ConfigSource[] = [
  'UNKNOWN',
  'DYNAMIC_TOPIC_CONFIG',
  'DYNAMIC_BROKER_CONFIG',
  'DYNAMIC_DEFAULT_BROKER_CONFIG',
  'STATIC_BROKER_CONFIG',
  'DEFAULT_CONFIG',
];
const TYPES: readonly ConfigType[] = [
  'UNKNOWN',
  'BOOLEAN',
  'STRING',
  'INT',
  'SHORT',
  'LONG',
  'DOUBLE',
  'LIST',
  'CLASS',
  'PASSWORD',
];

/** The broker answered, but its controller did not, so this is no verdict on the change. */
const NO_VERDICT = new Set(['REQUEST_TIMED_OUT', 'NOT_CONTROLLER']);

function onTheWire(
  resource: ConfigResource,
): Omit<describeConfigsV4.DescribeConfigsRequestResource, 'configurationKeys'> {
  if (resource.type === 'topic') return { resourceType: ConfigResourceTypes.TOPIC, resourceName: resource.name };
  return { resourceType: ConfigResourceTypes.BROKER, resourceName: resource.type === 'broker' ? `${resource.id}` : '' };
}

/** Only a broker itself can describe or validate its own configuration. */
function linkFor(session: Session, resource: ConfigResource): Promise<Link> {
  return resource.type === 'broker' ? session.broker(resource.id) : session.anyBroker();
}

export function describeConfigs(
  session: Session,
  resources: readonly ConfigResource[],
  names?: readonly string[],
): Promise<(ConfigEntry[] | null)[]> {
  return mapConcurrently(resources, DESCRIBES_IN_FLIGHT, (resource) =>
    describeOne(session, resource, names).catch((error: unknown) => {
      const isAbsent =
        error instanceof KafkaRefusedError && (error.status === 404 || error.reason === 'INVALID_TOPIC_EXCEPTION');
      if (isAbsent) return null;
      throw error;
    }),
  );
}

async function describeOne(
  session: Session,
  resource: ConfigResource,
  names?: readonly string[],
): Promise<ConfigEntry[]> {
  const link = await linkFor(session, resource);
  const wanted = { ...onTheWire(resource), configurationKeys: names ? [...names] : null };
  const { results } = await link.send(describeConfigsV4.api, [wanted], true, false);
  const failed = results.find(({ errorCode }) => errorCode !== 0);
  if (failed) throw refusalOf(failed.errorCode, failed.errorMessage);
  return results.flatMap(({ configs }) => configs.map(entryOf)).sort((a, b) => (a.name < b.name ? -1 : 1));
}

function entryOf(config: describeConfigsV4.DescribeConfigsResponseConfig): ConfigEntry {
  return {
    name: config.name,
    value: config.value ?? null,
    source: SOURCES[config.configSource] ?? 'UNKNOWN',
    type: TYPES[config.configType] ?? 'UNKNOWN',
    isReadOnly: config.readOnly,
    isSensitive: config.isSensitive,
    synonyms: config.synonyms.map(({ name, value, source }) => ({
      name,
      value: value ?? null,
      source: SOURCES[source] ?? 'UNKNOWN',
    })),
  };
}

export async function alterConfigs(
  session: Session,
  resource: ConfigResource,
  changes: readonly ConfigAssignment[],
  validateOnly: boolean,
): Promise<void> {
  const link = await linkFor(session, resource);
  const configs = changes.map(({ name, value }) =>
    value === null
      ? { name, configOperation: IncrementalAlterConfigOperationTypes.DELETE }
      : { name, configOperation: IncrementalAlterConfigOperationTypes.SET, value },
  );
  const { responses } = await link
    .send(incrementalAlterConfigsV1.api, [{ ...onTheWire(resource), configs }], validateOnly)
    .catch((error: KafkaUnreachableError) => {
      throw new KafkaUnreachableError(error.obstacle, error.message, !validateOnly);
    });

  const failed = responses.find(({ errorCode }) => errorCode !== 0);
  if (!failed) return;
  const refusal = refusalOf(failed.errorCode, withoutPasswords(failed.errorMessage ?? '', changes));
  throw NO_VERDICT.has(refusal.reason) ? new KafkaUnreachableError('timeout', refusal.message, !validateOnly) : refusal;
}

/** A broker may quote the value that it refuses, or from a JAAS line the password, or the word at which parsing stopped. */
export function withoutPasswords(message: string, changes: readonly ConfigAssignment[]): string {
  const values = changes.flatMap(({ name, value }) => (isSensitiveConfig(name) && value?.trim()) || []);
  const quoted = values.flatMap((value) => [...value.matchAll(/"([^"]+)"/g)].map(([, inner = '']) => inner));
  const withoutFragments = message.replace(/(?<=(?<!\w)')[^']+(?=')/g, (fragment) =>
    values.some((value) => value.includes(fragment)) ? HIDDEN : fragment,
  );
  return [...values, ...quoted]
    .sort((a, b) => b.length - a.length)
    .reduce((parts, secret) => parts.flatMap((part) => part.split(secret)), [withoutFragments])
    .join(HIDDEN);
}
