import { expect, test } from 'vitest';
import { START_TIME, startWeir } from '../support/weir.ts';
import { ask, atMinutes, DAY, item, MINUTE, ORIGIN, push, read, times } from './support.ts';

test('a series comes back in the shape in which it was pushed', async () => {
  const weir = await startWeir();
  const labelled = item(
    'latency',
    { 1: 0.1 + 0.2 },
    { host: 'a' },
    { namespace: 'eu', displayName: 'Wait', units: 'ms' },
  );
  await push(weir, [labelled, item('latency', { 2: 7 })]);

  const { body } = await ask(weir, '-1h:shop:latency{host=*}:avg:eu', '-1h:shop:latency:avg');

  expect(body).toEqual([labelled, { ...item('latency', { 2: 7 }), namespace: null, displayName: null, units: null }]);
});

test('aggregators and downsamplers', async () => {
  const weir = await startWeir();
  await push(weir, [item('m', { 0: 2, 2: 6, 3: 1 }, { host: 'a' }), item('m', { 1: 10, 2: 20, 4: 0 }, { host: 'b' })]);
  const present = (atTwo: number) => ({ 0: 2, 1: 10, 2: atTwo, 3: 1, 4: 0 });
  const expected = {
    sum: present(26),
    zimsum: present(26),
    min: present(6),
    mimmin: present(6),
    max: present(20),
    mimmax: present(20),
    first: present(6),
    last: present(20),
    count: { 0: 1, 1: 1, 2: 2, 3: 1, 4: 1 },
    avg: { 0: 2, 1: 7, 2: 13, 3: 5.5, 4: 0 },
    dev: { 0: 0, 1: 3, 2: 7, 3: 4.5, 4: 0 },
    isum: { 0: 2, 1: 14, 2: 26, 3: 11, 4: 0 },
    imin: { 0: 2, 1: 4, 2: 6, 3: 1, 4: 0 },
    imax: { 0: 2, 1: 10, 2: 20, 3: 10, 4: 0 },
    'sum:2m-max': { 0: 12, 2: 26, 4: 0 },
    'max:5m-zimsum': { 0: 30 },
    'sum:1h-avg': { [-50]: 13 },
  };

  for (const [rest, points] of Object.entries(expected)) {
    expect.soft(await read(weir, `-1h:shop:m:${rest}`), rest).toEqual([['shop:m', points]]);
  }
  expect(await read(weir, '-1h:shop:m:none:5m-count')).toEqual([
    ['shop:m{host=a}', { 0: 3 }],
    ['shop:m{host=b}', { 0: 3 }],
  ]);
});

test('wildcards and tag filters choose series, and the tags named keep them apart', async () => {
  const weir = await startWeir();
  await push(weir, [
    item('latency.get', { 0: 1 }, { dc: 'eu', host: 'web1' }),
    item('latency.get', { 0: 2 }, { dc: 'eu', host: 'web2' }),
    item('latency.get', { 0: 4 }, { dc: 'us', host: 'db 1: main' }),
    item('latency.get', { 0: 8 }),
    item('latency.put', { 0: 16 }),
    item('latency_put', { 0: 32 }),
    item('latency.put', { 0: 64 }, {}, { scope: 'shed' }),
    item('latency.put', { 0: 128 }, {}, { namespace: 'test' }),
  ]);
  const expected = {
    'shop:latency.get:sum': { 'shop:latency.get': 15 },
    'shop:latency.*:sum': { 'shop:latency.get': 15, 'shop:latency.put': 16 },
    'sh??:*.put:sum': { 'shed:latency.put': 64, 'shop:latency.put': 16 },
    'shop:latency[._]put:sum': { 'shop:latency.put': 16, 'shop:latency_put': 32 },
    '[shed|barn]:latency.[get|put]:sum': { 'shed:latency.put': 64 },
    'shop:latency.put:sum:te*': { 'shop:latency.put': 128 },
    'shop:latency.get{dc=*}:sum': { 'shop:latency.get{dc=eu}': 3, 'shop:latency.get{dc=us}': 4 },
    'shop:latency.get{d?=us}:sum': { 'shop:latency.get{dc=us}': 4 },
    'shop:latency.get{dc!=us}:sum': { 'shop:latency.get{dc=eu}': 3 },
    'shop:latency.get{host=web2|db*}:sum': { 'shop:latency.get{host=web2}': 2, 'shop:latency.get{host=db 1: main}': 4 },
    ' shop : latency.get { host = web[1-5] , host != web2, dc=eu|us } : sum': {
      'shop:latency.get{dc=eu,host=web1}': 1,
    },
    'shop:latency.get{host=web}:sum': {},
    'shop:Latency.get:sum': {},
  };

  for (const [query, values] of Object.entries(expected)) {
    const series = Object.entries(values).map(([identity, value]) => [identity, { 0: value }]);
    expect.soft(await read(weir, `-1h:${query}`), query).toEqual(series);
  }
});

