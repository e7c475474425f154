import { existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { tableNameOf } from '../../local/addresses.ts';
import { awsError } from '../../local/aws/call.ts';
import { runLocal } from '../../local/command.ts';
import { connectToDynamo } from '../../local/dynamodb/index.ts';
import { serveEmbeddedDynamo } from '../support/shared-dynamo.ts';
import { scratchFolder, START_TIME, startWeir } from '../support/weir.ts';

const startIn = (folder: string) => runLocal(['--port', '0', '--data', folder]);

/** Every write to this device fails for lack of room. Gives the folder. */
function withNoRoomFor(file: string, folder = scratchFolder()) {
  symlinkSync('/dev/full', join(folder, `${file}.tmp`));
  return folder;
}

describe.runIf(existsSync('/dev/full'))('a file that finds no room', () => {
  it.each(['format.json', 'clock.json'])('ends the start with a message, and does no harm: %s', async (file) => {
    const dataFolder = withNoRoomFor(file);

    await expect(startIn(dataFolder)).rejects.toThrow(`the disk that holds ${dataFolder} is full`);

    expect(readdirSync(dataFolder)).not.toContain(`${file}.tmp`);
    expect((await (await startWeir({ dataFolder })).get('/subjects')).body).toEqual([]);
  });

  it('leaves the clock where it was', async () => {
    const weir = await startWeir();
    withNoRoomFor('clock.json', weir.options.dataFolder);

    const { status, text } = await weir.post('/_local/clock', { advance: '1d' });

    expect([status, text]).toEqual([507, expect.stringContaining('is full')]);
    expect(await weir.settle()).toBe(START_TIME);
  });
});

describe('a data folder that cannot be used', () => {
  it('is named when it is a file', async () => {
    const file = join(scratchFolder(), 'file');
    writeFileSync(file, '');

    await expect(startIn(file)).rejects.toThrow(`the data folder ${file} cannot be used`);
  });

  it('is named, with the cause, when its database is damaged', async () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, 'dynamodb'));
    writeFileSync(join(folder, 'dynamodb', 'CURRENT'), 'damaged');

    await expect(startIn(folder)).rejects.toThrow(`the data folder ${folder} cannot be used: Corruption`);
  });
});

describe("the tables' format", () => {
  const [TableName, Key] = [tableNameOf('settings'), { pk: { S: 'format' }, sk: { S: 'tables' } }];
  const marked = (version: number) => ({ ...Key, version: { N: `${version}` } });

  it('is marked on first use, and a later one is refused and left as it is', async () => {
    const dynamoEndpoint = await serveEmbeddedDynamo();
    const dynamo = connectToDynamo(dynamoEndpoint);
    const readMark = async () => (await dynamo.call('GetItem', { TableName, Key })).body;

    await (await startWeir({ dynamoEndpoint })).restart();
    expect(await readMark()).toEqual({ Item: marked(1) });

    await dynamo.call('PutItem', { TableName, Item: marked(2) });
    await expect(startWeir({ dynamoEndpoint })).rejects.toThrow('The tables are from a newer Weir');
    expect(await readMark()).toEqual({ Item: marked(2) });
    await dynamo.close();
  });

  it('is checked before any worker runs, however long that takes', async () => {
    const dynamoEndpoint = await serveEmbeddedDynamo();
    const woken: string[] = [];
    vi.useFakeTimers({ toFake: ['setInterval'] });
    onTestFinished(() => void vi.useRealTimers());

    const starting = startWeir({
      dynamoEndpoint,
      deliver: () => async (name) => woken.push(name),
      intercept: () => async (call) => {
        vi.advanceTimersByTime(5000);
        return awsError(call, 'ConditionalCheckFailedException', 'The conditional request failed');
      },
    });

    await expect(starting).rejects.toThrow('The tables are from a newer Weir');
    expect(woken).toEqual([]);
  });
});
