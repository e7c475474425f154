import { describe, expect, it } from 'vitest';
import { awsError } from '../../local/aws/call.ts';
import { itemsOf } from '../delivery/support.ts';
import { putCluster } from '../kafka/support.ts';
import { serveEmbeddedDynamo } from '../support/shared-dynamo.ts';
import { startWeir } from '../support/weir.ts';
import {
  alter,
  BROKER,
  configLeads,
  DEFAULTS,
  HISTORY,
  historyOf,
  inForce,
  set,
  startWithCluster,
  TOPIC,
} from './support.ts';

const THREADS = 'log.cleaner.threads';
const PASSWORD = 'listener.name.internal.ssl.key.password';

describe('a cluster with no brokers', () => {
  it("finds a listener's static values in any case, and prefers the one that Kafka reads", async () => {
    const weir = await startWithCluster({
      'listener.name.A.ssl.keystore.location': '/a',
      'listener.name.b.ssl.keystore.location': '/read',
      'listener.name.B.ssl.keystore.location': '/ignored',
    });
    expect(await inForce(weir, BROKER, 'listener.name.A.ssl.keystore.location')).toBe('/a STATIC_BROKER_CONFIG');
    expect(await inForce(weir, BROKER, 'listener.name.b.ssl.keystore.location')).toBe('/read STATIC_BROKER_CONFIG');
    expect((await weir.get(BROKER)).text).not.toMatch(/listener\.name\.[AB]/);
  });

  it("hides the static credentials of brokers' plugins", async () => {
    const names = ['ldap.java.naming.security.credentials', 'confluent.license', 'rsm.config.azure.account.key'];
    const weir = await startWithCluster(Object.fromEntries(names.map((name) => [name, 'hunter2'])));
    expect(Object.values((await weir.get('/weir/v1/clusters/c')).body.staticConfig)).toEqual(
      names.map(() => '[hidden]'),
    );
  });

  it('changes nothing when the query says validate_only', async () => {
    const weir = await startWithCluster();
    await set(weir, BROKER, { [THREADS]: '2' });
    const url = `${BROKER}/${THREADS}?validate_only=true`;
    const answers = [
      await weir.put(url, { value: '3' }),
      await weir.put(url, { value: 'many' }),
      await weir.delete(url),
      await weir.post(`${BROKER}:alter?validate_only=true`, { data: [{ name: THREADS, value: '4' }] }),
    ];
    expect(answers.map(({ status }) => status)).toEqual([204, 400, 204, 204]);
    expect(await inForce(weir, BROKER, THREADS)).toBe('2 DYNAMIC_BROKER_CONFIG');
  });

  it('makes no change that was meant as a dry run, wherever and however that was spelt', async () => {
    const weir = await startWithCluster();
    await set(weir, BROKER, { [THREADS]: '2' });
    const url = `${BROKER}/${THREADS}`;
    const refusals = [
      await weir.put(url, { value: '3', validateOnly: true }),
      await weir.put(`${url}?validateonly=true`, { value: '3' }),
      await weir.delete(`${url}?dry_run=true`),
      await weir.send({ method: 'DELETE', path: url, body: { 'validate-only': true } }),
      await weir.post(`${BROKER}:alter?validate=true`, { data: [{ name: THREADS, value: '4' }] }),
      await weir.post('/weir/v1/configs/c/history/1/revert?validate_only=true'),
    ];
    for (const { status, body } of refusals) {
      expect([status, body.message]).toEqual([400, expect.stringContaining('unknown field')]);
    }
    expect((await weir.send({ method: 'DELETE', path: url, body: { validate_only: true } })).status).toBe(204);
    expect(await inForce(weir, BROKER, THREADS)).toBe('2 DYNAMIC_BROKER_CONFIG');
  });

  it('makes a change that declines a dry run, or has a field or body that only resembles one', async () => {
    const weir = await startWithCluster();
    const url = `${BROKER}/${THREADS}`;

    await weir.put(`${url}?dry_run=false`, { value: '3', valid_until: 'May', validateOnly: false, laundry: true });
    expect(await inForce(weir, BROKER, THREADS)).toBe('3 DYNAMIC_BROKER_CONFIG');

    for (const body of ['x=1', '""', '[]']) {
      await set(weir, BROKER, { [THREADS]: '2' });
      expect((await weir.send({ method: 'DELETE', path: url, body })).status).toBe(204);
      expect(await inForce(weir, BROKER, THREADS)).not.toContain('DYNAMIC');
    }
  });

  it('takes back what GET answered, with another value and with fields and parameters that it has no use for', async () => {
    const weir = await startWithCluster();
    for (const base of [DEFAULTS, BROKER, '/v3/clusters/c/topics/orders/configs']) {
      const url = `${base}/compression.type`;
      await weir.put(url, { value: 'gzip' });
      expect(
        (await weir.put(`${url}?pretty=true&latest=1`, { ...(await weir.get(url)).body, value: 'lz4', why: 'x' }))
          .status,
      ).toBe(204);
      expect((await weir.get(url)).body.value).toBe('lz4');
    }
  });

  it('resolves each level over the next, and reveals the next when one is deleted', async () => {
    const weir = await startWithCluster({ [THREADS]: '2' });
    expect((await weir.put(`${DEFAULTS}/${THREADS}`, { value: '3' })).status).toBe(204);
    expect((await weir.put(`${BROKER}/${THREADS}`, { value: 4 })).status).toBe(204);

    expect((await weir.get(`${BROKER}/${THREADS}`)).body).toEqual({
      kind: 'KafkaBrokerConfig',
      metadata: { self: `${weir.url}${BROKER}/${THREADS}`, resource_name: `crn:///kafka=c/broker=0/config=${THREADS}` },
      cluster_id: 'c',
      broker_id: 0,
      name: THREADS,
      value: '4',
      is_default: false,
      is_read_only: false,
      is_sensitive: false,
      source: 'DYNAMIC_BROKER_CONFIG',
      synonyms: [
        { name: THREADS, value: '4', source: 'DYNAMIC_BROKER_CONFIG' },
        { name: THREADS, value: '3', source: 'DYNAMIC_DEFAULT_BROKER_CONFIG' },
        { name: THREADS, value: '2', source: 'STATIC_BROKER_CONFIG' },
        { name: THREADS, value: '1', source: 'DEFAULT_CONFIG' },
      ],
    });
    expect(await inForce(weir, '/v3/clusters/c/brokers/7/configs', THREADS)).toBe('3 DYNAMIC_DEFAULT_BROKER_CONFIG');
    expect((await weir.get(DEFAULTS)).body).toMatchObject({
      kind: 'KafkaClusterConfigList',
      data: [{ name: THREADS }],
    });
    expect((await weir.get('/v3/clusters/c/brokers/-/configs')).body.data).toMatchObject([
      { broker_id: 0, value: '4' },
    ]);

    expect((await weir.delete(`${BROKER}/${THREADS}`)).status).toBe(204);
    expect(await inForce(weir, BROKER, THREADS)).toBe('3 DYNAMIC_DEFAULT_BROKER_CONFIG');
    await weir.delete(`${DEFAULTS}/${THREADS}`);
    expect(await inForce(weir, BROKER, THREADS)).toBe('2 STATIC_BROKER_CONFIG');
    expect((await weir.get(`${DEFAULTS}/${THREADS}`)).status).toBe(404);
    await putCluster(weir, 'c', {});
    expect((await weir.get(BROKER)).body.data.find(({ name }) => name === THREADS)).toMatchObject({ is_default: true });
  });

  it("gives topics the brokers' values in their own units, and listeners the general ones", async () => {
    const weir = await startWithCluster({ 'log.retention.hours': '24', 'log.roll.hours': '1', 'max.connections': '9' });
    expect(await inForce(weir, TOPIC, 'retention.ms')).toBe('86400000 STATIC_BROKER_CONFIG');
    expect(await inForce(weir, BROKER, 'log.roll.ms')).toBe('3600000 STATIC_BROKER_CONFIG');
    expect(await inForce(weir, TOPIC, 'remote.storage.enable')).toBe('false DEFAULT_CONFIG');
    expect(await inForce(weir, BROKER, 'listener.name.a.max.connections')).toBe('9 STATIC_BROKER_CONFIG');

    await set(weir, DEFAULTS, { 'log.retention.ms': '5', 'listener.name.A.max.connections': '8' });
    await set(weir, BROKER, { 'max.connections': '7' });
    expect(await inForce(weir, BROKER, 'listener.name.a.max.connections')).toBe('8 DYNAMIC_DEFAULT_BROKER_CONFIG');
    await set(weir, TOPIC, { 'retention.ms': '9223372036854775807' });
    expect(
      (await weir.get(`${TOPIC}/retention.ms`)).body.synonyms.map(({ name, value }) => `${name}=${value}`),
    ).toEqual([
      'retention.ms=9223372036854775807',
      'log.retention.ms=5',
      'log.retention.hours=24',
      'log.retention.hours=168',
    ]);
  });

  it('refuses a whole batch for one entry that breaks a rule, and says which', async () => {
    const weir = await startWithCluster();
    for (const [base, name, value, expected] of [
      [BROKER, 'log.dirs', '/a', 'read-only'],
      [BROKER, 'log.retention.hours', '1', 'log.retention.ms can be changed'],
      [BROKER, 'password.encoder.secret', 'x', 'read-only'],
      [BROKER, 'ssl.keystore.location', '/a', 'listener.name.LISTENER.ssl.keystore.location'],
      [BROKER, 'listener.name.a.log.cleaner.threads', '1', 'cannot be set for one listener'],
      [BROKER, 'listener.name.a.ssl.client.auth', 'yes', 'one of none, requested, required'],
      [BROKER, 'listener.name.a.plain.sasl.login.class', 'a.B', 'read-only'],
      [BROKER, 'listener.name.a.ssl.keystore.locaton', '/a', 'mean listener.name.a.ssl.keystore.location?'],
      [BROKER, 'listener.name.a.plain.sasl.jas.config', 'x', 'mean listener.name.a.plain.sasl.jaas.config?'],
      [BROKER, 'log.cleaner.thread', '1', 'mean log.cleaner.threads?'],
      [BROKER, 'retention.ms', '1', 'mean log.retention.ms?'],
      [BROKER, 'constructor', null, 'is not a broker setting'],
      [BROKER, 'num.io.threads', '0', 'from 1 to 2147483647'],
      [BROKER, 'num.io.threads', '2147483648', 'from 1 to 2147483647'],
      [DEFAULTS, 'ssl.cipher.suites', 'a', 'is per-broker'],
      [DEFAULTS, PASSWORD, 'x', 'is per-broker'],
      [TOPIC, 'unclean.leader.electon.enable', 'true', 'mean unclean.leader.election.enable?'],
      [TOPIC, 'log.retention.hours', '1', 'mean retention.ms?'],
      [TOPIC, 'retention.ms', '1.5', 'whole number'],
      [TOPIC, 'cleanup.policy', 'compact,burn', 'each item one of compact, delete'],
      [TOPIC, 'min.cleanable.dirty.ratio', 'NaN', 'a number from 0 to 1'],
      [TOPIC, 'leader.replication.throttled.replicas', '1,2', 'PARTITION:BROKER'],
      [TOPIC, 'preallocate', '1', 'true or false'],
    ] as const) {
      const { body } = await alter(weir, base, { 'compression.type': 'zstd', [name]: value });
      expect(body, name).toEqual({ error_code: 40002, message: expect.stringContaining(expected) });
    }
    for (const body of [
      { data: [{ name: THREADS }] },
      { data: [{ name: THREADS, value: '2', operation: 'APPEND' }] },
      { data: [{ name: THREADS, value: '2' }], validateOnly: true },
      { data: [{ name: 'log.retention.ms', value: 2 ** 60 }] },
      { data: ['2', '3'].map((value) => ({ name: THREADS, value })) },
      { data: [{ name: 'max.connections.per.ip.overrides', value: 'x'.repeat(70_000) }] },
    ]) {
      expect((await weir.post(`${BROKER}:alter`, body)).status).toBe(400);
    }
    await set(weir, BROKER, { [THREADS]: '2', [PASSWORD]: 'x' }, { validate_only: true });
    expect((await weir.get('/v3/clusters/c/brokers/x/configs')).status).toBe(400);
    expect((await weir.get('/v3/clusters/c/topics/a%2Fb/configs')).status).toBe(400);
    expect((await weir.get('/v3/clusters/other/broker-configs')).status).toBe(404);
    expect([await itemsOf(weir, 'settings'), await itemsOf(weir, 'vault')]).toEqual([[], []]);
  });

  it('takes an unknown name by force, as a password, and lets it be deleted', async () => {
    const weir = await startWithCluster();
    expect((await weir.put(`${BROKER}/__proto__?force=true`, { value: 'x' })).status).toBe(204);
    expect((await weir.get(`${BROKER}/__proto__`)).body).toMatchObject({ value: null, is_sensitive: true });
    expect((await alter(weir, BROKER, { 'log.dirs': '/a' }, { force: true })).status).toBe(400);
    await set(weir, BROKER, { ['__proto__']: null });
    expect((await weir.get(`${BROKER}/__proto__`)).status).toBe(404);
  });

  it('lets readers read, and only operators change', async () => {
    const weir = await startWithCluster({}, { auth: true });
    await set(await weir.withKey({ role: 'admin', owner: 'ana' }), TOPIC, { 'retention.ms': '1' });
    for (const key of [{ role: 'reader' }, { role: 'writer' }, { role: 'admin', subjectPrefix: 'a' }]) {
      const client = await weir.withKey(key);
      const answers = [
        await client.put(`${TOPIC}/retention.ms`, { value: '2' }),
        await client.delete(`${TOPIC}/retention.ms`),
        await alter(client, DEFAULTS, { [THREADS]: '2' }),
        await client.post(`${HISTORY}/1/revert`),
      ];
      expect(answers.map(({ status }) => status)).toEqual([403, 403, 403, 403]);
      expect((await client.get(HISTORY)).body).toMatchObject([{ author: 'ana' }]);
    }
    expect((await weir.anonymous.get(TOPIC)).status).toBe(401);
  });

  it('loses no batch, and shows no half of one, when two instances write at once', async () => {
    const options = { dynamoEndpoint: await serveEmbeddedDynamo() };
    const instances = [await startWithCluster({}, options), await startWeir(options)];
    const pairIn = async (weir) =>
      (await weir.get(TOPIC)).body.data.filter(({ name }) => name.startsWith('retention.')).map(({ value }) => value);
    await set(instances[0]!, TOPIC, { 'retention.ms': '0', 'retention.bytes': '0' });

    await Promise.all(
      Array.from({ length: 10 }, async (_, i) => {
        await set(instances[i % 2]!, TOPIC, { 'retention.ms': `${i + 1}`, 'retention.bytes': `${i + 1}` });
        await set(instances[i % 2]!, `/v3/clusters/c/brokers/${i}/configs`, { [THREADS]: '2' });
        expect(new Set(await pairIn(instances[(i + 1) % 2])).size).toBe(1);
      }),
    );
    const edits = (await historyOf(instances[0]!, '?entityType=topics&entityName=orders')).map((each) => each.edits[0]);
    expect(edits.map(({ before }) => before)).toEqual([...edits.slice(1).map(({ after }) => after), null]);
    expect((await historyOf(instances[1]!)).map(({ id }) => id)).toEqual(Array.from({ length: 21 }, (_, i) => 21 - i));
  });
});

