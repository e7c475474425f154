import { FOLLOWS_ARRIVALS, ON_ARRIVALS, READS_SERIES, seriesAccess, WRITES_SERIES } from './series-access.ts';
import type { FunctionSpec } from './types.ts';

/** API Gateway gives up after 29 seconds. */
const API = { memoryMb: 512, timeoutSeconds: 29 } as const;
const WORKER = { memoryMb: 512, timeoutSeconds: 120 } as const;

const CHECKS_KEYS = { keys: ['GetItem'] } as const;
const DRAINS_OUTBOX = {
  outbox: ['Query', 'BatchGetItem', 'PutItem', 'UpdateItem', 'DeleteItem', 'ConditionCheckItem'],
} as const;
const READS_SETTINGS = { settings: ['Query'] } as const;
const SERVES_REGISTRY = {
  ...CHECKS_KEYS,
  ...READS_SETTINGS,
  schemas: ['Query', 'BatchGetItem', 'PutItem', 'UpdateItem', 'DeleteItem', 'BatchWriteItem'],
} as const;
const RUNS_ALERTS = {
  ...seriesAccess(READS_SERIES, WRITES_SERIES, FOLLOWS_ARRIVALS),
  monitors: ['GetItem', 'BatchGetItem', 'Query', 'PutItem', 'DeleteItem', 'BatchWriteItem'],
  schemas: ['Query'],
  leads: ['GetItem', 'BatchGetItem', 'Query', 'PutItem'],
  outbox: ['PutItem'],
  vault: ['GetItem', 'PutItem', 'DeleteItem'],
} as const;

