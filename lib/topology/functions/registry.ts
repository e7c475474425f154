import { API, CHECKS_KEYS, type FunctionSpecs, READS_SETTINGS, WORKER } from './common.ts';

const SERVES_REGISTRY = {
  ...CHECKS_KEYS,
  ...READS_SETTINGS,
  schemas: ['Query', 'BatchGetItem', 'PutItem', 'UpdateItem', 'DeleteItem', 'BatchWriteItem'],
} as const;

export const REGISTRY: FunctionSpecs = {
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
};