test('both ends of a range are inclusive', async () => {
  const weir = await startWeir();
  await push(weir, [item('m', { 4: 4, 5: 5, 8: 8, 10: 10, 11: 11 })]);

  expect(await read(weir, '-5m:shop:m:sum')).toEqual([['shop:m', { 5: 5, 8: 8, 10: 10 }]]);
  expect(await read(weir, '-5m:-2m:shop:m:sum')).toEqual([['shop:m', { 5: 5, 8: 8 }]]);
  expect(await read(weir, `${ORIGIN + 4 * MINUTE + 1}:${ORIGIN + 8 * MINUTE - 1}:shop:m:sum`)).toEqual([
    ['shop:m', { 5: 5 }],
  ]);
  expect(await read(weir, '0:999999999999999:shop:m:count:36500d-count')).toHaveLength(1);
  expect(await read(weir, `${START_TIME + DAY}:shop:m:sum`)).toEqual([]);
});

test('names that JavaScript knows are ordinary names', async () => {
  const weir = await startWeir();
  await push(weir, [item('constructor', { 0: 1 }, JSON.parse('{"__proto__":"x"}'), { scope: '__proto__' })]);

  expect(await read(weir, 'SUM(-1h:__proto__:*{__proto__=x}:sum)')).toEqual([
    ['__proto__:constructor{__proto__=x}', { 0: 1 }],
  ]);
  expect(await read(weir, '-1h:__proto__:constructor{toString=*}:sum')).toEqual([]);
});

test('a bad query is refused in the error shape of these routes', async () => {
  const weir = await startWeir();

  expect((await ask(weir, 'SUM(-1h:shop:m:mean)')).body).toEqual({
    status: 400,
    message: expect.stringContaining('at position 16'),
  });
  expect((await weir.get('/metrics')).body).toEqual({ status: 400, message: 'expression is required.' });
  expect((await ask(weir, ...times(51, () => '-1h:s:m:sum'))).body.message).toContain('at most 50 expressions');
  expect((await weir.get('/collection/metrics')).body.status).toBe(405);
});

test('a query that asks for too much is refused, naming the limit', async () => {
  const weir = await startWeir();
  const unaligned = (i: number) => ({ datapoints: { [ORIGIN + i]: 1, [ORIGIN + MINUTE + i]: 2 } });
  await push(weir, [
    item('m', { 0: 1 }),
    ...times(3300, (i) => item('wide', {}, { k: `${'a'.repeat(200)}${i}` }, unaligned(i))),
  ]);
  const limits = {
    'FILL(-3000d:shop:m:sum,#1s#,#0s#,#0#)': '2,000,000 points',
    'DOWNSAMPLE(0:shop:m:sum,#1s-avg#,#0#)': '2,000,000 points',
    'FILL(-4d:shop:m:sum,#1s#,#0s#,#0#)': '6 MB',
    '-1h:shop:wide:avg': 'steps of arithmetic',
    'INCLUDE(-1h:shop:wide:none,#b{900}#)': 'steps of pattern matching',
  };

  for (const [expression, words] of Object.entries(limits)) {
    expect
      .soft((await ask(weir, expression)).body, expression)
      .toEqual({ status: 400, message: expect.stringContaining(words) });
  }
  expect(await read(weir, 'INCLUDE(-1h:shop:wide{k=*a7}:none,#.*=(a+)+b#)')).toEqual([]);
});

test('pickers list scopes, metrics and series', async () => {
  const weir = await startWeir();
  const old = { datapoints: { [START_TIME - 5 * DAY]: 1 } };
  await push(weir, [item('cpu', { 0: 1 }, { host: 'b' }), item('cpu', { 0: 1 }, { host: 'a' }, { units: '%' })]);
  await push(weir, [item('cpu', {}, { host: 'gone' }, old)]);
  await push(weir, [item('disk', { 0: 1 }), { scope: 'barn', metric: 'hay', datapoints: atMinutes({ 0: 1 }) }]);
  const list = async (path: string) => (await weir.get(`/metrics/${path}`)).body;

  expect(await list('names')).toEqual(['barn', 'shop']);
  expect(await list('names?scope=shop')).toEqual(['cpu', 'disk']);
  expect(await list('names?scope=shop&prefix=d')).toEqual(['disk']);
  expect(await list('series?scope=shop&metric=cpu')).toEqual([
    { scope: 'shop', metric: 'cpu', tags: { host: 'a' }, units: '%' },
    { scope: 'shop', metric: 'cpu', tags: { host: 'b' } },
  ]);
  expect(await list('series?scope=shop&metric=cpu&start=0&offset=2&limit=1')).toMatchObject([
    { tags: { host: 'gone' } },
  ]);
  expect(await list('series?scope=shop')).toEqual({ status: 400, message: 'metric is required.' });
});

test('readers query and writers push', async () => {
  const weir = await startWeir({ auth: true });
  const [reader, writer] = [await weir.withKey({ role: 'reader' }), await weir.withKey({ role: 'writer' })];

  await push(writer, [item('m', { 0: 1 })]);

  expect((await reader.post('/collection/metrics', [item('m', { 0: 2 })])).body.status).toBe(403);
  expect((await reader.post('/collection/annotations', [])).body.status).toBe(403);
  expect((await ask(weir.anonymous, '-1h:shop:m:sum')).body.status).toBe(401);
  expect(await read(reader, '-1h:shop:m:sum')).toEqual([['shop:m', { 0: 1 }]]);
});
