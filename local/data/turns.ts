import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import type { DynamoEndpoint } from '../dynamodb/index.ts';
import { SHARED_VALUES_TABLE } from './shared-values.ts';

/** In real time, so that an instance that is killed during its turn holds the others up no longer. */
const LONGEST_TURN_MS = 10_000;
const RETRY_MS = 20;

const { TableName } = SHARED_VALUES_TABLE.definition;
const Key = { pk: { S: 'turn' }, sk: { S: 'clock' } };

export type InTurn = (work: () => Promise<void>) => Promise<void>;

/**
 * Lets instances on one DynamoDB move their clocks one at a time. Each has a clock of its own, and one that jumps
 * ahead would take another's live lease for expired, and send the same mail.
 */
export function takingTurns(dynamo: DynamoEndpoint): InTurn {
  const holder = { S: randomUUID() };

  async function isTaken(): Promise<boolean> {
    const { status, body } = await dynamo.call('PutItem', {
      TableName,
      Item: { ...Key, holder, endsAt: { N: `${Date.now() + LONGEST_TURN_MS}` } },
      ConditionExpression: 'attribute_not_exists(pk) OR endsAt < :now',
      ExpressionAttributeValues: { ':now': { N: `${Date.now()}` } },
    });
    if (status === 200) return false;
    const refusal = JSON.stringify(body);
    if (refusal.includes('ConditionalCheckFailedException')) return true;
    throw new Error(`Cannot write to DynamoDB: ${refusal}`);
  }

  return async (work) => {
    while (await isTaken()) await setTimeout(RETRY_MS);
    try {
      await work();
    } finally {
      const isOurs = { ConditionExpression: 'holder = :holder', ExpressionAttributeValues: { ':holder': holder } };
      await dynamo.call('DeleteItem', { TableName, Key, ...isOurs });
    }
  };
}
