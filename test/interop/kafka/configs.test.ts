import { execFileSync } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connect } from 'node:tls';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { runConfigs } from '../../../cli/configs/command.ts';
import { pointsOf, putCluster } from '../../kafka/support.ts';
import { runCommand } from '../../support/process.ts';
import { startWeir, type TestWeir } from '../../support/weir.ts';
import { type Broker, type Identity, makeCertificate, runKafkaTool, START_TIMEOUT_MS, startBroker } from './broker.ts';
import { createTopic } from './traffic.ts';

const authority = makeCertificate('authority');
const first = makeCertificate('broker', authority);
const BROKER = '--entity-type brokers --entity-name 1';
const DEFAULT = '--entity-type brokers --entity-default';
const ORDERS = '--entity-type topics --entity-name orders';
const V3 = '/v3/clusters/prod';
const STORE = 'listener.name.internal.ssl.keystore';
const TRUST_STORE = 'listener.name.internal.ssl.truststore';
const stores = mkdtempSync(join(tmpdir(), 'weir-stores-'));

let broker: Broker;

beforeAll(async () => {
  broker = await startBroker({
    listeners: {
      REPLICATION: { identity: first, trusts: authority.cert },
      EXTERNAL: { identity: first },
      INTERNAL: {},
    },
    properties: {
      'listener.security.protocol.map':
        'PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT,REPLICATION:SSL,EXTERNAL:SSL,INTERNAL:SSL',
      'inter.broker.listener.name': 'REPLICATION',
      'log.retention.hours': '24',
      'log.segment.bytes': '4194304',
      [`${TRUST_STORE}.type`]: 'PEM',
      [`${TRUST_STORE}.location`]: writeTrustStore('first.pem', authority.cert),
      [`${STORE}.type`]: 'PKCS12',
      [`${STORE}.location`]: writeKeyStore('first.p12', first, 'key-password'),
      [`${STORE}.password`]: 'key-password',
    },
  });
  for (const topic of ['orders', 'early', 'shared']) await createTopic(broker, topic);
}, START_TIMEOUT_MS);

afterAll(async () => {
  await broker?.destroy();
  rmSync(stores, { recursive: true });
});

async function connectedWeir(staticConfig = {}) {
  const weir = await startWeir();
  await putCluster(weir, 'prod', { bootstrapServers: broker.address(), staticConfig });
  return weir;
}

const attempt = (weir: TestWeir, line: string, ...rest: string[]) =>
  runCommand('configs', runConfigs, ['--url', weir.url, '--cluster', 'prod', ...line.split(' '), ...rest]);

async function configs(weir: TestWeir, line: string, ...rest: string[]) {
  const { code, stdout, stderr } = await attempt(weir, line, ...rest);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  return stdout;
}

const kafkaConfigs = (line: string) => broker.configCommand(line.split(' '));
const linesOf = (text: string) => text.trim().split('\n').sort();
const pemOf = (listener: string, { key, cert }: Identity) =>
  `listener.name.${listener}.ssl.keystore.key=${key},listener.name.${listener}.ssl.keystore.certificate.chain=${cert}`;
const serialOf = ({ cert }: Identity) => new X509Certificate(cert).serialNumber;

async function servedSerial(listener: string) {
  const socket = connect({ host: '127.0.0.1', port: broker.port(listener), ca: authority.cert });
  await once(socket, 'secureConnect');
  const { serialNumber } = socket.getPeerCertificate();
  socket.destroy();
  return serialNumber;
}

function writeTrustStore(name: string, pem: string) {
  writeFileSync(join(stores, name), pem);
  return join(stores, name);
}

function writeKeyStore(name: string, { key, cert }: Identity, password: string) {
  const file = join(stores, name);
  writeFileSync(`${file}.pem`, key + cert);
  execFileSync('openssl', ['pkcs12', '-export', '-in', `${file}.pem`, '-out', file, '-passout', `pass:${password}`]);
  return file;
}

