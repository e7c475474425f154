import { randomUUID } from 'node:crypto';
import {
  TransactionCanceledException,
  type TransactWriteItem,
  TransactWriteItemsCommand,
} from '@aws-sdk/client-dynamodb';
import type { Runtime } from '../runtime.ts';
import { dynamoClient } from './client.ts';
import { sendWrite } from './conditions.ts';

export const MAX_TRANSACTION_WRITES = 100;

/** One part of a transaction, made by a table's `toPut`, `toUpdate`, `toDelete` or `toCheck`. */
export type Write = TransactWriteItem;

/** Applies all the writes or none. Throws `ConditionFailedError` when a condition does not hold. */
export async function transact(runtime: Runtime, writes: readonly Write[]): Promise<void> {
  // Until DynamoDB cancels it, an attempt may still take effect. Only its own token keeps the next from doing so too.
  let ClientRequestToken = randomUUID();
  await sendWrite(async () => {
    const command = new TransactWriteItemsCommand({ TransactItems: [...writes], ClientRequestToken });
    try {
      await dynamoClient(runtime).send(command);
    } catch (error) {
      if (error instanceof TransactionCanceledException) ClientRequestToken = randomUUID();
      throw error;
    }
  });
}
