import { API, CHECKS_KEYS, type FunctionSpecs, WORKER } from './common.ts';
import { FOLLOWS_ARRIVALS, ON_ARRIVALS, READS_SERIES, seriesAccess, WRITES_SERIES } from './series-access.ts';

const RUNS_ALERTS = {
  ...seriesAccess(READS_SERIES, WRITES_SERIES, FOLLOWS_ARRIVALS),
  monitors: ['GetItem', 'BatchGetItem', 'Query', 'PutItem', 'DeleteItem', 'BatchWriteItem'],
  schemas: ['Query'],
  leads: ['GetItem', 'BatchGetItem', 'Query', 'PutItem'],
  outbox: ['PutItem'],
  vault: ['GetItem', 'PutItem', 'DeleteItem'],
} as const;

export const ALERTING: FunctionSpecs = {
  metrics: {
    ...API,
    memoryMb: 1024,
    feature: 'metrics',
    module: 'api',
    description: 'Takes in points and annotations, and answers queries on them',
    triggers: [{ kind: 'http', paths: ['/collection/*', '/metrics/*', '/annotations'] }],
    grants: { tables: { ...CHECKS_KEYS, ...seriesAccess(READS_SERIES, WRITES_SERIES) } },
  },
  'metric-alerts': {
    ...API,
    memoryMb: 1024,
    feature: 'monitors',
    module: 'metric-alerts',
    description: 'Metric alerts with their triggers, notifications and history',
    triggers: [{ kind: 'http', paths: ['/alerts/*', '/history/*', '/audit/*'] }],
    grants: {
      tables: {
        ...CHECKS_KEYS,
        ...READS_SERIES,
        monitors: ['GetItem', 'BatchGetItem', 'Query', 'PutItem', 'UpdateItem', 'DeleteItem'],
        outbox: ['PutItem'],
        vault: ['GetItem', 'PutItem', 'DeleteItem'],
      },
      secrets: ['encoder_secret'],
    },
  },
  'kafka-alerts': {
    ...API,
    memoryMb: 1024,
    feature: 'monitors',
    module: 'kafka-alerts',
    description: 'Kafka triggers and actions, silences, and what is firing',
    triggers: [{ kind: 'http', paths: ['/2.0/*', '/weir/v1/silences/*', '/weir/v1/firing'] }],
    grants: {
      tables: { ...CHECKS_KEYS, ...RUNS_ALERTS, clusters: ['Query', 'BatchGetItem'] },
      sendsTo: ['alert_batches'],
      secrets: ['encoder_secret'],
    },
  },
  'alert-engine': {
    ...WORKER,
    memoryMb: 1024,
    feature: 'monitors',
    module: 'engine',
    description: 'Evaluates the alerts that are due, and checks Kafka triggers as data arrives',
    triggers: [
      { kind: 'schedule', schedule: 'minute' },
      { kind: 'queue', queue: 'alert_batches', batchSize: 1, maxConcurrency: 10 },
      ON_ARRIVALS,
    ],
    grants: {
      tables: { ...RUNS_ALERTS, outbox: ['Query', 'PutItem'], exporters: ['Query'] },
      sendsTo: ['alert_batches'],
      secrets: ['encoder_secret'],
    },
  },
};
