import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { healthProblems, pointsOf, putCluster, tryCluster } from '../../kafka/support.ts';
import { startWeir, type TestWeir } from '../../support/weir.ts';
import { type Broker, makeCertificate, START_TIMEOUT_MS, startBroker } from './broker.ts';
import { consume, createTopic, produce } from './traffic.ts';

const MINUTE = 60_000;
const authority = makeCertificate('authority');
const identity = makeCertificate('broker', authority);
const client = makeCertificate('weir', authority);
const stranger = makeCertificate('weir', makeCertificate('another authority'));
const ca = authority.cert;

vi.setConfig({ testTimeout: START_TIMEOUT_MS });

let broker: Broker;

beforeAll(async () => {
  broker = await startBroker({
    jmxExporter: true,
    users: { weir: 'weir-password', nobody: 'nobody-password' },
    listeners: {
      TLS: { identity },
      MUTUAL: { identity, trusts: ca, needsClientCertificate: true },
      SECURE: { identity, mechanisms: ['SCRAM-SHA-256', 'SCRAM-SHA-512', 'PLAIN'] },
      SCRAM: { mechanisms: ['SCRAM-SHA-512'] },
    },
    properties: {
      'authorizer.class.name': 'org.apache.kafka.metadata.authorizer.StandardAuthorizer',
      'super.users': 'User:ANONYMOUS;User:weir;User:CN=weir',
    },
  });
  await createTopic(broker, 'first');
}, START_TIMEOUT_MS);

afterAll(() => broker?.destroy());

const login = (mechanism: string, username = 'weir', password = `${username}-password`) => ({
  mechanism,
  username,
  password,
});
const mutual = ({ cert, key }: typeof client) => ({ ca, certificate: cert, key });
const tryOn = (weir: TestWeir, listener: string, security: object) =>
  tryCluster(weir, { bootstrapServers: broker.address(listener), ...security });

async function connectedWeir(extra: object = {}) {
  const weir = await startWeir();
  await putCluster(weir, 'prod', {
    bootstrapServers: broker.address('SECURE'),
    tls: { ca },
    sasl: login('SCRAM-SHA-512'),
    ...extra,
  });
  return weir;
}

const withExporter = () => ({ prometheus: { port: broker.port('jmx') } });

describe('connecting', () => {
  it('works in plain text, and with TLS, mutual TLS, SCRAM and PLAIN', async () => {
    const weir = await startWeir();
    const ways: [string, object][] = [
      ['PLAINTEXT', {}],
      ['TLS', { tls: { ca } }],
      ['MUTUAL', { tls: mutual(client) }],
      ['SCRAM', { sasl: login('SCRAM-SHA-512') }],
      ['SECURE', { tls: { ca }, sasl: login('SCRAM-SHA-256') }],
      ['SECURE', { tls: { ca }, sasl: login('PLAIN') }],
    ];
    for (const [listener, security] of ways) {
      const brokers = [{ id: broker.id, port: broker.port(listener) }];
      expect(await tryOn(weir, listener, security), listener).toMatchObject({
        ok: true,
        problems: [],
        warnings: [],
        brokers,
      });
    }
  });

  it('says what is wrong', async () => {
    const weir = await startWeir();
    const faults: [listener: string, security: object, cause: string, phrase: string][] = [
      ['TLS', {}, 'tls', 'expects TLS'],
      ['PLAINTEXT', { tls: true }, 'tls', 'may not use TLS'],
      ['TLS', { tls: true }, 'tls-trust', 'Check tls.ca'],
      ['MUTUAL', { tls: { ca } }, 'client-certificate', 'needs a client certificate'],
      ['MUTUAL', { tls: mutual(stranger) }, 'client-certificate', 'did not accept'],
      ['SCRAM', {}, 'mechanism', 'Give the cluster sasl'],
      ['SECURE', { tls: { ca } }, 'mechanism', 'Give the cluster sasl'],
      ['SCRAM', { sasl: login('PLAIN') }, 'mechanism', 'It offers SCRAM-SHA-512'],
      ['PLAINTEXT', { sasl: login('PLAIN') }, 'mechanism', 'does not use SASL'],
      ['SCRAM', { sasl: login('SCRAM-SHA-512', 'weir', 'wrong-password') }, 'password', 'user name and password'],
      ['SECURE', { tls: { ca }, sasl: login('PLAIN', 'weir', 'wrong-password') }, 'password', 'user name and password'],
      ['SCRAM', { sasl: login('SCRAM-SHA-512', 'nobody') }, 'authorization', 'Describe on the cluster'],
    ];
    for (const [listener, security, cause, phrase] of faults) {
      const problems = [{ cause, message: expect.stringContaining(phrase) }];
      expect
        .soft(await tryOn(weir, listener, security), `${cause} on ${listener}`)
        .toMatchObject({ ok: false, problems });
    }
    expect((await weir.post('/weir/v1/clusters/tried/test')).body.warnings.map(({ message }) => message)).toEqual([
      expect.stringContaining('DescribeConfigs'),
      expect.stringContaining('AlterConfigs'),
      expect.stringContaining('no topic'),
    ]);
    expect(JSON.stringify(weir.logs)).not.toContain('-password');
  });
});

