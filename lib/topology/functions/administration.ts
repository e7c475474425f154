import { API, CHECKS_KEYS, type FunctionSpecs, READS_SETTINGS, WORKER } from './common.ts';

export const ADMINISTRATION: FunctionSpecs = {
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