describe('passwords', () => {
  it('are in no answer, log, lead or table, and go when their cluster does', async () => {
    const weir = await startWithCluster({ 'ssl.key.password': 'hunter-0' });
    const written: unknown[] = [];
    weir.intercept((call, next) => (written.push(call.input), next(call)));
    const encoder = { 'password.encoder.secret': 'hunter-9', 'password.encoder.iterations': '8192' };
    await set(weir, BROKER, { [PASSWORD]: 'hunter-1', ...encoder });
    await set(weir, BROKER, { 'listener.name.a.scram-sha-256.sasl.jaas.config': 'M required password="hunter-2";' });
    await set(weir, BROKER, { [THREADS]: '2', [PASSWORD]: '[hidden]' });

    expect((await weir.get(`${BROKER}/${PASSWORD}`)).body).toMatchObject({
      value: null,
      is_sensitive: true,
      source: 'DYNAMIC_BROKER_CONFIG',
      synonyms: [{ value: null }, { name: 'ssl.key.password', value: null }],
    });
    const history = await historyOf(weir);
    expect(history.at(-1).edits).toEqual([{ name: PASSWORD, before: null, after: '[hidden]' }]);
    const refused = await alter(weir, DEFAULTS, { [PASSWORD]: 'hunter-3' });
    const seen = [await weir.get(BROKER), history, refused, await configLeads(weir), weir.logs, written];
    expect(JSON.stringify(seen)).not.toContain('hunter');

    await weir.delete('/weir/v1/clusters/c');
    await putCluster(weir, 'c', {});
    await weir.advance('1m');
    expect(await itemsOf(weir, 'vault')).toEqual([]);
    expect(await inForce(weir, BROKER, THREADS)).toBe('1 DEFAULT_CONFIG');
  });
});

