import { describe, expect, it } from 'vitest';
import { invalid, key, range, start, TableName } from './support.ts';

const bytes = (...values) => ({ B: Uint8Array.from(values) });
const nested = (depth) => (depth === 1 ? { S: 'leaf' } : { L: [nested(depth - 1)] });
const Key = key('a');

describe('single writes', () => {
  it('round-trips every type', async () => {
    const { client, get } = await start();
    const Item = {
      ...Key,
      binary: bytes(...range(256)),
      binaries: { BS: [bytes(0xfe).B, bytes(0xff).B] },
      number: { N: '-12345678901234567890123456789012345678' },
      map: { M: { list: { L: [{ NULL: true }, { BOOL: false }, { S: '' }, { SS: ['é😀'] }, { NS: ['1.5'] }] } } },
    };
    await client.putItem({ TableName, Item });
    expect(await get(Key)).toEqual(Item);
    expect((await client.deleteItem({ TableName, Key, ReturnValues: 'ALL_OLD' })).Attributes).toEqual(Item);
    expect(await get(Key)).toBeUndefined();
  });

  it.each([
    ['putItem', { Item: Key }],
    ['updateItem', { Key, UpdateExpression: 'REMOVE v' }],
    ['deleteItem', { Key }],
  ])('%s returns the item that failed its condition, when asked', async (method, input) => {
    const { client, get } = await start();
    const Item = { ...Key, v: { N: '1' } };
    await client.putItem({ TableName, Item });
    const write = (options) =>
      client[method]({ TableName, ...input, ConditionExpression: 'attribute_not_exists(pk)', ...options }).catch(
        (e) => e,
      );

    const name = 'ConditionalCheckFailedException';
    expect(await write({ ReturnValuesOnConditionCheckFailure: 'ALL_OLD' })).toMatchObject({ name, Item });
    expect(await write({})).toMatchObject({ name, Item: undefined });
    expect(await get(Key)).toEqual(Item);
  });

  it('loses no racing update', async () => {
    const { client } = await start();
    const add = { UpdateExpression: 'ADD n :one', ExpressionAttributeValues: { ':one': { N: '1' } } };
    const replies = await Promise.all(
      range(40).map(() => client.updateItem({ TableName, Key, ...add, ReturnValues: 'UPDATED_NEW' })),
    );
    expect(replies.map((reply) => reply.Attributes!.n.N - 1).sort((a, b) => a - b)).toEqual(range(40));
  });

  it('lets every clause of an update see the item as it was', async () => {
    const { client, get } = await start();
    await client.putItem({
      TableName,
      Item: { ...Key, n: { N: '1' }, l: { L: range(4).map((n) => ({ N: `${n}` })) } },
    });
    await client.updateItem({
      TableName,
      Key,
      UpdateExpression: 'REMOVE l[0], l[1] SET was = n, kept = if_not_exists(n, :one), l[2] = :one ADD n :one',
      ExpressionAttributeValues: { ':one': { N: '1' } },
    });
    const one = { N: '1' };
    expect(await get(Key)).toEqual({ ...Key, n: { N: '2' }, was: one, kept: one, l: { L: [one, { N: '3' }] } });
  });

  it.each(['__proto__', 'constructor'])('treats %s as an ordinary name', async (name) => {
    const { dynamo } = await start();
    const named = { TableName, Key, ExpressionAttributeNames: { '#n': name } };
    const update = {
      ...named,
      UpdateExpression: 'SET #n = if_not_exists(#n, :v)',
      ConditionExpression: 'attribute_not_exists(#n)',
      ExpressionAttributeValues: { ':v': { M: { [name]: { M: { a: { S: 'x' } } } } } },
    };
    await dynamo.call('PutItem', { TableName, Item: Key });
    expect((await dynamo.call('UpdateItem', update)).status).toBe(200);
    expect((await dynamo.call('UpdateItem', update)).status).toBe(400);
    const { body } = await dynamo.call('GetItem', { ...named, ProjectionExpression: '#n.#n.a' });
    expect(JSON.stringify(body)).toBe(`{"Item":{"${name}":{"M":{"${name}":{"M":{"a":{"S":"x"}}}}}}}`);
  });
});

