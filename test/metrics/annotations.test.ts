import { expect, test } from 'vitest';
import { startWeir } from '../support/weir.ts';
import { MINUTE, ORIGIN, pathFor } from './support.ts';

const annotation = (id: string, minute: number, more: object = {}) => ({
  source: 'ci',
  id,
  type: 'DEPLOY',
  scope: 'shop',
  metric: 'latency',
  tags: { host: 'a' },
  timestamp: ORIGIN + minute * MINUTE,
  fields: { version: id },
  ...more,
});

test('annotations are found by time, metric, tags, type and user', async () => {
  const weir = await startWeir({ auth: true });
  const ann = await weir.withKey({ role: 'writer', owner: 'ann@example.com' });
  await ann.post('/collection/annotations', [annotation('late', 8), annotation('early', 2, { tags: { host: 'b' } })]);
  await weir.post('/collection/annotations', [annotation('mid', 5), annotation('alert', 5, { type: 'ALERT' })]);
  const expected = {
    '-1h:shop:latency:DEPLOY': ['early', 'mid', 'late'],
    '-8m:-5m:shop:latency:DEPLOY': ['early', 'mid'],
    '-1h:shop:latency{host=a}:DEPLOY': ['mid', 'late'],
    '-1h:shop:latency{host!=a*}:DEPLOY': ['early'],
    '-1h:shop:latency:DEPLOY:ann@example.com': ['early', 'late'],
    [`0:${ORIGIN + 5 * MINUTE}:shop:latency:ALERT`]: ['alert'],
    '-1h:shop:other:DEPLOY': [],
  };

  for (const [query, ids] of Object.entries(expected)) {
    const { body } = await weir.get(pathFor('/annotations', query));
    expect
      .soft(
        body.map(({ id }) => id),
        query,
      )
      .toEqual(ids);
  }
  expect((await weir.get(pathFor('/annotations', '-1h:shop:latency'))).body).toEqual({
    status: 400,
    message: expect.stringContaining('at position 17'),
  });
});

test('a repeated annotation replaces itself, a bad one is reported, and all expire', async () => {
  const weir = await startWeir();
  const find = async () => (await weir.get(pathFor('/annotations', '0:shop:latency:DEPLOY'))).body;
  const revised = annotation('v1', 1, { fields: { note: '<b>rolled back</b>' } });
  await weir.post('/collection/annotations', [annotation('v1', 1)]);

  const { body } = await weir.post('/collection/annotations', [
    annotation('v1', 1),
    annotation('v2', 1, { type: undefined }),
    annotation('v3', 1, { fields: { log: 'x'.repeat(16_384) } }),
    revised,
  ]);

  expect(body).toEqual({
    Success: '2 annotations',
    Error: '2 annotations',
    'Error Messages': ['Item 2: type is required.', 'Item 3: fields must have at most 16384 bytes as JSON.'],
  });
  expect(await find()).toEqual([revised]);
  await weir.advance('90d');
  expect(await find()).toEqual([]);
});
