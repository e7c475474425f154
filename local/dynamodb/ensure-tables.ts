import { setTimeout as sleep } from 'node:timers/promises';
import type {
  CreateTableInput,
  DescribeTableOutput,
  DescribeTimeToLiveOutput,
  TimeToLiveDescription,
} from '@aws-sdk/client-dynamodb';
import { type DynamoEndpoint, type DynamoReply, errorNameOf } from './endpoint.ts';

const POLL_INTERVAL_MS = 100;
const MAX_POLLS = 600;

/** Creates missing tables, indexes and TTL settings, and returns once all are ACTIVE. Other instances may be doing the same. */
export async function ensureTables(
  dynamo: DynamoEndpoint,
  tables: readonly { definition: CreateTableInput; ttlAttribute?: string }[],
): Promise<void> {
  await Promise.all(
    tables.map(async ({ definition, ttlAttribute }) => {
      await ensureTable(dynamo, definition);
      if (ttlAttribute !== undefined) await ensureTimeToLive(dynamo, definition.TableName, ttlAttribute);
    }),
  );
}

async function ensureTable(dynamo: DynamoEndpoint, definition: CreateTableInput): Promise<void> {
  const { TableName } = definition;
  for (let poll = 0; poll < MAX_POLLS; poll++) {
    const described = await dynamo.call('DescribeTable', { TableName });
    if (errorNameOf(described) === 'ResourceNotFoundException') {
      const created = await dynamo.call('CreateTable', definition);
      if (errorNameOf(created) !== 'ResourceInUseException') bodyOf(created, `create the table ${TableName}`);
    } else {
      const found = bodyOf(described, `describe the table ${TableName}`) as DescribeTableOutput;
      if (isActive(found) && !(await addMissingIndex(dynamo, definition, found))) return;
    }
    if (poll > 0) await sleep(POLL_INTERVAL_MS);
  }
  throw new Error(`The table ${TableName} was not ACTIVE after ${(MAX_POLLS * POLL_INTERVAL_MS) / 1000} seconds.`);
}

/** DynamoDB builds one at a time. Gives whether one was missing. */
async function addMissingIndex(
  dynamo: DynamoEndpoint,
  { TableName, AttributeDefinitions, GlobalSecondaryIndexes = [] }: CreateTableInput,
  found: DescribeTableOutput,
): Promise<boolean> {
  const missing = GlobalSecondaryIndexes.find(({ IndexName }) => !hasIndex(found, IndexName));
  if (!missing) return false;

  const GlobalSecondaryIndexUpdates = [{ Create: missing }];
  const reply = await dynamo.call('UpdateTable', { TableName, AttributeDefinitions, GlobalSecondaryIndexUpdates });
  const after = await dynamo.call('DescribeTable', { TableName });
  // The instance that loses a race is refused, and finds the index there.
  if (!hasIndex(after.body as DescribeTableOutput, missing.IndexName)) {
    bodyOf(reply, `add the index ${missing.IndexName} to the table ${TableName}`);
  }
  return true;
}

function hasIndex({ Table }: DescribeTableOutput, name: string | undefined): boolean {
  return Table?.GlobalSecondaryIndexes?.some(({ IndexName }) => IndexName === name) ?? false;
}

function isActive({ Table }: DescribeTableOutput): boolean {
  const indexes = Table?.GlobalSecondaryIndexes ?? [];
  return Table?.TableStatus === 'ACTIVE' && indexes.every(({ IndexStatus }) => IndexStatus === 'ACTIVE');
}

async function ensureTimeToLive(
  dynamo: DynamoEndpoint,
  TableName: string | undefined,
  AttributeName: string,
): Promise<void> {
  const isSet = async (): Promise<boolean> => {
    const reply = await dynamo.call('DescribeTimeToLive', { TableName });
    const body = bodyOf(reply, `read the time to live of ${TableName}`) as DescribeTimeToLiveOutput;
    return expiresBy(AttributeName, body.TimeToLiveDescription);
  };
  if (await isSet()) return;

  const TimeToLiveSpecification = { AttributeName, Enabled: true };
  const reply = await dynamo.call('UpdateTimeToLive', { TableName, TimeToLiveSpecification });
  // The instance that loses a race is refused, and finds the setting made.
  if (reply.status !== 200 && !(await isSet())) bodyOf(reply, `set the time to live of ${TableName}`);
}

function expiresBy(attribute: string, { AttributeName, TimeToLiveStatus }: TimeToLiveDescription = {}): boolean {
  return AttributeName === attribute && (TimeToLiveStatus === 'ENABLED' || TimeToLiveStatus === 'ENABLING');
}

/** Throws unless the call succeeded. */
function bodyOf({ status, body }: DynamoReply, purpose: string): unknown {
  if (status !== 200) throw new Error(`Could not ${purpose}: ${JSON.stringify(body)}`);
  return body;
}
