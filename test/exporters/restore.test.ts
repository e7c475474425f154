import { expect, it } from 'vitest';
import { tableNameOf } from '../../local/addresses.ts';
import { pointInTime } from '../support/point-in-time.ts';
import { range } from '../support/schemas.ts';
import { add, command, createExporter, listed, settledStatus, startPair, succeed } from './support.ts';

it.each([0, 3])('pauses after a restore of the log and %i new changes, until it is reset', async (count) => {
  const { source: original, destination } = await startPair();
  await add(original, 'kept', 'a');
  await createExporter(original, destination.url);
  await original.advance('1m');
  const restore = await pointInTime(original, 'schemas');
  await add(original, 'lost', 'b');
  await original.advance('1m');
  await command(original, 'pause');

  const source = await restore(original);
  const steps = [{ op: 'reserve-ids', context: '.', maxId: 100 }];
  if (count > 0) await succeed(source.post('/weir/v1/maintenance/steps', { steps }));
  for (const i of range(count)) await add(source, `new${i}`, `c${i}`);
  await command(source, 'resume');
  expect(await settledStatus(source)).toMatchObject({ state: 'PAUSED', trace: expect.stringContaining('restored') });

  await command(source, 'reset', 'resume');
  expect(await settledStatus(source)).toMatchObject({ state: 'RUNNING', trace: '' });
  expect(await listed(destination)).toEqual([...(await listed(source)), 'lost v1 #2'].sort());
});

it('sees no restore where release 0.1.0 has moved it on after a rollback', async () => {
  const { source, destination } = await startPair();
  await add(source, 'first', 'a');
  await source.advance('1m');
  const { name } = await createExporter(source, destination.url);
  await source.advance('1m');
  const input = {
    TableName: tableNameOf('exporters'),
    Key: { pk: { S: 'exporter' }, sk: { S: name } },
    UpdateExpression: 'SET changedAt = :earlier',
    ConditionExpression: 'attribute_exists(changedAt)',
    ExpressionAttributeValues: { ':earlier': { S: '2020-01-01T00:00:00.000Z' } },
  };
  expect(await source.local.host.aws({ service: 'dynamodb', operation: 'UpdateItem', input })).toMatchObject({
    status: 200,
  });

  await add(source, 'second', 'b');

  expect(await settledStatus(source)).toMatchObject({ state: 'RUNNING', trace: '' });
  expect(await listed(destination)).toEqual(await listed(source));
});
