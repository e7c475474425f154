import type { QueueName, SecretName, TableName } from '../functions/platform/resources.ts';

/** What the local resources are called. Table names are part of the data folder's format. */
export const REGION = 'us-east-1';
export const ACCOUNT = '000000000000';
export const EVENT_BUS = 'weir';
export const MAIL_CONFIGURATION_SET = 'weir';

export const tableNameOf = (name: TableName): string => `weir-${name}`;
export const queueUrlOf = (name: QueueName): string => `http://127.0.0.1/${ACCOUNT}/weir-${name}`;
export const secretIdOf = (name: SecretName): string => `weir/${name}`;
export const functionNameOf = (name: string): string => `weir-${name}`;
