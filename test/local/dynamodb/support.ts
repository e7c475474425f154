import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type CreateTableInput, DynamoDB } from '@aws-sdk/client-dynamodb';
import { expect, onTestFinished } from 'vitest';
import { type DynamoEndpoint, ensureTables, openEmbeddedDynamo } from '../../../local/dynamodb/index.ts';

process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';

export const TableName = 'things';
export const START = Date.UTC(2030, 0, 1);

export const keySchema = (partition, sort) => [
  { AttributeName: partition, KeyType: 'HASH' as const },
  { AttributeName: sort, KeyType: 'RANGE' as const },
];

export const definition: CreateTableInput = {
  TableName,
  BillingMode: 'PAY_PER_REQUEST',
  KeySchema: keySchema('pk', 'sk'),
  AttributeDefinitions: [
    { AttributeName: 'pk', AttributeType: 'S' },
    { AttributeName: 'sk', AttributeType: 'S' },
    { AttributeName: 'team', AttributeType: 'S' },
    { AttributeName: 'score', AttributeType: 'N' },
  ],
  GlobalSecondaryIndexes: [
    { IndexName: 'by-team', KeySchema: keySchema('team', 'score'), Projection: { ProjectionType: 'KEYS_ONLY' } },
  ],
};

export const key = (sk, pk = 'p') => ({ pk: { S: pk }, sk: { S: String(sk) } });
export const put = (Item, options = {}) => ({ Put: { TableName, Item, ...options } });
export const range = (length) => Array.from({ length }, (_, index) => index);
export const invalid = (message = /./) => ({ name: 'ValidationException', message: expect.stringMatching(message) });

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'weir-dynamodb-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

function clientOf(dynamo: DynamoEndpoint) {
  const handle = async ({ headers, body }) => {
    const input = JSON.parse(typeof body === 'string' ? body : new TextDecoder().decode(body));
    const reply = await dynamo.call(headers['x-amz-target'].split('.')[1], input);
    return { response: { statusCode: reply.status, headers: {}, body: Buffer.from(JSON.stringify(reply.body)) } };
  };
  return new DynamoDB({
    region: 'us-east-1',
    endpoint: 'http://127.0.0.1',
    credentials: { accessKeyId: 'test', secretAccessKey: 'test' },
    maxAttempts: 1,
    requestHandler: { handle },
  });
}

export async function start({ folder = temporaryFolder(), tables = [{ definition }] } = {}) {
  const clock = { now: START };
  const dynamo = await openEmbeddedDynamo({ folder, now: () => clock.now });
  onTestFinished(() => dynamo.close());
  await ensureTables(dynamo, tables);
  const client = clientOf(dynamo);

  const get = async (Key) => (await client.getItem({ TableName, Key, ConsistentRead: true })).Item;
  const scanAll = async (options = {}) => {
    const items = [];
    let ExclusiveStartKey;
    do {
      const page = await client.scan({ TableName, ...options, ExclusiveStartKey });
      items.push(...page.Items!);
      ExclusiveStartKey = page.LastEvaluatedKey;
    } while (ExclusiveStartKey);
    return items;
  };
  const putAll = async (items) => {
    for (let from = 0; from < items.length; from += 25) {
      const writes = items.slice(from, from + 25).map((Item) => ({ PutRequest: { Item } }));
      await client.batchWriteItem({ RequestItems: { [TableName]: writes } });
    }
  };
  return { folder, clock, dynamo, client, get, scanAll, putAll };
}
