import type { AttributeValue, TransactWriteItem, WriteRequest } from '@aws-sdk/client-dynamodb';
import type { AwsCall } from './call.ts';

type Attributes = Record<string, AttributeValue>;

interface Target {
  readonly TableName?: string;
  readonly IndexName?: string;
  readonly Key?: Attributes;
  readonly Item?: Attributes;
}

interface DynamoInput extends Target {
  readonly TransactItems?: readonly TransactWriteItem[];
  readonly RequestItems?: Readonly<Record<string, unknown>>;
}

export interface ItemAction {
  /** As IAM names it, without the service. */
  readonly action: string;
  readonly table: string;
  readonly index?: string;
  readonly change?: { readonly eventName: 'INSERT' | 'MODIFY' | 'REMOVE'; readonly pk: string; readonly sk: string };
}

const EVENT_NAMES = new Map<string, 'INSERT' | 'MODIFY' | 'REMOVE'>([
  ['PutItem', 'INSERT'],
  ['UpdateItem', 'MODIFY'],
  ['DeleteItem', 'REMOVE'],
]);

/** What a DynamoDB call does to which table. Transactions and batches are taken apart. */
export function itemActionsOf({ operation, input }: AwsCall): ItemAction[] {
  const { TransactItems, RequestItems }: DynamoInput = input;
  if (TransactItems) {
    return TransactItems.flatMap((item) =>
      Object.entries(item).map(([kind, target]) => actionOn(`${kind}Item`, target as Target)),
    );
  }
  if (!RequestItems) return [actionOn(operation, input)];

  return Object.entries(RequestItems).flatMap(([TableName, requests]) => {
    if (operation !== 'BatchWriteItem') return [actionOn(operation, { TableName })];
    return (requests as WriteRequest[]).map(({ PutRequest, DeleteRequest }) => ({
      ...actionOn(PutRequest ? 'PutItem' : 'DeleteItem', { TableName, ...PutRequest, ...DeleteRequest }),
      action: operation,
    }));
  });
}

function actionOn(action: string, { TableName = '', IndexName, Key, Item }: Target): ItemAction {
  const eventName = EVENT_NAMES.get(action);
  const { pk, sk } = Key ?? Item ?? {};
  const change = eventName && { eventName, pk: pk?.S ?? '', sk: sk?.S ?? '' };
  return { action, table: TableName, index: IndexName, change };
}