describe('conditions', () => {
  const map = (n) => ({ M: { l: { L: [{ N: n }, { SS: ['a', 'b'] }] } } });
  const list = (...texts) => ({ L: texts.map((S) => ({ S })) });
  const cases = [
    ['v = :v', map('1'), map('1.0'), true],
    ['v = :v', map('1'), map('2'), false],
    ['v <> :v', map('1'), map('1'), false],
    ['v = :v', list('a', 'b'), list('b', 'a'), false],
    ['v = :v', { SS: ['a', 'b'] }, { SS: ['b', 'a'] }, true],
    ['v = :v', { SS: ['a', 'b'] }, { SS: ['a', 'c'] }, false],
    ['v = :v', { S: '1' }, { N: '1' }, false],
    ['v IN (:v)', { BOOL: false }, { BOOL: false }, true],
    ['v < :v', { N: '-10' }, { N: '-9.5' }, true],
    ['v <= :v', { N: '10' }, { N: '9' }, false],
    ['v >= :v', { S: '1' }, { N: '1' }, false],
    ['v > :v', { S: '😀' }, { S: '\uffff' }, true],
    ['v BETWEEN :v AND :v', { S: '' }, { S: '' }, true],
    ['absent <> :v', { S: 'a' }, { S: 'a' }, true],
    ['absent < :v', { S: 'a' }, { S: 'a' }, false],
    ['begins_with(v, :v)', bytes(0xff, 1), bytes(0xff), true],
    ['begins_with(v, :v)', bytes(0xff, 1), bytes(0xfe), false],
    ['contains(v, :v)', { BS: [bytes(0xff).B] }, bytes(0xfe), false],
    ['contains(v, :v)', { L: [map('1')] }, map('1'), true],
    ['contains(v, :v)', { S: 'abc' }, { S: 'bc' }, true],
    ['size(v) = :v', { S: '' }, { N: '0' }, true],
    ['size(v) = :v', bytes(1, 2), { N: '2' }, true],
    ['attribute_type(v, :v)', { BOOL: false }, { S: 'BOOL' }, true],
    ['NOT (v = :v OR attribute_exists(absent)) AND attribute_exists(v)', { N: '1' }, { N: '2' }, true],
  ];

  it.each(cases)('%s of %j and %j is %s', async (ConditionExpression, v, operand, holds) => {
    const { client } = await start();
    await client.putItem({ TableName, Item: { ...Key, v } });
    const outcome = await client
      .deleteItem({ TableName, Key, ConditionExpression, ExpressionAttributeValues: { ':v': operand } })
      .then(() => 'held')
      .catch((error) => error.name);
    expect(outcome).toBe(holds ? 'held' : 'ConditionalCheckFailedException');
  });

  it('checks a repeated expression against its new names and values', async () => {
    const { client, get } = await start();
    const add = (name, values) =>
      client.updateItem({
        TableName,
        Key,
        UpdateExpression: 'ADD #n :v',
        ExpressionAttributeNames: { '#n': name },
        ExpressionAttributeValues: values,
      });
    await add('a', { ':v': { N: '1' } });
    await add('a', { ':v': { N: '10' } });
    await add('b', { ':v': { N: '5' } });
    await expect(add('a', { ':v': { S: '1' } })).rejects.toMatchObject(invalid(/operand type/));
    await expect(add('a', { ':w': { N: '1' } })).rejects.toMatchObject(invalid(/not defined/));
    await expect(add('a', { ':v': { N: '1' }, ':w': { N: '1' } })).rejects.toMatchObject(invalid(/unused/));
    expect(await get(Key)).toEqual({ ...Key, a: { N: '11' }, b: { N: '5' } });
  });
});

describe('limits', () => {
  // The names pk, sk and v and the two key values take 7 bytes.
  const sized = (size) => ({ ...Key, v: { S: 'é'.repeat(200_000) + 'x'.repeat(size - 400_007) } });

  it.each([
    ['item size', sized(409_600), sized(409_601)],
    ['partition key size', key('a', 'é'.repeat(1024)), key('a', `${'é'.repeat(1024)}x`)],
    ['sort key size', key('é'.repeat(512)), key(`${'é'.repeat(512)}x`)],
    ['index key size', { ...Key, team: { S: 'é'.repeat(1024) } }, { ...Key, team: { S: 'é'.repeat(1025) } }],
    ['empty index key', { ...Key, team: { S: 'x' } }, { ...Key, team: { S: '' } }],
    ['nesting', { ...Key, v: nested(32) }, { ...Key, v: nested(33) }],
  ])('holds the line on %s', async (_limit, allowed, refused) => {
    const { client, scanAll } = await start();
    await client.putItem({ TableName, Item: allowed });
    await expect(client.putItem({ TableName, Item: refused })).rejects.toMatchObject(invalid());
    expect(await scanAll()).toEqual([allowed]);
  });

  it.each([
    ['size', sized(409_600), 'SET w = :v', { S: 'x' }],
    ['digits', { ...Key, v: { N: '9'.repeat(38) } }, 'ADD v :v', { N: '0.1' }],
    ['nesting', { ...Key, v: nested(2) }, 'SET v[0] = :v', nested(32)],
  ])('refuses an update whose result passes the limit on %s', async (_limit, Item, UpdateExpression, value) => {
    const { client, get } = await start();
    await client.putItem({ TableName, Item });
    const update = client.updateItem({ TableName, Key, UpdateExpression, ExpressionAttributeValues: { ':v': value } });
    await expect(update).rejects.toMatchObject(invalid());
    expect(await get(Key)).toEqual(Item);
  });

  it.each([
    [/Expression size/, { ConditionExpression: `attribute_not_exists(${'a'.repeat(4096)})` }],
    [/parentheses 8 deep/, { ConditionExpression: `${'(a = b OR '.repeat(9)}a = b${')'.repeat(9)}` }],
    [/legacy parameter Expected/, { Expected: { pk: { Exists: false } } }],
  ])('refuses with %s', async (message, options) => {
    const { client } = await start();
    await expect(client.putItem({ TableName, Item: Key, ...options })).rejects.toMatchObject(invalid(message));
  });
});
