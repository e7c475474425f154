import type { Deployment, Json } from './deployment.ts';

const TEXT = { ExcludePunctuation: true, PasswordLength: 48 };
const TABLE = { retained: true, keys: ['pk', 'sk'] };

/** Add to this, and never change it: CloudFormation would replace the table with an empty one, or renew the secret. */
export const PINNED_DATA = {
  SchemaVersionsTable: TABLE,
  AlertsTable: TABLE,
  SentAlertsTable: TABLE,
  LeadsTable: TABLE,
  OutboxTable: TABLE,
  SeriesTable: TABLE,
  MonitorsTable: TABLE,
  KeysTable: TABLE,
  SettingsTable: TABLE,
  VaultTable: TABLE,
  ClustersTable: TABLE,
  ExportersTable: TABLE,
  AdminKeySecret: {
    retained: true,
    recipe: { ...TEXT, GenerateStringKey: 'secret', SecretStringTemplate: '{"id":"admin"}' },
  },
  LinkSecret: { retained: true, recipe: TEXT },
  EncoderSecret: {
    retained: true,
    recipe: { ...TEXT, GenerateStringKey: 'secret', SecretStringTemplate: '{"oldSecret":""}' },
  },
};

export function pinnedDataOf(deployment: Deployment, stackName: string) {
  const resources = Object.entries<Json>(deployment.assembly.getStackByName(stackName).template.Resources);
  return Object.fromEntries(
    resources.map(([logicalId, { DeletionPolicy, UpdateReplacePolicy, Properties }]) => [
      logicalId,
      {
        retained: DeletionPolicy === 'Retain' && UpdateReplacePolicy === 'Retain',
        name: Properties.TableName ?? Properties.Name,
        keys: Properties.KeySchema?.map(({ AttributeName }) => AttributeName),
        recipe: Properties.GenerateSecretString,
      },
    ]),
  );
}