describe('configuration of a real broker', { timeout: START_TIMEOUT_MS }, () => {
  it("has the catalogue that Kafka's jars give", async () => {
    expect(await runKafkaTool('scripts/KafkaCatalogue.java', [])).toBe(
      readFileSync('functions/overrides/catalogue/kafka.json', 'utf8'),
    );
  });

  it('resolves a cluster that is not connected as the broker resolves itself', async () => {
    const weir = await connectedWeir();
    await putCluster(weir, 'paper', { staticConfig: broker.properties });
    const entriesOf = async (cluster: string) =>
      (await weir.get(`/v3/clusters/${cluster}/topics/orders/configs`)).body.data;
    const [real, paper] = [await entriesOf('prod'), await entriesOf('paper')];

    const values = (entries) => entries.map(({ name, value }) => `${name}=${value}`);
    expect(values(paper)).toEqual(values(real));
    expect(values(real)).toEqual(expect.arrayContaining(['retention.ms=86400000', 'segment.bytes=4194304']));
    // A new cluster gives itself the first as a default. Kafka calls the second a default, though hours are set.
    const otherSources = paper.filter(({ source }, i) => source !== real[i].source);
    expect(otherSources.map(({ name }) => name)).toEqual(['min.insync.replicas', 'retention.ms']);
  });

  it("takes the guide's broker and topic examples, and Kafka's own tool sees them", async () => {
    const weir = await connectedWeir();
    const file = join(broker.folder, 'new.properties');
    writeFileSync(file, 'log.cleanup.policy=compact,delete\nconfluent.security.event.router.config={"a":[1,2]}\n');
    const trusted = writeTrustStore('second.pem', authority.cert + makeCertificate('new authority').cert);
    const topicValues = {
      'cleanup.policy': '[compact,delete]',
      'flush.messages': '5',
      'flush.ms': '1000',
      'max.message.bytes': '128000',
      'min.insync.replicas': '1',
      'retention.bytes': '9007199254740993',
      'retention.ms': '-1',
      'segment.bytes': '2097152',
      'segment.jitter.ms': '10',
      'segment.ms': '60000',
      'unclean.leader.election.enable': 'true',
    };
    const pairs = Object.entries(topicValues).map((pair) => pair.join('='));

    await configs(weir, `${BROKER} --alter --add-config log.cleaner.threads=2`);
    await configs(weir, `${BROKER} --alter --add-config listener.name.internal.ssl.key.password=key-password`);
    await configs(weir, `${BROKER} --alter --add-config ${TRUST_STORE}.type=PEM,${TRUST_STORE}.location=${trusted}`);
    await configs(weir, `${DEFAULT} --alter --add-config-file ${file}`);
    await configs(weir, `${DEFAULT} --alter --add-config log.cleaner.threads=2`);
    await configs(weir, `${ORDERS} --alter --add-config ${pairs.join()}`);

    const [brokers, topic] = await Promise.all([
      kafkaConfigs('--entity-type brokers --describe'),
      kafkaConfigs(`${ORDERS} --describe`),
    ]);
    expect(brokers).toContain('synonyms={DYNAMIC_BROKER_CONFIG:log.cleaner.threads=2, DYNAMIC_DEFAULT_BROKER_CONFIG:');
    expect(brokers).toContain('listener.name.internal.ssl.key.password=null sensitive=true');
    expect(brokers).toContain(`${TRUST_STORE}.location=${trusted}`);
    expect(brokers).toContain('log.cleanup.policy=compact,delete');
    expect(brokers).toContain('confluent.security.event.router.config=');
    for (const pair of pairs) expect(topic).toContain(`  ${pair.replace(/[[\]]/g, '')} `);
    const described = (await configs(weir, `${BROKER} --describe`)) + (await configs(weir, `${DEFAULT} --describe`));
    expect(linesOf(described)).toEqual(linesOf(brokers));
    expect(linesOf(await configs(weir, `${ORDERS} --describe`))).toEqual(linesOf(topic));

    await configs(weir, `${BROKER} --alter --delete-config log.cleaner.threads`);
    const after = await kafkaConfigs(`${BROKER} --describe --all`);
    expect(after).toContain('log.cleaner.threads=2 sensitive=false synonyms={DYNAMIC_DEFAULT_BROKER_CONFIG:');
    expect(after).toContain('synonyms={DYNAMIC_BROKER_CONFIG:listener.name.internal.ssl.key.password=null');
    expect(await configs(weir, '--drift')).toBe('No differences.\n');
  });

  it("passes the broker's refusal on, and makes no part of that batch", async () => {
    const weir = await connectedWeir();
    const data = [
      { name: 'message.max.bytes', value: '5000' },
      { name: 'num.io.threads', value: '100' },
    ];
    for (const validate_only of [true, false]) {
      expect((await weir.post(`${V3}/brokers/1/configs:alter`, { data, validate_only })).body).toEqual({
        error_code: 40002,
        message: expect.stringContaining('double'),
      });
    }
    expect((await weir.get(`${V3}/brokers/1/configs/message.max.bytes`)).body.source).toBe('DEFAULT_CONFIG');
    expect((await weir.put(`${V3}/brokers/1/configs/log.dirs?force=true`, { value: '/tmp' })).body.message).toContain(
      'Cannot update these configs dynamically',
    );
    expect((await weir.put(`${V3}/brokers/7/configs/num.io.threads`, { value: '8' })).status).toBe(404);
    expect((await weir.get(`${V3}/topics/absent/configs`)).body.error_code).toBe(40403);
    expect((await weir.get('/weir/v1/configs/prod/history')).body).toEqual([]);
  });

  it('rotates a certificate on a live listener, as PEM and as a file, and reverts it', async () => {
    const weir = await connectedWeir();
    const [second, third] = [makeCertificate('broker', authority), makeCertificate('broker', authority)];
    const alter = (pairs: string) => configs(weir, `${BROKER} --alter --add-config`, pairs);
    expect(await servedSerial('EXTERNAL')).toBe(serialOf(first));

    const misfit = await attempt(
      weir,
      `${BROKER} --alter --add-config`,
      pemOf('external', { ...second, key: third.key }),
    );
    expect(misfit.stderr).toContain('does not fit');
    for (const identity of [second, third]) {
      await alter(pemOf('external', identity));
      await expect.poll(() => servedSerial('EXTERNAL'), { timeout: 10_000 }).toBe(serialOf(identity));
    }
    await configs(weir, `--revert ${(await weir.get('/weir/v1/configs/prod/history')).body[0].id}`);
    await expect.poll(() => servedSerial('EXTERNAL'), { timeout: 10_000 }).toBe(serialOf(second));

    const file = writeKeyStore('second.p12', second, 'second-password');
    const locked = await attempt(weir, `${BROKER} --alter --add-config ${STORE}.location=${file}`);
    expect(locked.stderr).toContain('error 40002');
    await alter(
      `${STORE}.type=PKCS12,${STORE}.location=${file},${STORE}.password=second-password,listener.name.internal.ssl.key.password=second-password`,
    );
    await expect.poll(() => servedSerial('INTERNAL'), { timeout: 10_000 }).toBe(serialOf(second));
    // The same location again, without the password, makes the broker read the file anew.
    await alter(`${STORE}.location=${writeKeyStore('second.p12', third, 'second-password')}`);
    await expect.poll(() => servedSerial('INTERNAL'), { timeout: 10_000 }).toBe(serialOf(third));
  });

  it('keeps trust both ways on the inter-broker listener', async () => {
    const weir = await connectedWeir(broker.properties);
    const other = makeCertificate('another authority');
    const renewed = makeCertificate('broker', authority);
    const trust = (pem: string) => `listener.name.replication.ssl.truststore.certificates=${pem}`;
    const alter = (pairs: string, flags = '') => attempt(weir, `${BROKER} --alter ${flags}--add-config`, pairs);

    for (const pairs of [pemOf('replication', makeCertificate('broker', other)), trust(other.cert)]) {
      expect((await alter(pairs)).stderr).toContain('it is the inter-broker listener');
    }
    expect((await alter(pemOf('replication', makeCertificate('broker', other)), '--force ')).stderr).toContain(
      'error 40002',
    );
    expect((await alter(trust(authority.cert + other.cert))).code).toBe(0);
    expect((await alter(pemOf('replication', renewed))).code).toBe(0);
    await expect.poll(() => servedSerial('REPLICATION'), { timeout: 10_000 }).toBe(serialOf(renewed));
  });

  it('gets stored overrides on first contact, and then shows drift without undoing it', async () => {
    const weir = await startWeir();
    const path = `${V3}/topics/early/configs`;
    await putCluster(weir, 'prod', {});
    await weir.put(`${path}/retention.ms`, { value: '1000' });
    await weir.put(`${path}/min.cleanable.dirty.ratio`, { value: '1' });
    await putCluster(weir, 'prod', { bootstrapServers: broker.address() });
    await weir.settle();
    expect((await weir.get(`${path}/retention.ms`)).body).toMatchObject({
      value: '1000',
      source: 'DYNAMIC_TOPIC_CONFIG',
    });

    await kafkaConfigs('--entity-type topics --entity-name early --alter --add-config retention.ms=2000');
    await weir.advance('2m', '1m');
    expect(await pointsOf(weir, 'kafka.cluster:config_drift{cluster=prod}')).toEqual({ 0: 0, 1: 1, 2: 1 });
    expect((await attempt(weir, '--drift')).stdout).toBe(
      'topic early: retention.ms changed: Weir has 1000, the brokers have 2000\n',
    );
  });

  it('ends with what Weir recorded last when writers race', async () => {
    const weir = await connectedWeir();
    const path = `${V3}/topics/shared/configs/retention.ms`;
    const answers = await Promise.all(['1', '2', '3', '4'].map((value) => weir.put(path, { value })));
    expect(answers.map(({ status }) => status)).toEqual([204, 204, 204, 204]);
    const [last] = (await weir.get('/weir/v1/configs/prod/history')).body;
    expect((await weir.get(path)).body.value).toBe(last.edits[0].after);
  });
});
