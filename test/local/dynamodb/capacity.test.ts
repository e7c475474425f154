import { expect, it } from 'vitest';
import { capacityOf } from '../../../local/dynamodb/capacity.ts';
import { key, put, start, TableName } from './support.ts';

/** The names pk, sk and v and the two key values take 7 bytes. */
const sized = (sk, bytes) => ({ ...key(sk), v: { S: 'x'.repeat(bytes - 7) } });
const ConsistentRead = true;
const isNew = { ConditionExpression: 'attribute_not_exists(pk)' };
const setV = { UpdateExpression: 'SET w = :v', ExpressionAttributeValues: { ':v': { S: 'é'.repeat(600) } } };
const batchWrites = [{ PutRequest: { Item: sized('c', 1025) } }, { DeleteRequest: { Key: key('z') } }];
const gets = ['b', 'z'].map((sk) => ({ Get: { TableName, Key: key(sk) } }));

it.each([
  ['4 KB', 'GetItem', { Key: key('a'), ConsistentRead }, 1, 0],
  ['a byte more', 'GetItem', { Key: key('b'), ConsistentRead }, 2, 0],
  ['an eventually consistent read', 'GetItem', { Key: key('a') }, 0.5, 0],
  ['a missing item', 'GetItem', { Key: key('z'), ConsistentRead }, 1, 0],
  ['the page as a whole', 'Scan', { ConsistentRead }, 3, 0],
  [
    'each item apart',
    'BatchGetItem',
    { RequestItems: { [TableName]: { Keys: [key('a'), key('b'), key('z')] } } },
    2,
    0,
  ],
  ['double', 'TransactGetItems', { TransactItems: gets }, 6, 0],
  ['1 KB', 'PutItem', { Item: sized('c', 1024) }, 0, 1],
  ['a byte more', 'PutItem', { Item: sized('c', 1025) }, 0, 2],
  ['a failed condition', 'PutItem', { Item: sized('a', 1025), ...isNew }, 0, 2],
  ['the values sent', 'UpdateItem', { Key: key('c'), ...setV }, 0, 2],
  ['the old item', 'DeleteItem', { Key: key('b'), ReturnValues: 'ALL_OLD' }, 0, 5],
  ['each item apart', 'BatchWriteItem', { RequestItems: { [TableName]: batchWrites } }, 0, 3],
  ['double', 'TransactWriteItems', { TransactItems: [put(sized('c', 1025)), put(key('d'))] }, 0, 6],
  ['a cancellation', 'TransactWriteItems', { TransactItems: [put(key('a'), isNew), put(key('d'))] }, 0, 4],
  ['nothing when invalid', 'PutItem', { Item: 'junk' }, 0, 0],
  ['nothing', 'DescribeTable', {}, 0, 0],
])('bills %s for %s', async (_what, operation, fields, readUnits, writeUnits) => {
  const { dynamo, putAll } = await start();
  await putAll([sized('a', 4096), sized('b', 4097)]);
  const input = { TableName, ...fields };
  expect(capacityOf(operation, input, await dynamo.call(operation, input))).toEqual({ readUnits, writeUnits });
});