/** By name. A name is part of the deployed function's own, and of its log group's. */
export const FUNCTIONS: Readonly<Record<string, FunctionSpec>> = {
  registry: {
    ...API,
    memoryMb: 1024,
    feature: 'registry',
    module: 'api',
    description: 'The Schema Registry protocol',
    triggers: [{ kind: 'http', paths: ['/*'] }],
    grants: { tables: SERVES_REGISTRY },
  },
  changes: {
    ...API,
    feature: 'registry',
    module: 'changes',
    description: "Lists the registry's changes",
    triggers: [{ kind: 'http', paths: ['/weir/v1/changes'] }],
    grants: { tables: { ...CHECKS_KEYS, schemas: ['Query'] } },
  },
  maintenance: {
    ...API,
    memoryMb: 1024,
    feature: 'registry',
    module: 'maintenance',
    description: 'Backup, restore, migration and audit of the registry',
    triggers: [{ kind: 'http', paths: ['/weir/v1/maintenance/*'] }],
    grants: {
      tables: { ...CHECKS_KEYS, schemas: ['Query', 'Scan', 'BatchGetItem', 'PutItem', 'DeleteItem', 'BatchWriteItem'] },
    },
  },
  'delete-finisher': {
    ...WORKER,
    feature: 'registry',
    module: 'finisher',
    description: 'Tidies the rows of deletes that were too large for one transaction',
    triggers: [{ kind: 'schedule', schedule: 'minute' }],
    grants: { tables: { schemas: ['Query', 'BatchGetItem', 'UpdateItem', 'DeleteItem'] } },
  },
  'change-relay': {
    ...WORKER,
    feature: 'registry',
    module: 'relay',
    description: "Publishes the registry's changes on the event bus",
    triggers: [
      { kind: 'stream', table: 'schemas', partitionPrefix: 'log' },
      { kind: 'schedule', schedule: 'minute' },
    ],
    grants: {
      tables: { schemas: ['Query', 'GetItem', 'UpdateItem'] },
      publishesEvents: true,
    },
  },

  exporters: {
    ...API,
    feature: 'exporters',
    module: 'api',
    description: 'Creates, shows and controls schema exporters',
    triggers: [{ kind: 'http', paths: ['/exporters/*'] }],
    grants: {
      tables: {
        ...CHECKS_KEYS,
        ...READS_SETTINGS,
        exporters: ['GetItem', 'Query', 'PutItem', 'UpdateItem', 'DeleteItem', 'BatchWriteItem'],
        vault: ['GetItem', 'PutItem', 'DeleteItem'],
      },
      secrets: ['encoder_secret'],
    },
  },
  'exporter-worker': {
    ...WORKER,
    memoryMb: 1024,
    feature: 'exporters',
    module: 'worker',
    description: 'Copies schemas to the destination of each exporter',
    triggers: [
      { kind: 'stream', table: 'schemas', partitionPrefix: 'log' },
      { kind: 'stream', table: 'exporters', partitionPrefix: 'wake' },
      { kind: 'schedule', schedule: 'minute' },
    ],
    grants: {
      tables: {
        // For local:/// it runs the registry's own handler.
        ...SERVES_REGISTRY,
        exporters: ['GetItem', 'Query', 'PutItem', 'UpdateItem', 'DeleteItem'],
        vault: ['GetItem'],
      },
      secrets: ['encoder_secret'],
    },
  },

  keys: {
    ...API,
    feature: 'access',
    module: 'api',
    description: 'Creates, lists and revokes API keys',
    triggers: [{ kind: 'http', paths: ['/weir/v1/keys/*'] }],
    grants: { tables: { keys: ['GetItem', 'Query', 'PutItem', 'UpdateItem'] } },
  },
  'first-key': {
    ...WORKER,
    feature: 'access',
    module: 'first-key',
    description: 'Installs the administrator key held in Secrets Manager',
    triggers: [{ kind: 'deployment' }],
    grants: { tables: { keys: ['GetItem', 'PutItem'] }, secrets: ['admin_key'] },
  },
  settings: {
    ...API,
    feature: 'configs',
    module: 'api',
    description: "Reads and changes Weir's settings",
    triggers: [{ kind: 'http', paths: ['/weir/v1/settings/*'] }],
    grants: {
      tables: { ...CHECKS_KEYS, settings: ['Query', 'PutItem'], vault: ['GetItem', 'PutItem', 'DeleteItem'] },
      secrets: ['encoder_secret'],
    },
  },
  encryption: {
    ...API,
    feature: 'vault',
    module: 'api',
    description: 'Says how far a rotation of the encoder secret has come',
    triggers: [{ kind: 'http', paths: ['/weir/v1/encryption'] }],
    grants: { tables: { ...CHECKS_KEYS, vault: ['Query'] }, secrets: ['encoder_secret'] },
  },
  'vault-rotator': {
    ...WORKER,
    feature: 'vault',
    module: 'rotator',
    description: 'Re-encrypts stored credentials while an old encoder secret is given',
    triggers: [{ kind: 'schedule', schedule: 'minute' }],
    grants: { tables: { vault: ['Query', 'PutItem'] }, secrets: ['encoder_secret'] },
  },

  digests: {
    ...API,
    memoryMb: 1024,
    feature: 'digests',
    module: 'api',
    description: 'Alerts, leads, their sends, and the digest trigger',
    triggers: [{ kind: 'http', paths: ['/alert/*', '/leads/*', '/lead/*'] }],
    grants: {
      tables: {
        ...CHECKS_KEYS,
        ...READS_SETTINGS,
        alerts: ['GetItem', 'BatchGetItem', 'Query', 'PutItem', 'UpdateItem', 'DeleteItem'],
        leads: ['GetItem', 'BatchGetItem', 'Query', 'PutItem'],
        sent_alerts: ['Query'],
        outbox: ['BatchGetItem', 'PutItem'],
      },
      sendsTo: ['digest_batches'],
      secrets: ['link_secret'],
    },
  },
  'mail-links': {
    ...API,
    feature: 'digests',
    module: 'links',
    description: 'The pages that signed links in mail open',
    triggers: [
      {
        kind: 'http',
        paths: ['/auth/confirm', '/alert/view', '/alert/delete', '/alert/unsubscribe'],
        reachedFromMail: true,
      },
    ],
    grants: {
      tables: {
        alerts: ['GetItem', 'Query', 'PutItem', 'UpdateItem', 'DeleteItem'],
        leads: ['BatchGetItem'],
        sent_alerts: ['GetItem'],
        outbox: ['GetItem', 'PutItem'],
      },
      secrets: ['link_secret'],
    },
  },
  'digest-planner': {
    ...WORKER,
    feature: 'digests',
    module: 'planner',
    description: 'Starts the digest runs that are due, and wakes batches that have stalled',
    triggers: [
      { kind: 'schedule', schedule: 'weekly' },
      { kind: 'schedule', schedule: 'semi-weekly' },
      { kind: 'schedule', schedule: 'monthly' },
      { kind: 'schedule', schedule: 'minute' },
    ],
    grants: {
      tables: { alerts: ['Query', 'PutItem', 'UpdateItem', 'DeleteItem'], leads: ['GetItem'] },
      sendsTo: ['digest_batches'],
    },
  },
  'digest-worker': {
    ...WORKER,
    memoryMb: 1024,
    feature: 'digests',
    module: 'worker',
    description: 'Matches one batch of alerts against the leads, and puts their digests in the outbox',
    triggers: [{ kind: 'queue', queue: 'digest_batches', batchSize: 1, maxConcurrency: 4 }],
    grants: {
      tables: {
        ...READS_SETTINGS,
        alerts: ['GetItem', 'BatchGetItem', 'Query', 'UpdateItem', 'DeleteItem'],
        leads: ['GetItem', 'Query'],
        sent_alerts: ['PutItem'],
        outbox: ['BatchGetItem', 'PutItem'],
      },
      secrets: ['link_secret'],
    },
  },
  'lead-feeder': {
    ...WORKER,
    feature: 'digests',
    module: 'feeder',
    description: "Turns each of the registry's changes into a lead",
    triggers: [
      { kind: 'event', source: 'weir.registry' },
      { kind: 'schedule', schedule: 'minute' },
    ],
    grants: { tables: { schemas: ['Query'], leads: ['GetItem', 'BatchGetItem', 'PutItem'] } },
  },

  metrics: {
    ...API,
    memoryMb: 1024,
    feature: 'metrics',
    module: 'api',
    description: 'Takes in points and annotations, and answers queries on them',
    triggers: [{ kind: 'http', paths: ['/collection/*', '/metrics/*', '/annotations'] }],
    grants: { tables: { ...CHECKS_KEYS, ...seriesAccess(READS_SERIES, WRITES_SERIES) } },
  },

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

  'outbox-sender': {
    ...WORKER,
    feature: 'delivery',
    module: 'sender',
    description: 'Sends the mail that is due in the outbox',
    triggers: [
      { kind: 'stream', table: 'outbox', partitionPrefix: 'waiting#mail' },
      { kind: 'schedule', schedule: 'minute' },
    ],
    grants: {
      tables: {
        ...READS_SETTINGS,
        ...DRAINS_OUTBOX,
        sent_alerts: ['UpdateItem'],
      },
      sendsMail: true,
    },
  },
  'outbox-courier': {
    ...WORKER,
    memoryMb: 1024,
    feature: 'delivery',
    module: 'courier',
    description: 'Posts what is due in the outbox to Slack, PagerDuty, webhooks and Chatter',
    triggers: [
      { kind: 'stream', table: 'outbox', partitionPrefix: 'waiting#http' },
      { kind: 'schedule', schedule: 'minute' },
    ],
    grants: {
      tables: { ...READS_SETTINGS, ...DRAINS_OUTBOX, vault: ['GetItem', 'DeleteItem'] },
      secrets: ['encoder_secret'],
    },
  },
  'mail-feedback': {
    ...WORKER,
    feature: 'delivery',
    module: 'feedback',
    description: 'Stops mail to addresses that bounce or complain',
    triggers: [{ kind: 'mail-feedback' }],
    grants: { tables: { outbox: ['PutItem'] } },
  },
  deliveries: {
    ...API,
    feature: 'delivery',
    module: 'api',
    description: 'Shows and retries deliveries, and lifts the suppression of mail addresses',
    triggers: [{ kind: 'http', paths: ['/weir/v1/deliveries/*', '/weir/v1/suppressions/*'] }],
    grants: { tables: { ...CHECKS_KEYS, outbox: ['GetItem', 'Query', 'PutItem', 'DeleteItem', 'ConditionCheckItem'] } },
  },

  console: {
    ...API,
    feature: 'console',
    module: 'api',
    description: "Serves the web console's page and files",
    triggers: [{ kind: 'http', paths: ['/ui/*'] }],
    grants: {},
  },

  health: {
    ...API,
    feature: 'health',
    module: 'api',
    description: 'Says whether Weir is alive, and what needs attention',
    triggers: [{ kind: 'http', paths: ['/weir/v1/health/*'] }],
    grants: {
      tables: {
        ...CHECKS_KEYS,
        ...READS_SETTINGS,
        schemas: ['Query'],
        exporters: ['Query'],
        alerts: ['Query'],
        leads: ['GetItem'],
        outbox: ['GetItem', 'Query'],
        clusters: ['Query', 'BatchGetItem'],
      },
    },
  },
};
