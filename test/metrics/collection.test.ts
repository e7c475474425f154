import fc from 'fast-check';
import { expect, test } from 'vitest';
import { seeded } from '../support/seeds.ts';
import { START_TIME, startWeir } from '../support/weir.ts';
import { ask, DAY, fleet, HOUR, item, MINUTE, ORIGIN, push, read, times } from './support.ts';

const ALL = '0:999999999999999:shop:m:sum';

test('a bad item is named and does not fail the batch', async () => {
  const weir = await startWeir();
  const bad: [unknown, string][] = [
    [null, 'must be a JSON object'],
    [{ metric: 'm', datapoints: {} }, 'scope is required'],
    [{ scope: 'shop', metric: 'm' }, 'datapoints'],
    [item('a:b', { 0: 1 }), 'metric must hold only letters'],
    [item('m'.repeat(256), { 0: 1 }), 'at most 255 bytes'],
    [item('m', { 0: 1 }, { host: '' }), "the tag 'host' must not be empty"],
    [item('m', { 0: 1 }, { '': 'x' }), 'a tag name must not be empty'],
    [item('m', { 0: 1 }, { host: 'a\nb' }), 'printable'],
    [item('m', { 0: 1 }, { units: 'ms' }), 'reserved'],
    [item('m', { 0: 1 }, Object.fromEntries(times(51, (i) => [`k${i}`, 'v']))), 'at most 50 tags'],
    [item('m', { 0: 1 }, {}, { tags: { host: {} } }), "tags must have text values, unlike 'host'"],
    [item('m', {}, {}, { datapoints: { soon: 1 } }), "unlike 'soon'"],
    [item('m', {}, {}, { datapoints: { 5: null } }), "unlike '5'"],
    [item('m', {}, {}, { datapoints: { 5: '1e999' } }), 'must be finite'],
    [item('m', {}, {}, { datapoints: { [START_TIME * 1000]: 1 } }), 'at most a year ahead'],
  ];
  const quoted = item('m', {}, {}, { tags: null, units: null, datapoints: { [ORIGIN]: '2.5' } });

  const { status, body } = await weir.post('/collection/metrics', [...bad.map(([input]) => input), quoted]);

  expect([status, body.Success, body.Error]).toEqual([200, '1 metrics', `${bad.length} metrics`]);
  expect(body['Error Messages']).toEqual(
    bad.map(([, words], i) => expect.stringMatching(`^Item ${i + 1}: .*${words}`)),
  );
  expect(await read(weir, '-1h:*:*:none')).toEqual([['shop:m', { 0: 2.5 }]]);
});

test('a batch that is no list, or too large, is refused whole', async () => {
  const weir = await startWeir();
  const refusalOf = async (batch: unknown) => (await weir.post('/collection/metrics', batch)).body;
  const huge = item('m', {}, {}, { datapoints: Object.fromEntries(times(200_001, (i) => [i, 1])) });

  expect(await refusalOf(item('m', { 0: 1 }))).toEqual({ status: 400, message: 'The request body must be an array.' });
  expect((await refusalOf(times(20_001, () => 0))).message).toContain('at most 20000 items');
  expect((await refusalOf([huge])).message).toContain('at most 200000 points');
  expect(await read(weir, ALL)).toEqual([]);
});

test('a long series and long names are cut to fit their items', async () => {
  const weir = await startWeir();
  const datapoints = Object.fromEntries(times(60_000, (i) => [ORIGIN - i * 1000, Math.sin(i)]));
  const tags = (i: number) =>
    Object.fromEntries(
      times(50, (k) => [
        `k${k}`,
        times(12, (j) => Math.sin(i * 600 + k * 12 + j))
          .join('')
          .slice(0, 250),
      ]),
    );

  await push(weir, [item('m', {}, {}, { datapoints }), ...times(100, (i) => item('named', { 0: 1 }, tags(i)))]);

  expect((await ask(weir, ALL)).body[0].datapoints).toEqual(datapoints);
  expect(await read(weir, '-1h:shop:named:sum')).toEqual([['shop:named', { 0: 100 }]]);
});

test('the last value written for a time wins, within a push, between pushes and across a restart', async () => {
  const first = await startWeir();
  await push(first, [item('m', { 1: 1, 2: 1, 3: 1 }), item('m', { 1: 2 })]);
  await push(first, [item('m', { 2: 3, [-5000]: 3 })]);
  const weir = await first.restart();
  await push(weir, [item('m', { 3: 4 }), item('other', { 3: 0 })]);

  expect(await read(weir, ALL)).toEqual([['shop:m', { [-5000]: 3, 1: 2, 2: 3, 3: 4 }]]);
});

