import { expect, onTestFinished, test } from 'vitest';
import { type Arrival, followArrivals } from '../../functions/metrics/index.ts';
import type { Runtime } from '../../functions/platform/runtime.ts';
import { FUNCTIONS } from '../../lib/topology/index.ts';
import { FOLLOWS_ARRIVALS, ON_ARRIVALS } from '../../lib/topology/functions/series-access.ts';
import { START_TIME } from '../support/weir.ts';
import { startSeriesOnly } from './as-function.ts';
import { DAY, item, MINUTE, ORIGIN, push, times } from './support.ts';

const lag = (group: string, values: Record<number, number> = { 0: 1 }) =>
  item('consumer_lag', values, { group }, { scope: 'kafka.group' });

async function takeAll(runtime: Runtime) {
  const taken: Arrival[] = [];
  await followArrivals(runtime, async (arrivals) => void taken.push(...arrivals));
  return taken;
}

const groupsIn = (arrivals: readonly Arrival[]) => arrivals.map(({ tags }) => tags.group);

test('the follower learns of each series and point in the Kafka scopes, however old, and then forgets them', async () => {
  const { weir, runtimeWith, calls } = await startSeriesOnly();
  const follower = runtimeWith(FOLLOWS_ARRIVALS);
  const longAgo = ORIGIN - 400 * DAY;
  await push(weir, [lag('a', { 0.25: 1, 0.5: 2, 3: 3 }), item('m', { 0: 1 })]);
  await push(weir, [{ ...lag('b'), datapoints: { [longAgo + 1]: 7 } }]);

  const [a, b, ...others] = await takeAll(follower);

  expect(a).toMatchObject({ tags: { group: 'a' }, arrivedAt: START_TIME });
  expect(a.points.map(({ time }) => (time - ORIGIN) / MINUTE)).toEqual([0.25, 0.5, 3]);
  expect(b).toMatchObject({ metric: 'consumer_lag', points: [{ time: longAgo + 1, value: 7 }] });
  expect(others).toEqual([]);
  const before = calls();
  expect(await takeAll(follower)).toEqual([]);
  expect(calls()).toEqual({
    ...before,
    'dynamodb:Query': before['dynamodb:Query'] + 1,
    readUnits: before.readUnits + 1,
  });
});

test('a push wakes the follower only if it is to a Kafka scope', async () => {
  Object.assign(FUNCTIONS, { follower: { ...FUNCTIONS.metrics, triggers: [ON_ARRIVALS] } });
  onTestFinished(() => void Reflect.deleteProperty(FUNCTIONS, 'follower'));
  const { weir, invoked } = await startSeriesOnly();

  await push(weir, [item('m', { 0: 1 })]);
  await weir.settle();
  expect(invoked).not.toContain('follower');

  await push(weir, [lag('a')]);
  await weir.settle();
  expect(invoked).toContain('follower');
});

test('what a follower fails on, or has no time for, is still there after a restart', async () => {
  const first = await startSeriesOnly();
  const follower = first.runtimeWith(FOLLOWS_ARRIVALS);
  for (const group of ['a', 'b', 'c']) await push(first.weir, [lag(group)]);
  let turns = 1;

  await followArrivals(
    follower,
    async () => {},
    () => turns-- > 0,
  );
  await expect(followArrivals(follower, () => Promise.reject(new Error('crashed')))).rejects.toThrow('crashed');
  await first.weir.stop();
  const { runtimeWith } = await startSeriesOnly({ dataFolder: first.weir.options.dataFolder });

  expect(groupsIn(await takeAll(runtimeWith(FOLLOWS_ARRIVALS)))).toEqual(['b', 'c']);
});

test('a push is not acknowledged until it is on record, and is not passed over for finishing late', async () => {
  const { weir, runtimeWith } = await startSeriesOnly();
  const follower = runtimeWith(FOLLOWS_ARRIVALS);
  const isNote = (call) => call.operation === 'BatchWriteItem' && JSON.stringify(call.input).includes('"arrivals"');
  weir.intercept((call, next) => (isNote(call) ? Promise.reject(new Error('DynamoDB is down')) : next(call)));
  expect((await weir.post('/collection/metrics', [lag('refused')])).status).toBe(500);

  let overtaking: Arrival[] = [];
  weir.intercept(async (call, next) => {
    if (isNote(call)) {
      weir.intercept(undefined);
      await push(weir, [lag('quick')]);
      overtaking = await takeAll(follower);
    }
    return next(call);
  });
  await push(weir, [lag('slow')]);

  expect(groupsIn(overtaking)).toEqual(['quick']);
  expect(groupsIn(await takeAll(follower))).toEqual(['slow']);
});

test('thousands of series make one small note', async () => {
  const { weir, runtimeWith, calls } = await startSeriesOnly();
  await push(
    weir,
    times(3000, (i) => lag(`g${i}`)),
  );

  const taken = await takeAll(runtimeWith(FOLLOWS_ARRIVALS));

  expect(new Set(groupsIn(taken)).size).toBe(3000);
  expect(calls()).toMatchObject({ 'dynamodb:DeleteItem': 1, 'dynamodb:BatchGetItem': 2 });
});

test('what nobody takes is dropped after a day', async () => {
  const { weir, runtimeWith } = await startSeriesOnly();
  await push(weir, [lag('old')]);
  await weir.advance('1h');
  await push(weir, [lag('recent')]);

  await weir.advance('23h');

  expect(groupsIn(await takeAll(runtimeWith(FOLLOWS_ARRIVALS)))).toEqual(['recent']);
});
