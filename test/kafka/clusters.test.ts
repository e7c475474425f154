import { describe, expect, it } from 'vitest';
import {
  MAX_BOOTSTRAP_SERVERS,
  MAX_CLUSTER_SECRET_BYTES,
  MAX_STATIC_CONFIGS,
  MAX_STATIC_PASSWORDS,
  MAX_VALUE_LENGTH,
} from '../../functions/kafka/limits.ts';
import { FUNCTIONS } from '../../lib/topology/index.ts';
import { CERTIFICATES } from '../support/certificates.ts';
import { startWeir } from '../support/weir.ts';
import { fakeBroker } from './fake-broker.ts';
import { healthProblems, pointsOf, putCluster } from './support.ts';

const PATH = '/weir/v1/clusters/prod';
const plain = (password: string) => ({ mechanism: 'PLAIN', username: 'weir', password });
const namesLike = (count: number, suffix: string) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`n${i}.${suffix}`, 'x']));

describe('/weir/v1/clusters', () => {
  it('stores, lists and deletes a cluster that is not connected', async () => {
    const weir = await startWeir();
    expect((await weir.get('/weir/v1/clusters')).body).toEqual([]);
    const staticConfig = JSON.parse('{"log.retention.ms": "1000", "__proto__": "a", "constructor": ""}');
    await putCluster(weir, 'prod', { staticConfig });

    const { body } = await weir.get(PATH);
    expect(body).toMatchObject({ id: 'prod', connected: false, bootstrapServers: [], status: null });
    expect(Object.entries(body.staticConfig)).toEqual(Object.entries(staticConfig));
    expect((await weir.get('/weir/v1/clusters')).body).toMatchObject([{ id: 'prod', connected: false }]);
    expect((await weir.post(`${PATH}/test`)).status).toBe(422);

    expect((await weir.delete(PATH)).status).toBe(204);
    const after = [await weir.get(PATH), await weir.delete(PATH), await weir.post(`${PATH}/test`)];
    expect(after.map(({ status }) => status)).toEqual([404, 404, 404]);
  });

  it('hides every secret, and keeps it when the answer is sent back', async () => {
    const [weir, broker] = await Promise.all([startWeir(), fakeBroker({}, CERTIFICATES.server)]);
    const written: string[] = [];
    weir.intercept((call, next) => (written.push(JSON.stringify(call.input)), next(call)));
    const saved = await putCluster(weir, 'prod', {
      bootstrapServers: broker.address,
      tls: { ca: CERTIFICATES.ca, certificate: CERTIFICATES.client.cert, key: CERTIFICATES.client.key },
      sasl: plain('hunter-1'),
      staticConfig: { 'listener.name.a.ssl.key.password': 'hunter-2', 'password.encoder.iterations': '4096' },
    });
    expect(saved).toMatchObject({
      tls: { key: '[hidden]', certificate: CERTIFICATES.client.cert },
      sasl: { username: 'weir', password: '[hidden]' },
      staticConfig: { 'listener.name.a.ssl.key.password': '[hidden]', 'password.encoder.iterations': '4096' },
    });

    await putCluster(weir, 'prod', { ...saved, sasl: { ...saved.sasl, username: 'other' } });
    expect((await weir.post(`${PATH}/test`)).body.problems).toEqual([]);
    expect(broker.cluster.logins).toContain('\0other\0hunter-1');
    expect(JSON.stringify([written, weir.logs, (await weir.get(PATH)).body])).not.toMatch(/hunter|PRIVATE KEY/);
  });

  it('erases a secret that is left out or whose cluster is deleted', async () => {
    const weir = await startWeir();
    const erased: string[] = [];
    weir.intercept((call, next) => {
      const writes = JSON.stringify(call.input.TransactItems ?? []);
      erased.push(...[...writes.matchAll(/"Delete":.*?"(cluster\/[^"]+)"/g)].map(([, name]) => name!));
      return next(call);
    });
    await putCluster(weir, 'prod', { sasl: plain('a'), staticConfig: { 'sasl.jaas.config': 'b' } });
    await putCluster(weir, 'prod', { staticConfig: { 'sasl.jaas.config': '[hidden]' } });
    expect(erased).toEqual(['cluster/prod/sasl.password']);
    const { status, body } = await weir.put(PATH, { sasl: plain('[hidden]') });
    expect([status, body.message]).toEqual([422, expect.stringContaining('no stored value')]);

    await weir.delete(PATH);
    expect(erased.at(-1)).toBe('cluster/prod/staticConfig.sasl.jaas.config');
  });

  it('cannot read a secret in the function that serves it', () => {
    expect(FUNCTIONS.clusters!.grants.tables!.vault).toEqual(['PutItem', 'DeleteItem']);
  });

  it('reports credentials that it cannot decrypt, without calling the cluster down', async () => {
    const settings = { 'password.encoder.secret': 'the-secret-at-first' };
    const [first, broker] = await Promise.all([startWeir({ settings }), fakeBroker()]);
    await putCluster(first, 'prod', { bootstrapServers: broker.address, sasl: plain('a') });
    const weir = await first.restart({ settings: { 'password.encoder.secret': 'another-secret-entirely' } });
    await weir.advance('1m');
    expect(await healthProblems(weir)).toEqual([expect.stringContaining('credentials')]);
    expect(await pointsOf(weir, 'kafka.cluster:cluster_down')).toEqual({});
  });

  it('lets readers look, and only operators change or test', async () => {
    const weir = await startWeir({ auth: true });
    await putCluster(weir, 'prod', {});
    for (const key of [{ role: 'writer' }, { role: 'admin', subjectPrefix: 'a' }]) {
      const caller = await weir.withKey(key);
      const replies = [caller.get(PATH), caller.put(PATH, {}), caller.delete(PATH), caller.post(`${PATH}/test`)];
      expect((await Promise.all(replies)).map(({ status }) => status)).toEqual([200, 403, 403, 403]);
    }
    expect((await weir.anonymous.get(PATH)).status).toBe(401);
  });

  it('refuses bad input by name, and changes nothing', async () => {
    const weir = await startWeir({ settings: { 'outbound.allow.loopback': 'false' } });
    // No tick comes in this test, so nothing is dialled.
    const bootstrapServers = 'kafka.invalid:9092';
    const exporter = (url: string) => ({ bootstrapServers, prometheus: { endpoints: [{ url }] } });
    const cases: [object, string][] = [
      [{ bootstrapServers: 'kafka.invalid' }, 'bootstrapServers.0 must be host:port'],
      [{ bootstrapServers: ['kafka.invalid:65536'] }, 'host:port'],
      [{ bootstrapServers: Array(MAX_BOOTSTRAP_SERVERS + 1).fill(bootstrapServers) }, 'at most 20'],
      [{ bootstrapServers: '127.0.0.1:9092' }, 'outbound.allow.loopback'],
      [{ bootstrapServer: bootstrapServers }, 'unknown field bootstrapServer'],
      [{ sasl: { mechanism: 'GSSAPI' } }, 'SCRAM-SHA-512, AWS_MSK_IAM'],
      [{ sasl: { mechanism: 'PLAIN', username: 'a' } }, 'sasl.password is required'],
      [{ sasl: plain('a\0b') }, 'printable'],
      [{ tls: { ca: 'text' } }, 'not in PEM form'],
      [{ tls: { certificate: CERTIFICATES.client.cert } }, 'needed together'],
      [{ tls: { certificate: CERTIFICATES.client.cert, key: CERTIFICATES.server.key } }, 'does not fit'],
      [{ staticConfig: [] }, 'JSON object'],
      [{ staticConfig: { a: 1 } }, "'a' in staticConfig must be text"],
      [{ staticConfig: { 'a b': '' } }, 'no space'],
      [{ staticConfig: namesLike(MAX_STATIC_CONFIGS + 1, 'ms') }, 'at most 1000 names'],
      [{ staticConfig: namesLike(MAX_STATIC_PASSWORDS + 1, 'password') }, '40 passwords'],
      [{ staticConfig: Object.fromEntries([1, 2, 3, 4].map((i) => [i, 'x'.repeat(60_000)])) }, 'bytes'],
      [{ prometheus: { port: 11_001 } }, 'needs bootstrapServers'],
      [{ bootstrapServers, prometheus: {} }, 'needs a port'],
      [{ bootstrapServers, prometheus: { port: 1 }, cloudWatch: { clusterName: 'a' } }, 'not both'],
      [exporter('ftp://kafka.invalid'), 'http or https'],
      [exporter('http://a:b@kafka.invalid'), 'user or password'],
    ];
    for (const [definition, phrase] of cases) {
      const { status, body } = await weir.put(PATH, definition);
      expect([status, body.message]).toEqual([400, expect.stringContaining(phrase)]);
    }
    expect((await weir.put('/weir/v1/clusters/a%2Fb', {})).status).toBe(400);
    expect((await weir.get('/weir/v1/clusters')).body).toEqual([]);
  });

  it('refuses secrets that DynamoDB could not take', async () => {
    const weir = await startWeir();
    const value = 'é'.repeat(MAX_VALUE_LENGTH);
    const names = Object.keys(namesLike(MAX_CLUSTER_SECRET_BYTES / Buffer.byteLength(value), 'password'));
    const staticConfig = Object.fromEntries(names.map((name) => [name, value]));

    const tooMany = await weir.put(PATH, { staticConfig: { ...staticConfig, password: 'x' } });
    const longName = await weir.put(PATH + 'x'.repeat(90), { staticConfig: { [`${'😀'.repeat(247)}password`]: 'x' } });

    expect([tooMany.status, longName.status]).toEqual([400, 422]);
    await putCluster(weir, 'prod', { staticConfig });
  });

  it('replaces the most passwords that a cluster may have in one save', async () => {
    const weir = await startWeir();
    await putCluster(weir, 'prod', { staticConfig: namesLike(MAX_STATIC_PASSWORDS, 'password') });
    const { staticConfig } = await putCluster(weir, 'prod', {
      staticConfig: namesLike(MAX_STATIC_PASSWORDS, 'secret'),
    });
    expect(Object.values(staticConfig)).toEqual(Array(MAX_STATIC_PASSWORDS).fill('[hidden]'));
  });
});
