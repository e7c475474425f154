import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createAlert, createPair, MINUTE, ok, push, seriesOf, TOPIC_TRIGGER } from '../../monitors/support.ts';
import { Client } from '../../support/http.ts';
import { spawnWeirLocal } from '../../support/process.ts';
import { webhookReceiver } from '../../support/receivers.ts';
import { START_TIME } from '../../support/weir.ts';

const ROUNDS = 5;
const SERIES_PER_ROUND = 20;
const args = ['--clock', new Date(START_TIME).toISOString()];
const killDelays = fc.sample(fc.noBias(fc.integer({ min: 20, max: 900 })), { seed: 6, numRuns: ROUNDS });

/** Each round, new series fire a metric alert and a Kafka trigger. Gives what should have arrived, and what did. */
async function play({ faulty }: { faulty: boolean }) {
  const receiver = await webhookReceiver();
  let process = await spawnWeirLocal({ args });
  let weir = new Client(process.url);
  await createAlert(weir, {
    alert: { expression: '-1d:shop:cpu{host=*}:max' },
    notification: {
      notifierName: 'callback',
      subscriptions: [`${receiver.url}/metric`],
      cooldownPeriod: 1440 * MINUTE,
    },
  });
  await createPair(weir, TOPIC_TRIGGER, { webhook: { url: `${receiver.url}/kafka` } });
  if (faulty)
    receiver.fail(() => [undefined, { status: 503 }, undefined, 'drop' as const][receiver.requests.length % 4]);

  const expected: string[] = [];
  for (const [round, delay] of killDelays.entries()) {
    const names = Array.from({ length: SERIES_PER_ROUND }, (_, i) => `orders-${round}-${i}`);
    expected.push(
      ...names.flatMap((name) => [`shop:cpu{host=${name}}`, `kafka.topic:bytes_in{cluster=prod,topic=${name}}`]),
    );
    await push(
      weir,
      ...names.map((host) => seriesOf('shop:cpu', { host }, { 0: 20 })),
      ...names.map((topic) => seriesOf('kafka.topic:bytes_in', { cluster: 'prod', topic }, { 0: 500 })),
    );
    const work = weir.post('/_local/clock', { advance: '1m' }).catch(() => undefined);
    if (faulty) {
      await setTimeout(delay);
      await process.stop('SIGKILL');
      process = await spawnWeirLocal({ args, data: process.data });
      weir = new Client(process.url);
    }
    await work;
  }
  receiver.fail(undefined);
  await ok(weir.post('/_local/clock', { advance: '3h', step: '30m' }));

  const firings = receiver.accepted.filter(({ body }) => body.notification.status === 'Triggered');
  return { expected: expected.sort(), firings };
}

const seriesIn = (firings) => firings.map(({ body }) => body.trigger.triggeredMetric).sort();

test(
  'with the receiver failing and the process killed at random, every firing arrives',
  { timeout: 180_000 },
  async () => {
    const { expected, firings } = await play({ faulty: true });
    // A message may come twice, but only under one ID: the engine wrote each firing once.
    const messages = new Map(firings.map((request) => [request.headers['webhook-id'], request]));
    expect(seriesIn([...messages.values()])).toEqual(expected);
  },
);

test('when nothing fails, no firing arrives twice', { timeout: 180_000 }, async () => {
  const { expected, firings } = await play({ faulty: false });
  expect(seriesIn(firings)).toEqual(expected);
});
