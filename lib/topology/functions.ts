import type { FunctionSpec } from './types.ts';

/** API Gateway gives up after 29 seconds. */
const API = { memoryMb: 512, timeoutSeconds: 29 } as const;
const WORKER = { memoryMb: 512, timeoutSeconds: 120 } as const;

const CHECKS_KEYS = { keys: ['GetItem'] } as const;
const READS_SETTINGS = { settings: ['Query'] } as const;

/** By name. A name is part of the deployed function's own, and of its log group's. */
export const FUNCTIONS: Readonly<Record<string, FunctionSpec>> = {
  registry: {
    ...API,
    memoryMb: 1024,
    feature: 'registry',
    module: 'api',
    description: 'The Schema Registry protocol, and the list of changes',
    triggers: [{ kind: 'http', paths: ['/*'] }],
    grants: {
      tables: {
        ...CHECKS_KEYS,
        ...READS_SETTINGS,
        schemas: ['Query', 'BatchGetItem', 'PutItem', 'BatchWriteItem'],
      },
    },
  },
  'change-relay': {
    ...WORKER,
    feature: 'registry',
    module: 'relay',
    description: "Publishes the registry's changes on the event bus, and finishes large deletes",
    triggers: [
      { kind: 'stream', table: 'schemas', partitionPrefix: 'log' },
      { kind: 'schedule', schedule: 'minute' },
    ],
    grants: {
      tables: { schemas: ['Query', 'GetItem', 'BatchGetItem', 'UpdateItem', 'DeleteItem'] },
      publishesEvents: true,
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
    grants: { tables: { ...CHECKS_KEYS, settings: ['Query', 'PutItem', 'DeleteItem'] } },
  },
};
