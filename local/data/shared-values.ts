import type { GetItemOutput } from '@aws-sdk/client-dynamodb';
import type { DynamoEndpoint } from '../dynamodb/index.ts';
import { defineTable } from './tables.ts';

const TableName = 'weir-local';

export const SHARED_VALUES_TABLE = defineTable(TableName);

/** What a deployment keeps outside its tables. It is in DynamoDB so that instances on one endpoint agree on it. */
export class SharedValues {
  readonly #dynamo: DynamoEndpoint;

  constructor(dynamo: DynamoEndpoint) {
    this.#dynamo = dynamo;
  }

  async get(name: string): Promise<string | undefined> {
    const { status, body } = await this.#dynamo.call('GetItem', { TableName, Key: keyOf(name), ConsistentRead: true });
    if (status !== 200) throw new Error(`Cannot read from DynamoDB: ${JSON.stringify(body)}`);
    return (body as GetItemOutput).Item?.value?.S;
  }

  /** The first value offered stays. Gives that one. */
  async offer(name: string, value: string): Promise<string> {
    const Item = { ...keyOf(name), value: { S: value } };
    const put = await this.#dynamo.call('PutItem', {
      TableName,
      Item,
      ConditionExpression: 'attribute_not_exists(pk)',
    });
    const kept = await this.get(name);
    if (kept === undefined) throw new Error(`Cannot write to DynamoDB: ${JSON.stringify(put.body)}`);
    return kept;
  }
}

function keyOf(name: string): object {
  return { pk: { S: 'value' }, sk: { S: name } };
}
