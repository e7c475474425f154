import { API, CHECKS_KEYS, type FunctionSpecs, READS_SETTINGS, WORKER } from './common.ts';

export const DIGESTS: FunctionSpecs = {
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
};
