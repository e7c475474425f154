import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { runLocal } from '../../local/command.ts';
import { fillDemo, isFresh } from '../../local/demo/index.ts';
import { ADMIN_KEY, scratchFolder, startWeir } from '../support/weir.ts';

test('the demo fills every area, fires two alerts, and sends only mail to example.com', async () => {
  const weir = await startWeir({ auth: true });
  const demo = await fillDemo(weir.local, ADMIN_KEY);
  const now = await weir.advance('1m');
  await demo.feed();
  const read = async (path: string) => (await weir.get(path)).body;

  expect(await read('/subjects/payments-value/versions')).toEqual([1, 2, 3]);
  expect(await read('/subjects/:.standby:payments-value/versions')).toEqual([1, 2, 3]);
  expect(await read('/weir/v1/configs/shop/history')).toHaveLength(4);
  expect((await read('/alert/list')).alerts).toHaveLength(1);
  expect(await read('/weir/v1/health')).toMatchObject({ status: 'ok' });
  const firing = await read('/weir/v1/firing');
  expect(firing.map(({ name }: { name: string }) => name).sort()).toEqual(['Billing is behind', 'Checkout latency']);

  const [{ datapoints }] = await read('/metrics?expression=-2d:checkout:latency_ms:max');
  expect(Object.keys(datapoints)).toHaveLength(6 * 60 + 2);
  expect(datapoints).toHaveProperty(`${now}`);

  const recipients = new Set((await weir.mail()).flatMap(({ to }) => to));
  expect([...recipients].sort()).toEqual([
    'checkout-oncall@example.com',
    'payments-oncall@example.com',
    'payments-team@example.com',
  ]);
  expect(await read('/weir/v1/clusters')).toMatchObject([{ connected: false }]);
});

test('only a missing or empty folder is fresh', async () => {
  const dataFolder = scratchFolder();
  expect([isFresh(dataFolder), isFresh(join(dataFolder, 'missing'))]).toEqual([true, true]);
  await startWeir({ dataFolder });
  expect(isFresh(dataFolder)).toBe(false);
});

test('--demo fills a folder once, and then leaves it as it is', async () => {
  const dataFolder = scratchFolder();
  const printed = vi.spyOn(console, 'log').mockImplementation((text) => {
    if (String(text).startsWith('The demo')) setImmediate(() => process.emit('SIGINT'));
  });
  vi.spyOn(process.stdout, 'write').mockReturnValue(true);
  onTestFinished(() => void vi.restoreAllMocks());
  const run = () => runLocal(['--demo', '--port', '0', '--data', dataFolder, '--clock', '2027-01-04T09:00Z']);

  await run();
  expect(printed).toHaveBeenLastCalledWith(expect.stringMatching(/^The demo is ready at http:.*\/ui\/$/));
  await run();
  expect(printed).toHaveBeenLastCalledWith('The demo was not added, because the data folder is not empty.');
  const weir = await startWeir({ dataFolder });
  expect((await weir.get('/2.0/alerts/triggers')).body).toHaveLength(4);
});

test('--demo refuses a shared DynamoDB', async () => {
  const args = ['--demo', '--data', scratchFolder(), '--dynamodb-endpoint', 'http://127.0.0.1:8000'];
  await expect(runLocal(args)).rejects.toThrow('--demo fills only a data folder');
});
