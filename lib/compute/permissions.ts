import { ArnFormat, Stack } from 'aws-cdk-lib';
import { type Conditions, PolicyStatement, type Role } from 'aws-cdk-lib/aws-iam';
import type { TableName } from '../../functions/platform/resources.ts';
import { acknowledge } from '../acknowledge.ts';
import { type Grants, namesIn, type TableAction, TABLES } from '../topology/index.ts';
import { functionNameOf, type Resources } from './resources.ts';

export function allow(role: Role, actions: string[], resources: string[], conditions?: Conditions): void {
  role.addToPolicy(new PolicyStatement({ actions, resources, conditions }));
}

/** Allows exactly what the topology grants. The CDK's own `grant…` methods each allow more. */
export function addGrants(role: Role, grants: Grants, resources: Resources): void {
  const { tables = {}, sendsTo = [], secrets = [], invokes = [] } = grants;
  for (const name of namesIn(tables)) allowTable(role, name, tables[name] ?? [], resources);
  for (const name of sendsTo) allow(role, ['sqs:SendMessage'], [resources.queues[name].queue.queueArn]);
  for (const name of secrets) allow(role, ['secretsmanager:GetSecretValue'], [resources.secrets[name].secretArn]);
  for (const name of invokes) allowInvoking(role, functionNameOf(name, resources));
  if (grants.publishesEvents) allow(role, ['events:PutEvents'], [resources.eventBus.eventBusArn]);
  if (grants.sendsMail) allowMail(role, resources);
}

function allowTable(role: Role, name: TableName, actions: readonly TableAction[], { tables }: Resources): void {
  const { tableArn } = tables[name];
  const iamActions = actions.map((action) => `dynamodb:${action}`);
  allow(role, iamActions, [tableArn]);

  const indexArns = Object.keys(TABLES[name].indexes ?? {}).map((index) => `${tableArn}/index/${index}`);
  if (actions.includes('Query') && indexArns.length > 0) allow(role, ['dynamodb:Query'], indexArns);
}

function allowInvoking(role: Role, resourceName: string): void {
  const arnFormat = ArnFormat.COLON_RESOURCE_NAME;
  const arn = Stack.of(role).formatArn({ service: 'lambda', resource: 'function', resourceName, arnFormat });
  allow(role, ['lambda:InvokeFunction'], [arn]);
}

function allowMail(role: Role, { mailConfigurationSet, settings }: Resources): void {
  const stack = Stack.of(role);
  const arnOf = (resource: string, resourceName: string): string =>
    stack.formatArn({ service: 'ses', resource, resourceName });
  const identities = arnOf('identity', '*');
  const configurationSet = arnOf('configuration-set', mailConfigurationSet.configurationSetName);

  // The domain and not the address, because the sender is also a setting that changes without a deployment.
  const domain = settings['mail.sender']?.trim().split('@')[1];
  const fromDomain = domain ? { StringLike: { 'ses:FromAddress': `*@${domain}` } } : undefined;
  allow(role, ['ses:SendRawEmail'], [identities, configurationSet], fromDomain);

  const why = domain
    ? 'SES also checks the identities of verified recipients. A condition holds the sender to one domain.'
    : 'The sender is a setting, so its identity is not known at deployment. The prop senderAddress narrows this.';
  acknowledgeWildcard(role, identities, why);
}

export function acknowledgeWildcard(role: Role, resource: string, why: string): void {
  acknowledge(role, `IAM5[Resource::${asNagPrints(Stack.of(role).resolve(resource))}]`, why);
}

type Resolved = string | { readonly Ref: string } | { readonly 'Fn::Join': [string, Resolved[]] };

/** cdk-nag names a finding after its resource, which it writes as `arn:<AWS::Partition>:…`. */
function asNagPrints(arn: unknown): string {
  const value = arn as Resolved;
  if (typeof value === 'string') return value;
  if ('Ref' in value) return `<${value.Ref}>`;
  const [separator, parts] = value['Fn::Join'];
  return parts.map(asNagPrints).join(separator);
}
