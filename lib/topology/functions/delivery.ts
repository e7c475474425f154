import { API, CHECKS_KEYS, type FunctionSpecs, READS_SETTINGS, WORKER } from './common.ts';

const DRAINS_OUTBOX = {
  outbox: ['Query', 'BatchGetItem', 'PutItem', 'UpdateItem', 'DeleteItem', 'ConditionCheckItem'],
} as const;

export const DELIVERY: FunctionSpecs = {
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
};
