import { expect, test } from 'vitest';
import { START_TIME, startWeir } from '../support/weir.ts';
import { costOf, DAY, fleet, HOUR, item, MINUTE, noise, ORIGIN, push, read, SECOND, times } from './support.ts';

test('1,000 points of one metric cost at most 50 write units, however they are spread', async () => {
  const weir = await startWeir();

  for (const seriesCount of [1, 10, 1000]) {
    for (const spacing of [SECOND, MINUTE, HOUR, DAY]) {
      const batch = times(1000, (i) => ({
        scope: 'kafka.topic',
        metric: `m${seriesCount}.${spacing}`,
        tags: { cluster: 'main', topic: `orders-${noise(i % seriesCount)}` },
        datapoints: { [START_TIME - i * spacing - Math.floor(noise(i) * 900)]: noise(i) },
      }));
      const { writeUnits } = await costOf(weir, () => push(weir, batch));

      expect.soft(writeUnits, `${seriesCount} series, ${spacing} ms apart`).toBeLessThanOrEqual(50);
      expect(await read(weir, `0:kafka.topic:${batch[0].metric}:sum:36500d-count`)).toEqual([
        [`kafka.topic:${batch[0].metric}`, { [-ORIGIN / MINUTE]: 1000 }],
      ]);
    }
  }
});

test.for([
  ['whole numbers of one metric', (time) => fleet(2560, time, (i) => Math.floor(noise(i) * 1e5)), 10],
  ['doubles of one metric', (time) => fleet(2560, time, Math.sin), 30],
  ['a metric each', (time) => times(512, (i) => fleet(1, time, () => i, `m${i}`)[0]), 2],
] as const)('a minute of %s costs a block for each 256 series, even from a cold start', async ([, batchAt, units]) => {
  const first = await startWeir();
  await push(first, batchAt(ORIGIN));

  const warm = await costOf(first, () => push(first, batchAt(ORIGIN + MINUTE)));
  const weir = await first.restart();
  const cold = await costOf(weir, () => push(weir, batchAt(ORIGIN + 2 * MINUTE).reverse()));

  expect([warm.writeUnits, cold.writeUnits]).toEqual([units, units]);
  expect(warm['dynamodb:BatchGetItem']).toBe(0);
});

test('series that join one by one come to share blocks', async () => {
  const weir = await startWeir();
  for (let size = 1; size <= 60; size += 1)
    await push(
      weir,
      fleet(size, ORIGIN - size * SECOND, () => 1),
    );

  const { writeUnits } = await costOf(weir, () =>
    push(
      weir,
      fleet(60, ORIGIN, () => 1),
    ),
  );

  expect(writeUnits).toBeLessThanOrEqual(8);
  expect(await read(weir, '-1h:shop:load:sum:1h-sum')).toEqual([['shop:load', { [-50]: 1890 }]]);
});

test('one series among thousands is found without reading the others', async () => {
  const weir = await startWeir();
  await push(weir, fleet(5000, ORIGIN));

  const cost = await costOf(weir, async () => {
    expect(await read(weir, '-1h:shop:load{host=h4321}:max')).toEqual([['shop:load{host=h4321}', { 0: 4321 }]]);
  });

  expect(cost['dynamodb:GetItem']).toBe(1);
  expect(cost.readUnits).toBeLessThanOrEqual(8);
});

test('and at no greater cost as more hosts push their own', async () => {
  const weir = await startWeir();
  const join = async (from: number, to: number) => {
    for (let i = from; i < to; i += 1) await push(weir, [item('load', { 0: i }, { dc: 'eu', host: `h${i}` })]);
  };
  const find = () =>
    costOf(weir, async () => {
      weir.passRealTime(10_000);
      expect(await read(weir, '-1h:shop:load{dc=eu,host=h7|h77}:max')).toEqual([
        ['shop:load{dc=eu,host=h7}', { 0: 7, 1: 7 }],
        ['shop:load{dc=eu,host=h77}', { 0: 77 }],
      ]);
    });
  await push(
    weir,
    times(30, (i) => item('load', { 1: i }, { dc: 'eu', host: `h${i}` }, { units: '%' })),
  );
  await join(0, 110);
  const few = await find();
  await join(110, 200);

  expect((await find()).readUnits).toBeLessThanOrEqual(few.readUnits + 1);
  expect(await read(weir, '-1h:shop:load{dc=eu}:count')).toEqual([['shop:load{dc=eu}', { 0: 200, 1: 30 }]]);
});