describe('history', () => {
  it('records each change once, reverts it, and will not revert over a later one unasked', async () => {
    const weir = await startWithCluster();
    await set(weir, TOPIC, { 'retention.ms': '1' });
    for (let repeat = 0; repeat < 2; repeat += 1) await set(weir, TOPIC, { 'retention.ms': '2', 'segment.ms': '3' });
    await set(weir, TOPIC, { 'flush.ms': null });

    expect((await weir.post(`${HISTORY}/1/revert`)).body).toMatchObject({ error_code: 409 });
    expect((await weir.post(`${HISTORY}/2/revert`)).status).toBe(204);
    expect(await inForce(weir, TOPIC, 'retention.ms')).toBe('1 DYNAMIC_TOPIC_CONFIG');
    expect(await historyOf(weir, '?limit=1')).toEqual([
      {
        id: 3,
        time: '2027-01-04T09:00:00.000Z',
        author: 'local',
        entityType: 'topics',
        entityName: 'orders',
        reverts: 2,
        edits: [
          { name: 'retention.ms', before: '2', after: '1' },
          { name: 'segment.ms', before: '3', after: null },
        ],
      },
    ]);
    expect((await historyOf(weir, '?before=3')).map(({ id }) => id)).toEqual([2, 1]);
    await set(weir, TOPIC, { 'retention.ms': '4' });
    expect((await weir.post(`${HISTORY}/1/revert?force=true`)).status).toBe(204);
    expect(await inForce(weir, TOPIC, 'retention.ms')).toBe('604800000 DEFAULT_CONFIG');

    await putCluster(weir, 'other', {});
    for (const path of ['/weir/v1/configs/other/history/1', '/weir/v1/settings/history/1', `${HISTORY}/99`]) {
      expect((await weir.post(`${path}/revert`)).status).toBe(404);
    }
  });

  it('becomes one lead for each change, even when the feeder fails after publishing', async () => {
    const weir = await startWithCluster();
    weir.intercept(async (call, next, name) =>
      name === 'config-feeder' && call.operation === 'PutItem' ? awsError(call, 'AccessDenied', 'No') : next(call),
    );
    await set(weir, TOPIC, { 'retention.ms': '1' });
    await set(weir, DEFAULTS, { [THREADS]: '2' });
    await weir.settle();
    weir.intercept(undefined);
    await weir.advance('2m', '1m');

    expect(await configLeads(weir)).toMatchObject([
      { name: `${THREADS} changed for all brokers of c`, source: 'c', topic: null },
      { description: 'retention.ms set to 1 (by local)', source: 'c', topic: 'orders' },
    ]);
  });
});
