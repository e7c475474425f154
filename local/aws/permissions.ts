import { type Grants, namesIn } from '../../lib/topology/index.ts';
import {
  EVENT_BUS,
  functionNameOf,
  MAIL_CONFIGURATION_SET,
  queueUrlOf,
  secretIdOf,
  tableNameOf,
} from '../addresses.ts';
import { type AwsCall, type AwsEndpoint, awsError } from './call.ts';
import { itemActionsOf } from './item-actions.ts';

export interface Permission {
  /** Such as `dynamodb:PutItem`. */
  readonly action: string;
  /** The name, URL or ID by which the call knows the resource. */
  readonly resource: string;
}

/** What IAM would check before it let the call through. */
export function permissionsNeededBy(call: AwsCall): Permission[] {
  const { service, operation, input } = call;
  const need = (resource: unknown, action = operation): Permission => ({
    action: `${service}:${action}`,
    resource: String(resource),
  });
  switch (service) {
    case 'cloudwatch':
      return [need('*')];
    case 'dynamodb':
      return itemActionsOf(call).map(({ table, action }) => need(table, action));
    case 'events':
      return (input.Entries as { EventBusName?: string }[]).map((entry) => need(entry.EventBusName));
    case 'lambda':
      return [need(input.FunctionName, 'InvokeFunction')];
    case 'secretsmanager':
      return [need(input.SecretId)];
    case 'ses':
      return [need(input.ConfigurationSetName)];
    case 'sqs':
      return [need(input.QueueUrl, operation.replace(/Batch$/, ''))];
  }
}

function permissionsIn(grants: Grants): string[] {
  const { tables = {}, sendsTo = [], secrets = [], invokes = [], publishesEvents, sendsMail, reachesKafka } = grants;
  return [
    ...namesIn(tables).flatMap((name) => (tables[name] ?? []).map((act) => `dynamodb:${act} on ${tableNameOf(name)}`)),
    ...sendsTo.map((name) => `sqs:SendMessage on ${queueUrlOf(name)}`),
    ...secrets.map((name) => `secretsmanager:GetSecretValue on ${secretIdOf(name)}`),
    ...invokes.map((name) => `lambda:InvokeFunction on ${functionNameOf(name)}`),
    ...(reachesKafka ? ['cloudwatch:GetMetricData on *'] : []),
    ...(publishesEvents ? [`events:PutEvents on ${EVENT_BUS}`] : []),
    ...(sendsMail ? [`ses:SendRawEmail on ${MAIL_CONFIGURATION_SET}`] : []),
  ];
}

/** Refuses, as IAM would, every call that the topology does not grant the function. */
export function withGrants(functionName: string, grants: Grants, endpoint: AwsEndpoint): AwsEndpoint {
  const granted = new Set(permissionsIn(grants));
  return async (call) => {
    const needed = permissionsNeededBy(call).map(({ action, resource }) => `${action} on ${resource}`);
    const missing = needed.find((permission) => !granted.has(permission));
    if (missing === undefined) return endpoint(call);
    return awsError(call, 'AccessDeniedException', `The topology does not grant ${functionName} ${missing}`);
  };
}
