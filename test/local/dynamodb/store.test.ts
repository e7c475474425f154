import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { load } from '../../../local/dynamodb/dynalite.ts';
import { DataFolderInUseError } from '../../../local/dynamodb/index.ts';
import { seeded } from '../../support/seeds.ts';
import { definition, key, put, range, START, start, TableName } from './support.ts';

const WRITER = fileURLToPath(new URL('writer-process.ts', import.meta.url));
const onWindows = process.platform === 'win32';

/** A limit on the size of each file stands in for a full disk. */
function spawnWriter(folder, maxFileMb?) {
  const node = [process.execPath, '--import', 'tsx', WRITER, folder];
  const [command, ...args] = maxFileMb
    ? ['/bin/sh', '-c', `ulimit -f ${maxFileMb * 2048}; exec "$@"`, 'sh', ...node]
    : node;
  const child = spawn(command, args);
  const exited = once(child, 'exit');
  const replies = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  // Input that is still queued when the process is killed has nowhere to go.
  child.stdin.on('error', () => {});

  const send = (operation, input) => child.stdin.write(`${JSON.stringify([operation, input])}\n`);
  const next = async () => JSON.parse((await replies.next()).value);
  const call = (operation, input) => {
    send(operation, input);
    return next();
  };
  const kill = async () => {
    child.kill('SIGKILL');
    await exited;
  };
  onTestFinished(kill);
  return { child, replies, send, call, kill };
}

async function closedFolder() {
  const { dynamo, folder } = await start();
  await dynamo.close();
  return folder;
}

describe('the data folder', () => {
  it('finishes the calls in flight when closed, and has them when reopened', async () => {
    const { dynamo, folder } = await start();
    const write = dynamo.call('PutItem', { TableName, Item: key('a') });
    await dynamo.close();
    expect((await write).status).toBe(200);
    expect(await dynamo.call('ListTables', {})).toMatchObject({
      status: 500,
      body: { message: expect.stringMatching(/closed/) },
    });
    expect(await (await start({ folder, tables: [] })).get(key('a'))).toEqual(key('a'));
  });

  it('is held against this process and others', async () => {
    const { folder, dynamo } = await start();
    await expect(start({ folder })).rejects.toThrow(DataFolderInUseError);
    expect(await text(spawnWriter(folder).child.stderr)).toContain('DataFolderInUseError');

    await dynamo.close();
    const writer = spawnWriter(folder);
    await writer.call('ListTables', {});
    await expect(start({ folder })).rejects.toThrow(DataFolderInUseError);
    await writer.kill();
    expect(await (await start({ folder })).scanAll()).toEqual([]);
  });

  it('keeps its released layout, drops old tokens, and refuses a newer format', async () => {
    const { client, clock, dynamo, folder } = await start({ tables: [{ definition, ttlAttribute: 'expires' }] });
    const indexed = { ...key('a'), team: { S: 'red' }, score: { N: '-1.5' } };
    const Item = { ...indexed, expires: { N: '2000000000' } };
    await client.transactWriteItems({ ClientRequestToken: 'old', TransactItems: [put(Item)] });
    clock.now = START + 20 * 60_000;
    await client.transactWriteItems({ ClientRequestToken: 'new', TransactItems: [put(Item)] });
    await dynamo.call('SweepExpiredItems', {});
    const { TableId } = (await client.describeTable({ TableName })).Table!;
    await dynamo.close();

    const level = new (load('level').Level)(folder);
    const entries = await level.iterator({}).nextv(10);
    await level.batch([{ type: 'put', key: 'format', value: '2' }]);
    await level.close();

    expect(entries.map(([name, value]) => [name.replace(TableId, 'ID'), value])).toEqual([
      ['data!ID!expiry!002000000000!5b3c86/70/61/', '5b3c86/70/61/'],
      ['data!ID!index!by-team!45bf50/726564/07d85/5b3c86/70/61/', JSON.stringify(indexed)],
      ['data!ID!item!5b3c86/70/61/', JSON.stringify(Item)],
      ['format', '1'],
      ['table!things', expect.stringMatching(/^{"description":{.*},"ttlAttribute":"expires"}$/)],
      ['token!000003155762!new', expect.stringMatching(/^{"digest":".{44}","usedAt":1893457200000}$/)],
    ]);
    await expect(start({ folder })).rejects.toThrow(/has format 2/);
  });
});

