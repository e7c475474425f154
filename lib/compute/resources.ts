import type { ITable } from 'aws-cdk-lib/aws-dynamodb';
import type { ISecret } from 'aws-cdk-lib/aws-secretsmanager';
import type { SecretName, TableName } from '../../functions/platform/resources.ts';
import type { Messaging } from './messaging.ts';

/** All that the topology's grants and triggers can name, in one deployment. */
export interface Resources extends Messaging {
  readonly tables: Readonly<Record<TableName, ITable>>;
  readonly secrets: Readonly<Record<SecretName, ISecret>>;
  readonly namePrefix: string;
  /** The static settings. */
  readonly settings: Readonly<Record<string, string>>;
}

export function functionNameOf(name: string, { namePrefix }: Resources): string {
  return `${namePrefix}-${name}`;
}
