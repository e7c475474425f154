import { expect, test } from 'vitest';
import { range } from '../support/schemas.ts';
import { startWeir } from '../support/weir.ts';

const BASE = '/weir/v1/maintenance';
const copy = (version: number, schema: string, rest = {}) => ({
  op: 'copy',
  subject: 's',
  version,
  id: version,
  deleted: false,
  content: { schemaType: 'AVRO', schema },
  ...rest,
});

test('every route needs an administrator of the whole deployment', async () => {
  const weir = await startWeir({ auth: true });
  const callers = [
    weir.anonymous,
    await weir.withKey({ role: 'writer' }),
    await weir.withKey({ role: 'admin', subjectPrefix: 's' }),
  ];
  for (const [method, path] of [
    ['GET', 'head'],
    ['GET', 'log?through=1'],
    ['GET', 'rows'],
    ['POST', 'contents'],
    ['POST', 'steps'],
  ] as const) {
    const answers = await Promise.all(callers.map((caller) => caller.send({ method, path: `${BASE}/${path}` })));
    expect(
      answers.map(({ status }) => status),
      path,
    ).toEqual([401, 403, 403]);
  }
});

test('bad input is refused by name, and changes nothing', async () => {
  const weir = await startWeir();
  const steps = (...list: object[]) => weir.post(`${BASE}/steps`, { steps: list });
  for (const [answer, field] of [
    [await weir.get(`${BASE}/log`), 'through'],
    [await weir.get(`${BASE}/rows?cursor=nonsense`), 'cursor'],
    [await weir.post(`${BASE}/contents`, { digests: ['short'] }), 'digests.0'],
    [await steps(copy(1, '"int"'), copy(0, '"int"')), 'steps.1.version'],
    [await steps({ op: 'reserve-ids', context: 'eu', maxId: 1 }), 'steps.0.context'],
    [await steps({ op: 'reserve-ids', context: '.', maxId: 2 ** 31 }), 'steps.0.maxId'],
    [await steps(...range(101, 1).map((n) => copy(n, '"int"'))), 'at most 100'],
  ] as const) {
    expect(answer.body).toEqual({ error_code: 400, message: expect.stringContaining(field) });
  }
  expect((await weir.get(`${BASE}/head`)).body.sequence).toBe(0);
});

test('steps overwrite nothing, lower no counter, and add nothing when repeated', async () => {
  const weir = await startWeir();
  const dangling = { schemaType: 'AVRO', schema: '"X"', references: [{ name: 'X', subject: 'x', version: 1 }] };
  const steps = [
    copy(1, '"int"', { deleted: true }),
    copy(1, '"long"', { id: 2, deleted: true }),
    copy(2, '"long"', { id: 1 }),
    copy(3, '', { content: dangling }),
    { op: 'reserve-ids', context: '.', maxId: 50 },
    { op: 'reserve-ids', context: '.', maxId: 10 },
  ];
  const refusals = [
    null,
    ...['exists, with ID 1', 'ID 1 already stands', 'does not exist'].map((it) => expect.stringContaining(it)),
    null,
    null,
  ];

  expect((await weir.post(`${BASE}/steps`, { steps })).body).toEqual({ refusals });
  expect((await weir.post(`${BASE}/steps`, { steps })).body).toEqual({ refusals });

  const changes = (await weir.get('/weir/v1/changes?after=0')).body;
  expect(changes.map(({ action }: { action: string }) => action)).toEqual([
    'register',
    'delete-version',
    'reserve-ids',
  ]);
  expect((await weir.post('/subjects/new/versions', { schema: '"long"' })).body.id).toBe(51);
});

test('a request that runs out of time says how far it came', async () => {
  const weir = await startWeir();
  await weir.post(`${BASE}/steps`, { steps: [copy(1, '"int"'), copy(2, '"long"')] });
  weir.intercept((call, next) => {
    if (['TransactWriteItems', 'Query'].includes(call.operation))
      weir.passRealTime(call.operation === 'Query' ? 3000 : 11_000);
    return next(call);
  });
  expect((await weir.post(`${BASE}/steps`, { steps: [copy(3, '"int"'), copy(4, '"int"')] })).body.refusals).toEqual([
    null,
  ]);

  weir.intercept((call, next) => {
    weir.passRealTime(11_000);
    return next(call);
  });
  expect((await weir.get(`${BASE}/log?through=3`)).body).toMatchObject({
    entries: [{ sequence: 1 }],
    next: { after: 1, skip: 0 },
  });
});