describe('failures', () => {
  it('neither loses nor tears a transaction when killed mid-write', async () => {
    const folder = await closedFolder();
    for (const round of range(3)) {
      const writer = spawnWriter(folder);
      for (const n of range(400)) {
        const row = (part) => ({ ...key(`${n}-${part}`, `${round}`), team: { S: 'red' }, score: { N: `${n}` } });
        writer.send('TransactWriteItems', { TransactItems: range(6).map((part) => put(row(part))) });
      }
      let acknowledged = 0;
      for await (const line of writer.replies) {
        expect(JSON.parse(line).status).toBe(200);
        if (++acknowledged === 30 + round) await writer.kill();
      }

      const { dynamo, scanAll } = await start({ folder });
      const ofRound = { FilterExpression: 'pk = :p', ExpressionAttributeValues: { ':p': { S: `${round}` } } };
      const scores = async (options) =>
        (await scanAll(options)).map((row) => Number(row.score.N)).sort((a, b) => a - b);
      const stored = await scores(ofRound);
      expect(stored.length).toBeGreaterThanOrEqual(acknowledged * 6);
      expect(stored).toEqual(range(Math.ceil(stored.length / 6) * 6).map((row) => Math.floor(row / 6)));
      expect(await scores({ ...ofRound, IndexName: 'by-team' })).toEqual(stored);
      await dynamo.close();
    }
  });

  const tooLarge = {
    RequestItems: {
      [TableName]: range(20).map((n) => ({ PutRequest: { Item: { ...key(n), v: { S: 'x'.repeat(400_000) } } } })),
    },
  };
  const failed = { status: 500, body: { message: expect.stringMatching(/too large/i) } };

  it.skipIf(onWindows)('reports a write that found no room, and keeps those before and after it', async () => {
    const folder = await closedFolder();
    const writer = spawnWriter(folder, 6);
    await writer.call('PutItem', { TableName, Item: key('before') });
    expect(await writer.call('BatchWriteItem', tooLarge)).toMatchObject(failed);
    expect((await writer.call('PutItem', { TableName, Item: key('later') })).status).toBe(200);
    await writer.kill();
    expect(await (await start({ folder })).scanAll()).toEqual([key('before'), key('later')]);
  });

  it.skipIf(onWindows)('goes on reading while there is no room', async () => {
    const writer = spawnWriter(await closedFolder(), 1);
    await writer.call('PutItem', { TableName, Item: key('before') });
    expect(await writer.call('BatchWriteItem', tooLarge)).toMatchObject(failed);
    expect(await writer.call('PutItem', { TableName, Item: key('later') })).toMatchObject(failed);
    expect((await writer.call('Scan', { TableName })).body.Items).toEqual([key('before')]);
  });

  it('answers malformed input with a 400, never a 500', async () => {
    const { dynamo } = await start();
    const junk = fc.jsonValue({ maxDepth: 2 });
    const some = (fields) =>
      fc.record(
        Object.fromEntries(Object.entries(fields).map(([name, good]) => [name, fc.oneof(good, good, good, junk)])),
      );
    const item = some({ pk: fc.constant({ S: 'p' }), sk: some({ S: fc.string() }) });
    const single = some({ TableName: fc.constant(TableName), Key: item, Item: item, ExclusiveStartKey: item });
    const list = (member) => fc.array(member, { maxLength: 2 });
    const calls = fc.oneof(
      fc.tuple(fc.constantFrom('GetItem', 'PutItem', 'UpdateItem', 'Scan', 'UpdateTimeToLive', 'constructor'), single),
      fc.tuple(fc.constant('TransactWriteItems'), some({ TransactItems: list(some({ Put: single })) })),
      fc.tuple(fc.constant('TransactGetItems'), some({ TransactItems: list(some({ Get: single })) })),
      fc.tuple(fc.constant('BatchGetItem'), some({ RequestItems: some({ [TableName]: some({ Keys: list(item) }) }) })),
      fc.tuple(
        fc.constant('BatchWriteItem'),
        some({ RequestItems: some({ [TableName]: list(some({ PutRequest: single })) }) }),
      ),
    );
    const property = fc.asyncProperty(calls, async ([operation, input]) => {
      const { status, body } = await dynamo.call(operation, input);
      expect(status, JSON.stringify(body)).toBeLessThan(500);
    });
    await fc.assert(property, seeded(1000));
  });
});
