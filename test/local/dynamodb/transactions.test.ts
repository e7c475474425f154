import { describe, expect, it } from 'vitest';
import { invalid, key, put, range, start, TableName } from './support.ts';

const MINUTE = 60_000;
const isNew = { ConditionExpression: 'attribute_not_exists(pk)' };
const add = (sk, n = 1) => ({
  Update: { TableName, Key: key(sk), UpdateExpression: 'ADD n :n', ExpressionAttributeValues: { ':n': { N: `${n}` } } },
});
const gets = (...sortKeys) => ({ TransactItems: sortKeys.map((sk) => ({ Get: { TableName, Key: key(sk) } })) });

describe('TransactWriteItems', () => {
  it('puts, updates and deletes, and leaves a checked item alone', async () => {
    const { client, putAll, scanAll } = await start();
    await putAll([key('checked'), key('deleted')]);
    await client.transactWriteItems({
      TransactItems: [
        { ConditionCheck: { TableName, Key: key('checked'), ConditionExpression: 'attribute_exists(pk)' } },
        { Delete: { TableName, Key: key('deleted') } },
        put(key('put')),
        add('updated'),
      ],
    });
    expect(await scanAll()).toEqual([key('checked'), key('put'), { ...key('updated'), n: { N: '1' } }]);
  });

  it('gives a reason for each item and changes nothing', async () => {
    const { client, putAll, scanAll } = await start();
    const items = [key('a'), key('b'), { ...key('c'), n: { S: 'text' } }];
    await putAll(items);
    const TransactItems = [
      put({ ...key('new'), team: { S: 'red' }, score: { N: '1' } }),
      put(key('a'), { ...isNew, ReturnValuesOnConditionCheckFailure: 'ALL_OLD' }),
      { ConditionCheck: { TableName, Key: key('b'), ...isNew } },
      add('c'),
    ];
    const error = await client.transactWriteItems({ TransactItems }).catch((e) => e);

    expect(error.name).toBe('TransactionCanceledException');
    expect(error.message).toContain('[None, ConditionalCheckFailed, ConditionalCheckFailed, ValidationError]');
    expect(error.CancellationReasons).toEqual([
      { Code: 'None' },
      { Code: 'ConditionalCheckFailed', Message: 'The conditional request failed', Item: key('a') },
      { Code: 'ConditionalCheckFailed', Message: 'The conditional request failed' },
      { Code: 'ValidationError', Message: 'An operand in the update expression has an incorrect data type' },
    ]);
    expect(await scanAll()).toEqual(items);
    expect(await scanAll({ IndexName: 'by-team' })).toEqual([]);
  });

  const large = (count) => range(count).map((n) => put({ ...key(n), v: { S: 'é'.repeat(200_000) } }));

  it.each([
    ['no items', [], invalid(/greater than or equal to 1/)],
    ['101 items', range(101).map((n) => put(key(n))), invalid(/100/)],
    ['over 4 MB', large(11), invalid(/4 ?MB/)],
    ['two actions on one item', [put(key('a')), add('a')], invalid(/multiple operations on one item/)],
    ['two actions in one entry', [{ ...put(key('a')), ...add('b') }], invalid(/only contain one/)],
    ['a check of nothing', [{ ConditionCheck: { TableName, Key: key('a') } }], invalid(/not be null/)],
    ['a missing table', [add('a'), put(key('b'), { TableName: 'none' })], { name: 'ResourceNotFoundException' }],
  ])('refuses %s', async (_fault, TransactItems, error) => {
    const { client, scanAll } = await start();
    await expect(client.transactWriteItems({ TransactItems })).rejects.toMatchObject(error);
    expect(await scanAll()).toEqual([]);
  });

  it('takes 100 items of nearly 4 MB', async () => {
    const { client, scanAll } = await start();
    await client.transactWriteItems({ TransactItems: [...large(10), ...range(90).map((n) => add(`n${n}`))] });
    expect(await scanAll({ ProjectionExpression: 'sk' })).toHaveLength(100);
  });

  it('gives racing writers one ID each', async () => {
    const { client, get, scanAll } = await start();
    await client.transactWriteItems({ TransactItems: [add('counter', 0)] });
    const claim = async (writer) => {
      const { n } = (await get(key('counter')))!;
      const unchanged = { ConditionExpression: 'n = :n', ExpressionAttributeValues: { ':n': n } };
      const TransactItems = [
        put({ ...key('counter'), n: { N: `${Number(n.N) + 1}` } }, unchanged),
        put({ ...key(n.N, 'ids'), writer: { N: `${writer}` } }),
      ];
      await client.transactWriteItems({ TransactItems }).catch((error) => {
        if (error.name !== 'TransactionCanceledException') throw error;
        return claim(writer);
      });
    };
    await Promise.all(range(16).map(claim));
    const rows = await scanAll({ FilterExpression: 'attribute_exists(writer)' });
    expect(rows.map((row) => Number(row.writer.N)).sort((a, b) => a - b)).toEqual(range(16));
    expect((await get(key('counter')))!.n).toEqual({ N: '16' });
  });

  it('is never seen half done', async () => {
    const { dynamo } = await start();
    const accounts = range(20);
    const transfer = { TransactItems: accounts.map((n) => add(n, n % 2 ? 1 : -1)) };
    const readers = [
      ['TransactGetItems', gets(...accounts), (body) => body.Responses.map(({ Item }) => Item)],
      ['Scan', { TableName, ConsistentRead: true }, (body) => body.Items],
    ];
    const totals = new Set();
    const progress = { isWriting: true };
    const reading = readers.map(async ([operation, input, itemsOf]) => {
      while (progress.isWriting) {
        const { body } = await dynamo.call(operation, input);
        totals.add(itemsOf(body).reduce((total, item) => total + Number(item?.n.N ?? 0), 0));
      }
    });
    for (let round = 0; round < 100; round++) {
      expect((await dynamo.call('TransactWriteItems', transfer)).status).toBe(200);
    }
    progress.isWriting = false;
    await Promise.all(reading);
    expect([...totals]).toEqual([0]);
  });
});

