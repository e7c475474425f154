import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seeded } from '../../support/seeds.ts';
import { definition, invalid, key, keySchema, range, start, TableName } from './support.ts';

const ofPartition = { TableName, KeyConditionExpression: 'pk = :p', ExpressionAttributeValues: { ':p': { S: 'p' } } };
const ofTeam = (team) => ({
  TableName,
  IndexName: 'by-team',
  KeyConditionExpression: 'team = :t',
  ExpressionAttributeValues: { ':t': { S: team } },
});
const player = (sk, team, score) => ({ ...key(sk), team: { S: team }, score: { N: String(score) } });
/** Sort keys that dynalite, left alone, files under one index entry. */
const COLLIDING = ['412', '5829'];
const sortKeys = (items) => items.map((item) => item.sk.S);

describe('queries and scans', () => {
  it('ends a page at 1 MB of UTF-8', async () => {
    const { client, putAll } = await start();
    await putAll(range(6).map((n) => ({ ...key(n), v: { S: '€'.repeat(100_000) } })));
    const first = await client.query(ofPartition);
    const second = await client.query({ ...ofPartition, ExclusiveStartKey: first.LastEvaluatedKey });
    expect([sortKeys(first.Items), sortKeys(second.Items)]).toEqual([
      ['0', '1', '2', '3'],
      ['4', '5'],
    ]);
    expect(second.LastEvaluatedKey).toBeUndefined();
  });

  it('never answers from a remembered empty result once a write can be seen', async () => {
    const { client } = await start();
    for (const n of range(30)) {
      const ofItem = { ...ofPartition, ExpressionAttributeValues: { ':p': { S: `p${n}` } } };
      const empty = { Items: [], Count: 0, ScannedCount: 0 };
      expect([await client.query(ofItem), await client.query(ofItem)]).toMatchObject([empty, empty]);

      const writing = client.putItem({ TableName, Item: key('s', `p${n}`) });
      const racing = client.query(ofItem);
      while (!(await client.getItem({ TableName, Key: key('s', `p${n}`) })).Item);
      expect((await client.query(ofItem)).Count).toBe(1);
      await Promise.all([writing, racing]);
      expect((await client.query(ofItem)).Count).toBe(1);
    }
  });

  it('limits before it filters, so a page can be empty and go on', async () => {
    const { client, putAll } = await start();
    await putAll(range(3).map((n) => key(n)));
    const page = await client.query({ ...ofPartition, Limit: 2, FilterExpression: 'attribute_exists(v)' });
    expect(page).toMatchObject({ Items: [], Count: 0, ScannedCount: 2, LastEvaluatedKey: key(1) });
  });

  it('pages through binary sort keys in byte order, either way', async () => {
    const AttributeDefinitions = [
      { AttributeName: 'pk', AttributeType: 'S' },
      { AttributeName: 'sk', AttributeType: 'B' },
    ];
    const binary = { ...definition, AttributeDefinitions, GlobalSecondaryIndexes: undefined };
    const { client, putAll } = await start({ tables: [{ definition: binary }] });
    const keys = ['00', 'fe01', 'ff', 'ff00', 'ff80', 'ffff'];
    await putAll(keys.map((hex) => ({ pk: { S: 'p' }, sk: { B: Buffer.from(hex, 'hex') } })));

    for (const ScanIndexForward of [true, false]) {
      const seen = [];
      let ExclusiveStartKey;
      do {
        const page = await client.query({
          TableName,
          KeyConditionExpression: 'pk = :p AND begins_with(sk, :b)',
          ExpressionAttributeValues: { ':p': { S: 'p' }, ':b': { B: Uint8Array.of(0xff) } },
          Limit: 1,
          ScanIndexForward,
          ExclusiveStartKey,
        });
        seen.push(...page.Items!.map((item) => Buffer.from(item.sk.B!).toString('hex')));
        ExclusiveStartKey = page.LastEvaluatedKey;
      } while (ExclusiveStartKey);
      expect(ScanIndexForward ? seen : seen.reverse()).toEqual(keys.slice(2));
    }
  });

  it('splits a scan into segments that cover the table once', async () => {
    const { putAll, scanAll } = await start();
    await putAll(range(30).map((n) => key(n, `p${n}`)));
    const segments = await Promise.all(range(3).map((Segment) => scanAll({ Segment, TotalSegments: 3, Limit: 4 })));
    expect(
      sortKeys(segments.flat())
        .map(Number)
        .sort((a, b) => a - b),
    ).toEqual(range(30));
  });
});

