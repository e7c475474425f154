/** The names by which handlers and the topology both know Weir's AWS resources. */

export type TableName =
  | 'schemas'
  | 'alerts'
  | 'sent_alerts'
  | 'leads'
  | 'outbox'
  | 'series'
  | 'monitors'
  | 'keys'
  | 'settings'
  | 'vault'
  | 'clusters'
  | 'exporters';
export type QueueName = 'digest_batches' | 'alert_batches';
export type SecretName = 'admin_key' | 'link_secret' | 'encoder_secret';
/** The functions that others invoke. */
export type InvokedFunction = 'kafka-worker';

export const tableVariable = (name: TableName): string => `WEIR_TABLE_${name.toUpperCase()}`;
export const queueVariable = (name: QueueName): string => `WEIR_QUEUE_${name.toUpperCase()}`;
export const secretVariable = (name: SecretName): string => `WEIR_SECRET_${name.toUpperCase()}`;
export const functionVariable = (name: InvokedFunction): string =>
  `WEIR_FUNCTION_${name.toUpperCase().replaceAll('-', '_')}`;

export const EVENT_BUS_VARIABLE = 'WEIR_EVENT_BUS';
export const MAIL_CONFIGURATION_SET_VARIABLE = 'WEIR_MAIL_CONFIGURATION_SET';
/** A JSON object of setting names to text values. */
export const STATIC_SETTINGS_VARIABLE = 'WEIR_SETTINGS';
