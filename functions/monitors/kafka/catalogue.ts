/** The series that Kafka triggers read. A metric's series is named as the metric is, in lower case. */

export const COMPONENT_TYPES = ['group', 'topic', 'broker', 'cluster'] as const;
/** Also the tag that names the component, and what follows `kafka.` in its scope. */
export type ComponentType = (typeof COMPONENT_TYPES)[number];

export const PERCENTILES = ['50', '95', '99', '99.9'] as const;

export interface KafkaMetric {
  readonly label: string;
  readonly hasPercentiles?: true;
  /** For a status, which is 0 or 1: the value that means online. */
  readonly online?: 0 | 1;
}

const BYTES = {
  BYTES_IN: { label: 'bytes in per second' },
  BYTES_OUT: { label: 'bytes out per second' },
};
const UNDER_REPLICATED = { UNDER_REPLICATED_TOPIC_PARTITIONS: { label: 'under-replicated partitions' } };

export const KAFKA_METRICS: Readonly<Record<ComponentType, Readonly<Record<string, KafkaMetric>>>> = {
  group: {
    CONSUMER_LAG: { label: 'consumer lag' },
    CONSUMER_LEAD: { label: 'consumer lead' },
    CONSUMPTION_DIFF: { label: 'consumption difference' },
    MAX_LATENCY: { label: 'maximum latency (ms)' },
    AVG_LATENCY: { label: 'average latency (ms)' },
  },
  topic: {
    ...BYTES,
    OUT_OF_SYNC_REPLICAS: { label: 'out-of-sync replicas' },
    PRODUCTION_REQUESTS: { label: 'production requests per second' },
    ...UNDER_REPLICATED,
  },
  broker: {
    ...BYTES,
    PRODUCTION_REQUESTS: { label: 'production requests per minute' },
    PRODUCTION_LATENCY: { label: 'production request latency (ms)', hasPercentiles: true },
    FETCH_LATENCY: { label: 'fetch request latency (ms)', hasPercentiles: true },
  },
  cluster: {
    ...UNDER_REPLICATED,
    OFFLINE_TOPIC_PARTITIONS: { label: 'offline partitions' },
    ZOOKEEPER_STATUS: { label: 'ZooKeeper status', online: 1 },
    ZOOKEEPER_EXPIRES: { label: 'ZooKeeper expiration rate' },
    ACTIVE_CONTROLLER_COUNT: { label: 'active controller count' },
    LEADER_ELECTIONS: { label: 'leader election rate' },
    UNCLEAN_ELECTIONS: { label: 'unclean election count' },
    CLUSTER_DOWN: { label: 'cluster down', online: 0 },
  },
};

export const COMPONENT_LABELS: Readonly<Record<ComponentType, string>> = {
  group: 'consumer group',
  topic: 'topic',
  broker: 'broker',
  cluster: 'cluster',
};

export function findMetric(component: ComponentType, name: string): KafkaMetric | undefined {
  return Object.hasOwn(KAFKA_METRICS[component], name) ? KAFKA_METRICS[component][name] : undefined;
}

/** Reads `99.9`, `p99.9`, `P999`, `PERCENTILE_99_9`, `0.999` or `median`. */
export function parsePercentile(text: string): (typeof PERCENTILES)[number] | undefined {
  const digits = /^median$/i.test(text) ? '50' : text.replace(/^(0\.|p(ercentile)?)|th$|\.0$|[._]/gi, '');
  return PERCENTILES.find((each) => each.replace('.', '') === digits.padEnd(2, '0'));
}
