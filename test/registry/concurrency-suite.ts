import { expect, it } from 'vitest';
import { awsError } from '../../local/aws/call.ts';
import { range, record, register } from '../support/schemas.ts';
import { startInstances } from '../support/shared-dynamo.ts';
import type { TestWeir } from '../support/weir.ts';

const ascending = (numbers: number[]) => numbers.toSorted((a, b) => a - b);

/** What must hold with several instances on one table, whichever DynamoDB holds it. */
export function testConcurrency(startDynamo: () => Promise<string>) {
  async function start(count = 4) {
    const instances = await startInstances(count, await startDynamo());
    return { instances, at: (i: number): TestWeir => instances[i % count]! };
  }

  it('lets 50 writers at once all succeed, with unique IDs and gapless versions', async () => {
    const { at } = await start();

    const answers = await Promise.all(range(50).map((i) => register(at(i), 'orders', record('Order', `f${i}`))));

    expect(ascending(answers.map(({ id }) => id))).toEqual(range(50, 1));
    expect(ascending(answers.map(({ version }) => version))).toEqual(range(50, 1));
    for (const [i, { id, version, schema }] of answers.entries()) {
      expect((await at(i + 1).get(`/subjects/orders/versions/${version}`)).body).toMatchObject({ id, schema });
    }
    const { body: changes } = await at(0).get('/weir/v1/changes?after=0');
    expect(changes.map(({ sequence }) => sequence)).toEqual(range(50, 1));
  });

  it('gives one ID to the same schema raced within and across subjects', async () => {
    const { at } = await start();

    const answers = await Promise.all(range(24).map((i) => register(at(i), `copy-${i % 3}`, record('Order', 'id'))));

    expect(new Set(answers.map(({ id, version }) => `${id}/${version}`))).toEqual(new Set(['1/1']));
    expect((await at(1).get('/schemas/ids/1/subjects')).body).toEqual(['copy-0', 'copy-1', 'copy-2']);
  });

  it('never lets in both of two schemas that fit the latest but not each other', async () => {
    const { at } = await start(2);
    const rivals = [
      { type: 'string', default: '' },
      { type: 'int', default: 0 },
    ].map((it) => record('Order', { name: 'x', ...it }));

    for (const subject of range(10).map((i) => `orders-${i}`)) {
      await register(at(0), subject, record('Order'));
      await at(1).get(`/subjects/${subject}/versions/latest`);

      const answers = await Promise.all(
        rivals.map((schema, i) => at(i).post(`/subjects/${subject}/versions`, { schema })),
      );

      expect(ascending(answers.map(({ status }) => status))).toEqual([200, 409]);
      expect((await at(0).get(`/subjects/${subject}/versions`)).body).toEqual([1, 2]);
    }
  });

  it('never lets a reference and the deletion of its target both succeed', async () => {
    const { at } = await start(2);
    for (const i of range(8)) {
      await register(at(0), `base-${i}`, record('Base'));
      const references = [{ name: 'Base', subject: `base-${i}`, version: 1 }];

      const answers = await Promise.all([
        at(i).post(`/subjects/user-${i}/versions`, { schema: record('User', { name: 'b', type: 'Base' }), references }),
        at(i + 1).delete(`/subjects/base-${i}`),
      ]);

      expect(ascending(answers.map(({ status }) => status))).toEqual([200, 422]);
    }
  });

  it('shows a write on every instance once it is acknowledged, whatever they had cached', async () => {
    const { at } = await start(2);
    const [writer, reader] = [at(0), at(1)];

    for (const version of range(5, 1)) {
      const schema = record('Order', `f${version}`);
      expect((await reader.get(`/schemas/ids/${version}`)).status).toBe(404);
      expect((await reader.post('/subjects/orders', { schema })).status).toBe(404);

      await register(writer, 'orders', schema);

      expect((await reader.get(`/schemas/ids/${version}`)).body.schema).toBe(schema);
      expect((await reader.get('/subjects/orders/versions/latest')).body.version).toBe(version);
      expect((await reader.post('/subjects/orders', { schema })).body.version).toBe(version);
      expect((await reader.get('/subjects/orders/versions')).body).toEqual(range(version, 1));
    }
    await writer.put('/mode', { mode: 'READONLY' });
    expect((await reader.delete('/subjects/orders')).body.error_code).toBe(42205);
  });

  it('stops serving a deleted ID within a second', async () => {
    const { at } = await start(2);
    await register(at(0), 'orders', record('Order'));
    expect((await at(1).get('/schemas/ids/1')).status).toBe(200);

    await at(0).delete('/subjects/orders');
    await at(0).delete('/subjects/orders?permanent=true');

    at(1).passRealTime(1000);
    expect((await at(1).get('/schemas/ids/1')).status).toBe(404);
  });

  it.each([
    ['the SDK retries', 1],
    ['the SDK gives up', 5],
  ])('adds no version when the reply to a commit is lost and %s', async (_when, lostReplies) => {
    const { at } = await start(2);
    let lost = 0;
    at(0).intercept(async (call, next) => {
      const reply = await next(call);
      if (call.operation !== 'TransactWriteItems' || lost === lostReplies) return reply;
      if ((lost += 1) === 1) await register(at(1), 'other', record('Other'));
      return awsError(call, 'InternalServerError', 'The reply was lost', 500);
    });

    // With a version of -1 and tags, a second run of the request would not be recognised as a repeat.
    const schemaTagsToAdd = [{ schemaEntity: { entityPath: 'Order.id', entityType: 'sr_field' }, tags: ['PII'] }];
    const answer = await register(at(0), 'orders', record('Order', 'id'), { schemaTagsToAdd });

    expect(lost).toBe(lostReplies);
    expect(answer).toMatchObject({ id: 1, version: 1 });
    expect((await at(1).get('/subjects/orders/versions')).body).toEqual([1]);
  });

  it('retries a transaction that collides with another, and never calls that a 409', async () => {
    const { at } = await start(2);
    let collisions = 3;
    at(0).intercept(async (call, next) => {
      if (call.operation !== 'TransactWriteItems' || collisions === 0) return next(call);
      collisions -= 1;
      const CancellationReasons = [{ Code: 'None' }, { Code: 'TransactionConflict' }];
      return { status: 400, body: { __type: 'TransactionCanceledException', CancellationReasons } };
    });

    expect(await register(at(0), 'orders', record('Order'))).toMatchObject({ id: 1, version: 1 });
    expect(collisions).toBe(0);
  });

  it('shows all of a large delete or none of it, before and after its rows are tidied', async () => {
    const { instances, at } = await start(2);
    for (const i of range(60)) await register(at(0), 'orders', record('Order', `f${i}`));
    await register(at(0), 'keeper', record('Order', 'f7'));
    const listed = async (weir: TestWeir, query = '') =>
      (await weir.get(`/subjects/orders/versions${query}`)).body.length ?? 0;
    const everywhere = async () => [
      ...instances,
      ...(await startInstances(1, at(0).options.dynamoEndpoint!, { intercept: withoutFinisher })),
    ];

    const deleting = at(0).delete('/subjects/orders');
    for (const _ of range(10)) expect([0, 60]).toContain(await listed(at(1)));
    expect((await deleting).body).toEqual(range(60, 1));
    for (const weir of await everywhere()) {
      expect([await listed(weir), await listed(weir, '?deletedOnly=true')]).toEqual([0, 60]);
      expect((await weir.get('/schemas/ids/8/subjects')).body).toEqual(['keeper']);
    }

    await at(1).delete('/subjects/orders?permanent=true');
    for (const i of range(12)) await register(at(0), 'orders', record('Reborn', `f${i}`));
    for (const tidied of [false, true]) {
      if (tidied) await at(0).advance('1m');
      for (const weir of await everywhere()) {
        expect((await weir.get('/subjects/orders/versions?deletedAsNegative=true')).body).toEqual(range(12, 1));
        expect((await weir.get('/schemas/ids/9')).status).toBe(404);
        expect((await weir.get('/schemas/ids/8')).body.subject).toBe('keeper');
      }
    }
    expect(at(0).logs.filter(({ message }) => message === 'large write finished')).toHaveLength(2);
  });
}

/** Keeps a new instance's first tick from tidying anything. */
function withoutFinisher(name: string, endpoint) {
  return name === 'delete-finisher' ? async () => ({ status: 200, body: { Items: [] } }) : endpoint;
}
