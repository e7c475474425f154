import { API, CHECKS_KEYS, type FunctionSpecs, READS_SETTINGS, WORKER } from './common.ts';
import { seriesAccess, WRITES_SERIES } from './series-access.ts';

export const KAFKA: FunctionSpecs = {
  clusters: {
    ...API,
    feature: 'kafka',
    module: 'api',
    description: 'Names Kafka clusters, and tests the connection to them',
    triggers: [{ kind: 'http', paths: ['/weir/v1/clusters/*'] }],
    grants: {
      tables: {
        ...CHECKS_KEYS,
        ...READS_SETTINGS,
        clusters: ['GetItem', 'BatchGetItem', 'Query', 'PutItem', 'DeleteItem'],
        vault: ['PutItem', 'DeleteItem'],
      },
      secrets: ['encoder_secret'],
      invokes: ['kafka-worker'],
    },
  },
  'kafka-scheduler': {
    ...WORKER,
    feature: 'kafka',
    module: 'scheduler',
    description: 'Has the Kafka worker collect the metrics of each connected cluster',
    triggers: [{ kind: 'schedule', schedule: 'minute' }],
    grants: { tables: { clusters: ['Query'] }, invokes: ['kafka-worker'] },
  },
  'kafka-worker': {
    ...WORKER,
    memoryMb: 1024,
    feature: 'kafka',
    module: 'worker',
    description: "Talks to Kafka: collects a cluster's metrics, and reads and changes its configuration",
    triggers: [{ kind: 'invocation' }],
    grants: {
      tables: {
        ...seriesAccess(WRITES_SERIES),
        clusters: ['GetItem', 'Query', 'UpdateItem', 'BatchWriteItem'],
        vault: ['GetItem'],
      },
      secrets: ['encoder_secret'],
      reachesKafka: true,
    },
  },
  overrides: {
    ...API,
    feature: 'overrides',
    module: 'api',
    description: 'Reads and changes the configuration of brokers and topics',
    triggers: [{ kind: 'http', paths: ['/v3/*', '/weir/v1/configs/*'] }],
    grants: {
      tables: {
        ...CHECKS_KEYS,
        clusters: ['GetItem'],
        settings: ['GetItem', 'Query', 'PutItem', 'UpdateItem'],
        vault: ['GetItem', 'PutItem', 'DeleteItem'],
      },
      secrets: ['encoder_secret'],
      invokes: ['kafka-worker'],
    },
  },
  'config-keeper': {
    ...WORKER,
    feature: 'overrides',
    module: 'keeper',
    description: 'Sends brokers the overrides that are waiting for them, and measures drift',
    triggers: [
      { kind: 'stream', table: 'clusters', partitionPrefix: 'cluster' },
      { kind: 'schedule', schedule: 'minute' },
    ],
    grants: {
      tables: {
        ...seriesAccess(WRITES_SERIES),
        clusters: ['Query'],
        settings: ['GetItem', 'Query', 'PutItem', 'UpdateItem', 'DeleteItem'],
        vault: ['GetItem', 'DeleteItem'],
      },
      secrets: ['encoder_secret'],
      invokes: ['kafka-worker'],
    },
  },
  'config-feeder': {
    ...WORKER,
    feature: 'overrides',
    module: 'feeder',
    description: 'Turns each change to a setting or an override into a lead',
    triggers: [
      { kind: 'stream', table: 'settings', partitionPrefix: 'log' },
      { kind: 'schedule', schedule: 'minute' },
    ],
    grants: { tables: { ...READS_SETTINGS, leads: ['GetItem', 'BatchGetItem', 'PutItem'] } },
  },
};
