import { describe, expect, it } from 'vitest';
import { ensureTables } from '../../../local/dynamodb/index.ts';
import { definition, invalid, key, range, START, start, TableName } from './support.ts';

const expiring = [{ definition, ttlAttribute: 'expires' }];
const withoutIndex = {
  ...definition,
  AttributeDefinitions: definition.AttributeDefinitions!.slice(0, 2),
  GlobalSecondaryIndexes: undefined,
};
const expiresIn = (seconds, sk) => ({ ...key(sk), expires: { N: String(START / 1000 + seconds) } });
const sweep = async (dynamo) => (await dynamo.call('SweepExpiredItems', {})).body.DeletedCount;

describe('tables', () => {
  it('are active at once, listed in pages, and gone with their items when deleted', async () => {
    const { client, scanAll } = await start();
    const { TableDescription } = await client.createTable({ ...definition, TableName: 'others' });
    expect(TableDescription).toMatchObject({
      TableStatus: 'ACTIVE',
      GlobalSecondaryIndexes: [{ IndexStatus: 'ACTIVE' }],
    });
    await expect(client.createTable(definition)).rejects.toMatchObject({ name: 'ResourceInUseException' });
    expect(await client.listTables({ Limit: 1 })).toMatchObject({
      TableNames: ['others'],
      LastEvaluatedTableName: 'others',
    });
    expect((await client.listTables({ ExclusiveStartTableName: 'others' })).TableNames).toEqual([TableName]);

    await client.putItem({ TableName, Item: key('a') });
    await client.deleteTable({ TableName });
    await expect(scanAll()).rejects.toMatchObject({ name: 'ResourceNotFoundException' });
    await client.createTable(definition);
    expect(await scanAll()).toEqual([]);
  });

  it('are ensured by several instances at once', async () => {
    const { client, dynamo } = await start({ tables: [] });
    await Promise.all(range(4).map(() => ensureTables(dynamo, expiring)));
    const { TimeToLiveDescription } = await client.describeTimeToLive({ TableName });
    expect(TimeToLiveDescription).toEqual({ TimeToLiveStatus: 'ENABLED', AttributeName: 'expires' });
  });

  it('are never left without an index that they should have', async () => {
    const { dynamo } = await start({ tables: [{ definition: withoutIndex }] });
    const unwilling = {
      ...dynamo,
      call: (name, input) => dynamo.call(name === 'UpdateTable' ? 'Unknown' : name, input),
    };

    await expect(ensureTables(unwilling, [{ definition }])).rejects.toThrow(
      'add the index by-team to the table things',
    );
  });

  it('fill a new index from the items that they hold', async () => {
    const { dynamo, folder, putAll } = await start({ tables: [{ definition: withoutIndex }] });
    const member = (sk, score) => ({ ...key(sk), team: { S: 'red' }, score });
    await putAll([member('b', { N: '2' }), member('a', { N: '10' }), member('text', { S: '1' }), key('no team')]);
    await dynamo.close();

    const { client, scanAll } = await start({ folder });
    expect(await scanAll({ IndexName: 'by-team' })).toEqual([member('b', { N: '2' }), member('a', { N: '10' })]);
    await client.deleteItem({ TableName, Key: key('b') });
    expect(await scanAll({ IndexName: 'by-team' })).toEqual([member('a', { N: '10' })]);
  });

  it('report why they could not be ensured', async () => {
    const { dynamo } = await start({ tables: expiring });
    const keyless = { ...definition, TableName: 'keyless', KeySchema: [] };
    await expect(ensureTables(dynamo, [{ definition: keyless }])).rejects.toThrow(
      /create the table keyless.*keySchema/,
    );
    await expect(ensureTables(dynamo, [{ definition, ttlAttribute: 'other' }])).rejects.toThrow(/different Attribute/);
  });
});

describe('time to live', () => {
  it('leaves an expired item readable until a sweep takes it and its index entry', async () => {
    const { clock, dynamo, putAll, scanAll } = await start({ tables: expiring });
    const kept = [
      expiresIn(-10 * 365 * 86_400, 'ancient'),
      expiresIn(100, 'later'),
      { ...key('text'), expires: { S: '1' } },
    ];
    await putAll([{ ...expiresIn(10, 'due'), team: { S: 'red' }, score: { N: '1' } }, expiresIn(10, 'later')]);
    await putAll(kept);
    expect(await sweep(dynamo)).toBe(0);

    clock.now += 11_000;
    expect(await scanAll()).toHaveLength(4);
    expect(await sweep(dynamo)).toBe(1);
    expect(await scanAll()).toEqual(kept);
    expect(await scanAll({ IndexName: 'by-team' })).toEqual([]);
  });

  it('covers items written before it was enabled, and none once disabled', async () => {
    const { client, dynamo, putAll } = await start();
    const set = (Enabled) =>
      client.updateTimeToLive({ TableName, TimeToLiveSpecification: { AttributeName: 'expires', Enabled } });
    await putAll(range(450).map((n) => expiresIn(-1, n)));
    await set(true);
    await expect(set(true)).rejects.toMatchObject(invalid(/already enabled/));
    await set(false);
    expect(await sweep(dynamo)).toBe(0);

    await putAll([key(0)]);
    await set(true);
    expect(await sweep(dynamo)).toBe(449);
  });
});
