import { expect, it } from 'vitest';
import { enqueue, hook, range } from '../delivery/support.ts';
import { refusing } from '../digests/support.ts';
import { webhookReceiver } from '../support/receivers.ts';
import { scaled } from '../support/seeds.ts';
import { startWeir } from '../support/weir.ts';

const COUNT = scaled(2000);

it('drains messages to thousands of destinations, each once, in a few calls each', { timeout: 600_000 }, async () => {
  const [weir, receiver] = await Promise.all([startWeir(), webhookReceiver()]);
  weir.intercept(refusing((_call, name) => name === 'outbox-courier'));
  await enqueue(
    weir,
    range(COUNT).map((n) => hook(`${receiver.origin}/${n}`, n, 'thread')),
  );
  await weir.settle();
  let calls = 0;
  weir.intercept((call, next, name) => ((calls += Number(name === 'outbox-courier')), next(call)));
  await weir.advance('1m');

  expect(
    receiver
      .bodies()
      .map(({ n }) => n)
      .sort((a, b) => a - b),
  ).toEqual(range(COUNT));
  expect(calls).toBeLessThan(COUNT * 2.5);
});
