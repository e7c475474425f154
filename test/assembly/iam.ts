import type { AwsCall } from '../../local/aws/call.ts';
import { itemActionsOf } from '../../local/aws/item-actions.ts';
import { permissionsNeededBy } from '../../local/aws/permissions.ts';
import { arnOf, type Json } from '../lib/deployment.ts';

/** One question to IAM. */
export interface AccessRequest {
  action: string;
  resource: string;
  context?: Record<string, string>;
}

/** What IAM is asked before a call is let through. */
export function requestsOf(call: AwsCall): AccessRequest[] {
  if (call.service === 'dynamodb') {
    return itemActionsOf(call).map(({ action, table, index }) => ({
      action: `dynamodb:${action}`,
      resource: arnOf('dynamodb', `table/${table}${index ? `/index/${index}` : ''}`),
    }));
  }
  return permissionsNeededBy(call).flatMap(({ action, resource }) => {
    if (call.service === 'ses') return mailRequestsOf(call, action, resource);
    if (call.service === 'events') return { action, resource: arnOf('events', `event-bus/${resource}`) };
    if (call.service === 'lambda') return { action, resource: arnOf('lambda', `function:${resource}`) };
    if (call.service === 'sqs') return { action, resource: arnOf('sqs', resource.split('/').at(-1)!) };
    return { action, resource };
  });
}

function mailRequestsOf({ input }: AwsCall, action: string, configurationSet: string): AccessRequest[] {
  const message = Buffer.from(String(input['RawMessage.Data']), 'base64').toString();
  const from = /^From: (?:.*<)?([^\s<>]+)/m.exec(message)![1]!;
  return [`identity/${from}`, `configuration-set/${configurationSet}`].map((resource) => ({
    action,
    resource: arnOf('ses', resource),
    context: { 'ses:FromAddress': from },
  }));
}

/** IAM's verdict, for the part of its language that Weir uses. Anything else throws, so that it cannot pass unread. */
export function isAllowed(statements: Json[], { action, resource, context = {} }: AccessRequest): boolean {
  const applying = statements.filter((statement) => {
    const { Effect: _effect, Sid: _sid, Action, Resource, Condition = {}, ...unknown } = statement;
    const { StringLike = {}, ...unknownOperators } = Condition;
    const unread = Object.keys({ ...unknown, ...unknownOperators });
    if (unread.length > 0) throw new Error(`The evaluator does not know ${unread.join(', ')}`);
    return (
      matchesAny(Action, action, 'i') &&
      matchesAny(Resource, resource) &&
      Object.entries<Json>(StringLike).every(([key, patterns]) => key in context && matchesAny(patterns, context[key]!))
    );
  });
  return applying.length > 0 && applying.every(({ Effect }) => Effect === 'Allow');
}

function matchesAny(patterns: string | string[], text: string, flags = '') {
  return [patterns].flat().some((pattern) => {
    const escaped = pattern.replace(/[.+^${}()|[\]\\]/g, '\\$&');
    return new RegExp(`^${escaped.replaceAll('?', '.').replaceAll('*', '.*')}$`, flags).test(text);
  });
}