test('any history of pushes reads back as a plain map would', async () => {
  const weir = await startWeir();
  const offset = fc.oneof(fc.integer({ min: -8, max: 2 }), fc.constantFrom(-40, -600, -1440, -5000, -90_000, 2000));
  const pushes = fc.array(fc.array(fc.tuple(fc.nat(11), offset), { minLength: 1, maxLength: 8 }), {
    maxLength: 12,
    size: 'max',
  });
  let run = 0;

  await fc.assert(
    fc.asyncProperty(
      pushes,
      fc.array(fc.tuple(offset, offset), { minLength: 4, maxLength: 4 }),
      async (history, ranges) => {
        const metric = `m${(run += 1)}`;
        const now = await weir.advance('7h');
        const model = new Map<string, [string, number, number]>();
        for (const [value, points] of history.entries()) {
          const rows = points.map(([host, minutes]): [string, number, number] => [
            `h${host}`,
            now + minutes * MINUTE,
            value,
          ]);
          await push(
            weir,
            rows.map(([host, time]) => item(metric, {}, { host }, { datapoints: { [time]: value } })),
          );
          for (const row of rows) model.set(`${row[0]} ${row[1]}`, row);
        }

        for (const bounds of ranges) {
          const [start, end] = bounds.sort((a, b) => a - b).map((minutes) => now + minutes * MINUTE);
          const { body } = await ask(weir, `${start}:${end}:shop:${metric}:none`);
          const found = body.flatMap(({ tags, datapoints }) =>
            Object.entries(datapoints).map(([time, value]) => [tags.host, Number(time), value]),
          );
          expect(found.sort()).toEqual([...model.values()].filter(([, time]) => start <= time && time <= end).sort());
        }
      },
    ),
    seeded(20),
  );
});

test('concurrent writers lose none of each other’s points', async () => {
  const weir = await startWeir();

  await Promise.all(times(20, (i) => push(weir, [item('m', { [-i]: i }), ...fleet(i, ORIGIN - i * MINUTE, () => 1)])));

  expect(await read(weir, ALL)).toEqual([['shop:m', Object.fromEntries(times(20, (i) => [0 - i, i]))]]);
  expect(await read(weir, '-1h:shop:load:sum:1h-sum')).toEqual([['shop:load', { [-50]: 190 }]]);
});

test('a lost reply does no harm', async () => {
  const weir = await startWeir();
  let writes = 0;
  weir.intercept(async (call, next, name) => {
    const reply = await next(call);
    if (name === 'metrics' && call.operation === 'BatchWriteItem' && ++writes % 2 === 1) {
      throw Object.assign(new Error('The reply was lost'), { code: 'ECONNRESET' });
    }
    return reply;
  });

  await push(weir, [item('m', { 0: 5 })]);
  await push(weir, [item('m', { 0: 5 })]);

  expect(writes).toBe(8);
  expect(await read(weir, ALL)).toEqual([['shop:m', { 0: 5 }]]);
});

test('a push that fails at any write is not acknowledged, and can be made again', async () => {
  const weir = await startWeir();

  for (const failing of [1, 2, 3]) {
    let writes = 0;
    weir.intercept((call, next) => {
      if (call.operation === 'BatchWriteItem' && ++writes === failing) throw new Error('DynamoDB is down');
      return next(call);
    });
    const batch = fleet(30, ORIGIN, () => 1, `m${failing}`);
    expect((await weir.post('/collection/metrics', batch)).body.status).toBe(500);
    expect(await read(weir, `-1h:shop:m${failing}:sum`)).toEqual([]);

    await push(weir, batch);
    expect(await read(weir, `-1h:shop:m${failing}*:sum`)).toEqual([[`shop:m${failing}`, { 0: 30 }]]);
  }
});

test('a point is kept for the retention after its time or its arrival, whichever is later', async () => {
  const weir = await startWeir({ settings: { 'metrics.retention.days': '2' } });
  const [ancient, tomorrow] = [-400 * 1440, 10 + 1440];
  await push(weir, [item('m', { [ancient]: 1, 10: 2, [tomorrow]: 3 })]);

  await weir.advance('47h');
  expect(await read(weir, ALL)).toEqual([['shop:m', { [ancient]: 1, 10: 2, [tomorrow]: 3 }]]);
  await weir.advance('1h');
  expect(await read(weir, ALL)).toEqual([['shop:m', { [tomorrow]: 3 }]]);
  await weir.advance('1d');
  expect(await read(weir, ALL)).toEqual([]);
  await weir.advance('32d');
  expect((await weir.get('/metrics/names')).body).toEqual([]);
});

test('a changed retention applies to what is read at once, and to what is written next', async () => {
  const weir = await startWeir({ settings: { 'metrics.retention.days': '3' } });
  const retain = async (days: number) => {
    expect((await weir.put('/weir/v1/settings/metrics.retention.days', { value: `${days}` })).status).toBe(200);
    weir.passRealTime(10_000);
  };
  await push(weir, [item('m', { 0: 1 })]);
  await retain(30);
  await push(weir, [item('m', { 1: 2 })]);

  await weir.advance('10d');
  expect(await read(weir, ALL)).toEqual([['shop:m', { 1: 2 }]]);
  await retain(9);
  expect(await read(weir, ALL)).toEqual([]);
});

test('every item written expires', async () => {
  const weir = await startWeir();
  const expiries: number[] = [];
  weir.intercept((call, next, name) => {
    if (name === 'metrics' && call.operation === 'BatchWriteItem') {
      const requests = Object.values(JSON.parse(JSON.stringify(call.input.RequestItems))).flat() as ReturnType<
        typeof JSON.parse
      >[];
      expiries.push(...requests.map(({ PutRequest }) => Number(PutRequest.Item.expiresAt?.N) * 1000));
    }
    return next(call);
  });

  await push(weir, [item('lag', { 0: 1 }, { group: 'g' }, { scope: 'kafka.group' })]);

  expect(expiries).toHaveLength(7);
  expect(Math.min(...expiries)).toBe(START_TIME + 24 * HOUR);
  expect(Math.max(...expiries)).toBeLessThanOrEqual(START_TIME + 121 * DAY);
});
