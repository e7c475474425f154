import type { QueueName, SecretName, TableName } from '../../functions/platform/resources.ts';
import type { QueueSpec, ScheduleName, ScheduleSpec, SecretSpec, TableSpec } from './types.ts';

export const TABLES: Readonly<Record<TableName, TableSpec>> = {
  schemas: { logicalId: 'SchemaVersionsTable' },
  alerts: {
    logicalId: 'AlertsTable',
    indexes: {
      by_frequency: { partitionKey: 'frequencyName', sortKey: 'id' },
      by_address: { partitionKey: 'address', sortKey: 'id' },
    },
    ttlAttribute: 'expiresAt',
  },
  sent_alerts: {
    logicalId: 'SentAlertsTable',
    indexes: { by_delivery: { partitionKey: 'kind', sortKey: 'deliveredAt' } },
  },
  leads: { logicalId: 'LeadsTable' },
  outbox: {
    logicalId: 'OutboxTable',
    indexes: { by_state: { partitionKey: 'state', sortKey: 'id' } },
    ttlAttribute: 'expiresAt',
  },
  series: { logicalId: 'SeriesTable', ttlAttribute: 'expiresAt' },
  monitors: { logicalId: 'MonitorsTable', ttlAttribute: 'expiresAt' },
  keys: { logicalId: 'KeysTable' },
  settings: { logicalId: 'SettingsTable' },
  exporters: { logicalId: 'ExportersTable' },
  vault: { logicalId: 'VaultTable' },
  clusters: { logicalId: 'ClustersTable', ttlAttribute: 'expiresAt' },
};

export const QUEUES: Readonly<Record<QueueName, QueueSpec>> = {
  digest_batches: { maxReceives: 5 },
  alert_batches: { maxReceives: 3 },
};

export const SECRETS: Readonly<Record<SecretName, SecretSpec>> = {
  admin_key: {
    logicalId: 'AdminKeySecret',
    description: "Weir's first administrator key",
    template: { id: 'admin' },
  },
  link_secret: { logicalId: 'LinkSecret', description: 'Signs the links in mail from Weir' },
  encoder_secret: {
    logicalId: 'EncoderSecret',
    description: 'Encrypts the credentials that Weir stores. To rotate it, move secret to oldSecret and give a new one',
    template: { oldSecret: '' },
  },
};

export const SCHEDULES: Readonly<Record<ScheduleName, ScheduleSpec>> = {
  minute: { every: 1, unit: 'minute' },
  weekly: { every: 7, unit: 'day' },
  'semi-weekly': { every: 10, unit: 'day' },
  monthly: { every: 30, unit: 'day' },
};
