import { type TransactWriteItem, TransactWriteItemsCommand } from '@aws-sdk/client-dynamodb';
import type { Runtime } from '../runtime.ts';
import { dynamoClient } from './client.ts';
import { sendWrite } from './conditions.ts';

export const MAX_TRANSACTION_WRITES = 100;

/** One part of a transaction, made by a table's `toPut`, `toUpdate`, `toDelete` or `toCheck`. */
export type Write = TransactWriteItem;

/** Applies all the writes or none. Throws `ConditionFailedError` when a condition does not hold. */
export async function transact(runtime: Runtime, writes: readonly Write[]): Promise<void> {
  await sendWrite(() => dynamoClient(runtime).send(new TransactWriteItemsCommand({ TransactItems: [...writes] })));
}