describe('indexes', () => {
  it('follow any sequence of writes, in numeric order', async () => {
    const { client, scanAll } = await start();
    const write = fc.record({
      sk: fc.nat(5),
      action: fc.constantFrom('red', 'blue', 'leave', 'delete'),
      score: fc.integer({ min: -2000, max: 2000 }).map((n) => n / 100),
    });
    const property = fc.asyncProperty(fc.array(write, { maxLength: 8 }), async (writes) => {
      for (const { sk, action, score } of writes) {
        if (action === 'delete') await client.deleteItem({ TableName, Key: key(sk) });
        else if (action === 'leave')
          await client.updateItem({ TableName, Key: key(sk), UpdateExpression: 'REMOVE team' });
        else await client.putItem({ TableName, Item: player(sk, action, score) });
      }
      const reds = (await scanAll()).filter((item) => item.team?.S === 'red').sort((a, b) => a.score.N - b.score.N);
      expect((await client.query(ofTeam('red'))).Items).toEqual(reds);
    });
    await fc.assert(property, seeded(30));
  });

  it('keep items apart that share an index key and a hash of their table key', async () => {
    const { putAll, scanAll } = await start();
    await putAll(COLLIDING.map((sk) => player(sk, 'red', 1)));
    expect(sortKeys(await scanAll({ IndexName: 'by-team', Limit: 1 })).sort()).toEqual(COLLIDING);
  });

  it('hold only what they project, and a local one fetches the rest', async () => {
    const LocalSecondaryIndexes = [
      { IndexName: 'by-score', KeySchema: keySchema('pk', 'score'), Projection: { ProjectionType: 'KEYS_ONLY' } },
    ];
    const { client } = await start({ tables: [{ definition: { ...definition, LocalSecondaryIndexes } }] });
    const Item = { ...player('a', 'red', 1), note: { S: 'extra' } };
    await client.putItem({ TableName, Item });

    expect((await client.query(ofTeam('red'))).Items).toEqual([player('a', 'red', 1)]);
    const local = async (options) => (await client.query({ ...ofPartition, IndexName: 'by-score', ...options })).Items;
    expect(await local({})).toEqual([{ ...key('a'), score: Item.score }]);
    expect(await local({ Select: 'ALL_ATTRIBUTES' })).toEqual([Item]);
    expect(await local({ ProjectionExpression: 'note' })).toEqual([{ note: Item.note }]);
    await expect(client.query({ ...ofTeam('red'), ConsistentRead: true })).rejects.toMatchObject(invalid(/Consistent/));
  });
});

describe('batches', () => {
  it('hands back the keys past 16 MB, with their options', async () => {
    const { client, putAll } = await start();
    const Keys = range(43).map((n) => key(n));
    await putAll(Keys.map((Key) => ({ ...Key, v: { S: 'x'.repeat(400_000) } })));
    const options = { ProjectionExpression: 'sk, v', ConsistentRead: true };
    const first = await client.batchGetItem({
      RequestItems: { [TableName]: { Keys: [...Keys, key('none')], ...options } },
    });
    expect(first.Responses![TableName]).toHaveLength(41);
    expect(first.UnprocessedKeys![TableName]).toMatchObject(options);

    const second = await client.batchGetItem({ RequestItems: first.UnprocessedKeys });
    expect(new Set(sortKeys([...first.Responses![TableName], ...second.Responses![TableName]])).size).toBe(43);
    expect(second.UnprocessedKeys).toEqual({});
  });

  it.each([
    ['26 writes', range(26).map((n) => key(n))],
    ['a repeated key', [key(1), key(1)]],
    ['a bad item', [key(1), { pk: { S: 'p' } }]],
  ])('writes nothing of a batch with %s', async (_fault, items) => {
    const { client, scanAll } = await start();
    const RequestItems = { [TableName]: items.map((Item) => ({ PutRequest: { Item } })) };
    await expect(client.batchWriteItem({ RequestItems })).rejects.toMatchObject(invalid());
    expect(await scanAll()).toEqual([]);
  });

  it('refuses 101 reads', async () => {
    const { client } = await start();
    const RequestItems = { [TableName]: { Keys: range(101).map((n) => key(n)) } };
    await expect(client.batchGetItem({ RequestItems })).rejects.toMatchObject(invalid(/100/));
  });
});
