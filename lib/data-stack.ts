import { type CfnResource, RemovalPolicy, type Resource, Stack, type StackProps } from 'aws-cdk-lib';
import { type Attribute, AttributeType, BillingMode, StreamViewType, Table } from 'aws-cdk-lib/aws-dynamodb';
import { Secret } from 'aws-cdk-lib/aws-secretsmanager';
import type { Construct } from 'constructs';
import type { SecretName, TableName } from '../functions/platform/resources.ts';
import { acknowledge } from './acknowledge.ts';
import { recordOf } from './names.ts';
import { bindingsOf, namesIn, SECRETS, TABLES } from './topology/index.ts';

/** Changing how a secret is generated replaces its value in every deployment. */
const SECRET_TEXT = { passwordLength: 48, excludePunctuation: true } as const;

const WHY_NOT_ROTATED: Readonly<Record<SecretName, string>> = {
  admin_key: 'It only creates the first keys. The API checks a stored hash, and the key is retired by revoking it.',
  link_secret: 'A new value would break the unsubscribe links in all the mail already sent.',
  encoder_secret: 'It is rotated by hand, because backups of the vault table need the value that they were made with.',
};

/** What cannot be recreated. Everything here outlives the stack. */
export class DataStack extends Stack {
  readonly tables: Readonly<Record<TableName, Table>>;
  readonly secrets: Readonly<Record<SecretName, Secret>>;

  constructor(scope: Construct, id: string, props: StackProps) {
    super(scope, id, { description: "Weir's tables and secrets", ...props });
    this.tables = recordOf(namesIn(TABLES), (name) => createTable(this, name));
    this.secrets = recordOf(namesIn(SECRETS), (name) => createSecret(this, name));
  }
}

function createTable(stack: Stack, name: TableName): Table {
  const { logicalId, indexes = {}, ttlAttribute } = TABLES[name];
  const isStreamed = bindingsOf('stream').some(({ table }) => table === name);
  const table = new Table(stack, logicalId, {
    ...keysOf('pk', 'sk'),
    billingMode: BillingMode.PAY_PER_REQUEST,
    timeToLiveAttribute: ttlAttribute,
    stream: isStreamed ? StreamViewType.KEYS_ONLY : undefined,
    pointInTimeRecoverySpecification: { pointInTimeRecoveryEnabled: true },
    deletionProtection: true,
  });
  for (const [indexName, { partitionKey, sortKey }] of Object.entries(indexes)) {
    table.addGlobalSecondaryIndex({ indexName, ...keysOf(partitionKey, sortKey) });
  }
  keep(table, logicalId);
  return table;
}

function keysOf(partitionKey: string, sortKey: string): { partitionKey: Attribute; sortKey: Attribute } {
  const type = AttributeType.STRING;
  return { partitionKey: { name: partitionKey, type }, sortKey: { name: sortKey, type } };
}

function createSecret(stack: Stack, name: SecretName): Secret {
  const { logicalId, description, template } = SECRETS[name];
  const shape = template && { secretStringTemplate: JSON.stringify(template), generateStringKey: 'secret' };
  const secret = new Secret(stack, logicalId, { description, generateSecretString: { ...SECRET_TEXT, ...shape } });
  acknowledge(secret, 'SMG4', WHY_NOT_ROTATED[name]);
  keep(secret, logicalId);
  return secret;
}

function keep(resource: Resource, logicalId: string): void {
  // Not RETAIN_ON_UPDATE_OR_DELETE: deletion protection would make the rollback of a first deployment fail.
  resource.applyRemovalPolicy(RemovalPolicy.RETAIN);
  (resource.node.defaultChild as CfnResource).overrideLogicalId(logicalId);
}