describe('collecting', () => {
  it.each(['classic', 'consumer'] as const)('measures a live group of the %s protocol', async (protocol) => {
    const weir = await connectedWeir();
    await createTopic(broker, protocol, 2);
    await produce(
      broker,
      protocol,
      [90, 80, 70, 60, 50].map((minutes) => minutes * MINUTE),
    );
    onTestFinished(await consume(broker, protocol, protocol, 3, protocol));
    await weir.advance('1m');
    await produce(broker, protocol, [0, 0, 0, 0]);
    await weir.advance('1m');

    const points = (metric: string) => pointsOf(weir, `kafka.group:${metric}{cluster=prod,group=${protocol}}`);
    expect(await points('consumer_lag')).toEqual({ 1: 2, 2: 6 });
    expect(await points('consumer_lead')).toEqual({ 1: 3, 2: 3 });
    expect(await points('consumption_diff')).toEqual({ 2: 4 });
    for (const metric of ['max_latency', 'avg_latency'])
      expect(Math.round((await points(metric))[1]! / (10 * MINUTE))).toBe(6);
    expect(await healthProblems(weir)).toEqual([]);
  });

  it('has a value for every metric but those of ZooKeeper', async () => {
    const weir = await connectedWeir(withExporter());
    await produce(broker, 'first', [0]);
    await weir.advance('1m');
    await produce(broker, 'first', Array(60).fill(0));
    await (
      await consume(broker, 'first', 'reader', 61)
    )();
    await weir.advance('1m');

    const now = async (name: string) => (await pointsOf(weir, `kafka.${name}`))[2];
    for (const metric of ['bytes_in', 'bytes_out']) {
      expect(await now(`topic:${metric}{topic=first}`), metric).toBeGreaterThan(1000);
      expect(await now(`broker:${metric}{broker=1}`), metric).toBeGreaterThan(1000);
    }
    expect(await now('topic:bytes_in{topic=first}')).toBeLessThan(1100);
    expect(await now('topic:production_requests{topic=first}')).toBeCloseTo(1 / 60);
    // The broker also counts its own writes of the group's offsets.
    expect(await now('broker:production_requests')).toBeGreaterThanOrEqual(1);
    for (const metric of ['production_latency', 'fetch_latency']) {
      expect(await now(`broker:${metric}{percentile=99.9}`), metric).toBeGreaterThan(0);
    }
    const calm = [
      'under_replicated_topic_partitions',
      'offline_topic_partitions',
      'leader_elections',
      'unclean_elections',
      'cluster_down',
    ];
    for (const metric of calm) expect(await now(`cluster:${metric}`), metric).toBe(0);
    expect(await now('topic:out_of_sync_replicas{topic=first}')).toBe(0);
    expect(await now('cluster:active_controller_count')).toBe(1);
    expect((await weir.get('/weir/v1/clusters/prod')).body.status).toMatchObject({
      problems: [],
      lacking: ['kafka.cluster:zookeeper_status', 'kafka.cluster:zookeeper_expires'],
    });
  });
});

describe('alerting', () => {
  async function mailOn(weir: TestWeir, trigger: object) {
    const saved = await weir.post('/2.0/alerts/triggers', { name: 'watch', condition: 'GREATER_THAN', ...trigger });
    expect(saved.status, saved.text).toBe(200);
    const rate = { maxSendRate: 10, intervalMs: MINUTE };
    const email = { address: 'ops@example.com', subject: 'Kafka' };
    await weir.post('/2.0/alerts/actions', {
      name: 'mail',
      enabled: true,
      triggerGuid: [saved.body.guid],
      ...rate,
      email,
    });
    return async () => (await weir.advance('1m'), weir.mail());
  }

  it('mails when a consumer that stopped falls behind, and again when it has caught up', async () => {
    const weir = await connectedWeir();
    await createTopic(broker, 'orders');
    await produce(broker, 'orders', [0]);
    const stop = await consume(broker, 'orders', 'billing', 1);
    const nextMinute = await mailOn(weir, {
      clusterId: 'prod',
      group: 'billing',
      metric: 'CONSUMER_LAG',
      longValue: 10,
    });
    expect(await nextMinute()).toEqual([]);

    await stop();
    await produce(broker, 'orders', Array(37).fill(0));
    expect(await nextMinute()).toMatchObject([{ subject: 'Kafka', text: expect.stringMatching(/billing.*\b37\b/s) }]);

    onTestFinished(await consume(broker, 'orders', 'billing', 37));
    expect((await nextMinute()).map(({ subject }) => subject)).toEqual(['Kafka', '[Cleared] Kafka']);
  });

  it('fires a bytes-in trigger from scraped metrics', async () => {
    const weir = await connectedWeir(withExporter());
    const topicSelector = { match: 'EQUALS', name: 'first' };
    const nextMinute = await mailOn(weir, {
      clusterId: 'prod',
      topicSelector,
      topicMetric: 'BYTES_IN',
      longValue: 1000,
    });
    await produce(broker, 'first', [0]);
    expect(await nextMinute()).toEqual([]);
    await produce(broker, 'first', Array(120).fill(0));
    expect(await nextMinute()).toMatchObject([{ text: expect.stringContaining('topic first') }]);
  });

  // Last, since it ends the broker.
  it('runs the cluster-down action when the broker stops', async () => {
    const weir = await connectedWeir();
    const brokerClusters = { brokerClusters: ['prod'] };
    const nextMinute = await mailOn(weir, { brokerClusters, brokerMetric: 'CLUSTER_DOWN', condition: 'OFFLINE' });
    expect(await nextMinute()).toEqual([]);
    await broker.stop();
    expect(await nextMinute()).toMatchObject([{ text: expect.stringContaining('cluster prod') }]);
    expect(await healthProblems(weir)).toEqual([expect.stringContaining('unreachable')]);
  });
});