describe('ClientRequestToken', () => {
  const once = { ClientRequestToken: 'token', TransactItems: [add('a')] };

  it('makes repeats harmless for ten minutes, across a restart and a sweep', async () => {
    const first = await start();
    first.clock.now += 9 * MINUTE;
    await Promise.all(range(3).map(() => first.client.transactWriteItems(once)));
    await first.dynamo.close();

    const { client, clock, dynamo, get } = await start({ folder: first.folder });
    clock.now += 19 * MINUTE - 1;
    await dynamo.call('SweepExpiredItems', {});
    await client.transactWriteItems(once);
    expect((await get(key('a')))!.n).toEqual({ N: '1' });

    clock.now += 1;
    await client.transactWriteItems(once);
    expect((await get(key('a')))!.n).toEqual({ N: '2' });
  });

  it('refuses the token on a different request', async () => {
    const { client } = await start();
    await client.transactWriteItems(once);
    const other = client.transactWriteItems({ ...once, TransactItems: [add('a', 2)] });
    await expect(other).rejects.toMatchObject({ name: 'IdempotentParameterMismatchException' });
  });

  it('is not spent by a cancelled transaction', async () => {
    const { client, get } = await start();
    const create = { ClientRequestToken: 'token', TransactItems: [put(key('a'), isNew)] };
    await client.putItem({ TableName, Item: key('a') });
    await expect(client.transactWriteItems(create)).rejects.toMatchObject({ name: 'TransactionCanceledException' });
    await client.deleteItem({ TableName, Key: key('a') });
    await client.transactWriteItems(create);
    expect(await get(key('a'))).toEqual(key('a'));
  });
});

describe('TransactGetItems', () => {
  it('answers in order, with a gap for a missing item', async () => {
    const { client, putAll } = await start();
    await putAll([key('a'), key('b')]);
    const { Responses } = await client.transactGetItems(gets('b', 'none', 'a'));
    expect(Responses).toEqual([{ Item: key('b') }, {}, { Item: key('a') }]);
  });

  it('refuses a repeated key, 101 items and over 4 MB', async () => {
    const { client, putAll } = await start();
    await putAll(range(11).map((n) => ({ ...key(n), v: { S: 'x'.repeat(400_000) } })));
    await expect(client.transactGetItems(gets(1, 1))).rejects.toMatchObject(invalid(/multiple operations/));
    await expect(client.transactGetItems(gets(...range(101)))).rejects.toMatchObject(invalid(/100/));
    await expect(client.transactGetItems(gets(...range(11)))).rejects.toMatchObject(invalid(/4 MB/));
  });
});
