import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { Connection, metadataV9 } from '@platformatic/kafka';
import type { Identity } from './certificates.ts';

export { type Identity, makeCertificate } from './certificates.ts';

const LIBS = fileURLToPath(new URL('../../../.cache/interop/kafka/libs', import.meta.url));
const JAVA = ['-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-Xmx512m', '-cp', join(LIBS, '*')];
const MODULES = 'org.apache.kafka.common.security';

/** Give this to the hook that starts a broker. */
export const START_TIMEOUT_MS = 120_000;
export const BROKER_ID = 1;

export interface Listener {
  /** Makes it a TLS listener, with PEM stores under its own `listener.name.` prefix. */
  identity?: Identity;
  /** The authorities, in PEM, that it trusts. */
  trusts?: string;
  needsClientCertificate?: boolean;
  /** Makes it a SASL listener. OAUTHBEARER takes unsigned tokens. */
  mechanisms?: ('PLAIN' | 'SCRAM-SHA-256' | 'SCRAM-SHA-512' | 'OAUTHBEARER')[];
}

export interface BrokerOptions {
  /** These beat the harness's own. */
  properties?: Record<string, string>;
  /** By upper-case name. There is always a PLAINTEXT one too, which is the inter-broker listener by default. */
  listeners?: Record<string, Listener>;
  /** Passwords by user, for PLAIN and both kinds of SCRAM. */
  users?: Record<string, string>;
  jmxExporter?: boolean;
}

export type Broker = Awaited<ReturnType<typeof startBroker>>;

/** Runs a main class of Kafka's, and gives what it printed. It throws if the class fails. */
export async function runKafkaTool(mainClass: string, args: string[]) {
  return (await promisify(execFile)('java', [...JAVA, mainClass, ...args], { maxBuffer: 2 ** 24 })).stdout;
}

/** A one-node KRaft cluster on loopback. It takes about ten seconds, so share it, and `destroy` it in `afterAll`. */
export async function startBroker(options: BrokerOptions = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'weir-kafka-'));
  const ports = await freePorts(['PLAINTEXT', 'CONTROLLER', 'jmx', ...Object.keys(options.listeners ?? {})]);
  const address = (listener = 'PLAINTEXT') => `127.0.0.1:${ports[listener]}`;
  const properties = propertiesOf(options, folder, address);
  const file = join(folder, 'server.properties');
  const lines = Object.entries(properties).map(([name, value]) => `${name}=${value.replaceAll('\n', '\\n')}`);
  writeFileSync(file, lines.join('\n'));
  await format(file, options.users ?? {});

  writeFileSync(join(folder, 'jmx.yaml'), '{}');
  const agent = `-javaagent:${LIBS}/jmx_prometheus_javaagent-1.0.1.jar=${address('jmx')}:${folder}/jmx.yaml`;
  let child: ChildProcess | undefined;
  const kill = () => child?.kill('SIGKILL');
  process.on('exit', kill);

  async function start() {
    child = spawn('java', [...(options.jmxExporter ? [agent] : []), ...JAVA, 'kafka.Kafka', file], { stdio: 'ignore' });
    await untilServing(child, ports.PLAINTEXT!);
  }

  /** As a crash does. `start` brings it back with its data and ports. */
  async function stop() {
    if (child && isRunning(child) && kill()) await once(child, 'exit');
  }

  async function destroy() {
    await stop();
    process.off('exit', kill);
    rmSync(folder, { recursive: true, force: true });
  }

  await start().catch(async (error) => {
    await destroy();
    throw error;
  });
  return {
    id: BROKER_ID,
    /** For files such as key stores. It goes with the broker. */
    folder,
    properties,
    /** A listener's `host:port`. */
    address,
    port: (listener = 'PLAINTEXT') => ports[listener]!,
    metricsUrl: `http://${address('jmx')}/metrics`,
    /** Kafka's own `kafka-configs`, on the PLAINTEXT listener. */
    configCommand: (args: string[]) =>
      runKafkaTool('org.apache.kafka.tools.ConfigCommand', ['--bootstrap-server', address(), ...args]),
    start,
    stop,
    destroy,
  };
}

function propertiesOf(options: BrokerOptions, folder: string, address: (listener: string) => string) {
  const listeners = Object.entries<Listener>({ PLAINTEXT: {}, CONTROLLER: {}, ...options.listeners });
  const properties: Record<string, string> = {
    'process.roles': 'broker,controller',
    'node.id': `${BROKER_ID}`,
    listeners: listeners.map(([name]) => `${name}://${address(name)}`).join(),
    'listener.security.protocol.map': listeners.map(([name, each]) => `${name}:${protocolOf(each)}`).join(),
    'inter.broker.listener.name': 'PLAINTEXT',
    'controller.listener.names': 'CONTROLLER',
    'controller.quorum.voters': `${BROKER_ID}@${address('CONTROLLER')}`,
    'log.dirs': join(folder, 'data'),
    'log.cleaner.dedupe.buffer.size': `${8 * 1024 * 1024}`,
    'offsets.topic.replication.factor': '1',
    'offsets.topic.num.partitions': '1',
    'group.initial.rebalance.delay.ms': '0',
  };
  for (const [name, listener] of listeners) {
    for (const [key, value] of Object.entries(securityOf(listener, options.users ?? {}))) {
      properties[`listener.name.${name.toLowerCase()}.${key}`] = value;
    }
  }
  return { ...properties, ...options.properties };
}

function protocolOf({ identity, mechanisms }: Listener) {
  return `${mechanisms ? 'SASL_' : ''}${identity ? 'SSL' : 'PLAINTEXT'}`;
}

function securityOf({ identity, trusts, needsClientCertificate, mechanisms }: Listener, users: Record<string, string>) {
  const plainUsers = Object.entries(users).map(([name, password]) => `user_${name}="${password}"`);
  const logins = {
    PLAIN: `plain.PlainLoginModule required ${plainUsers.join(' ')};`,
    'SCRAM-SHA-256': 'scram.ScramLoginModule required;',
    'SCRAM-SHA-512': 'scram.ScramLoginModule required;',
    OAUTHBEARER: 'oauthbearer.OAuthBearerLoginModule required unsecuredLoginStringClaim_sub="broker";',
  };
  return {
    ...(identity && {
      'ssl.keystore.type': 'PEM',
      'ssl.keystore.key': identity.key,
      'ssl.keystore.certificate.chain': identity.cert,
    }),
    ...(trusts && { 'ssl.truststore.type': 'PEM', 'ssl.truststore.certificates': trusts }),
    ...(needsClientCertificate && { 'ssl.client.auth': 'required' }),
    ...(mechanisms && { 'sasl.enabled.mechanisms': mechanisms.join() }),
    ...Object.fromEntries(
      (mechanisms ?? []).map((each) => [`${each.toLowerCase()}.sasl.jaas.config`, `${MODULES}.${logins[each]}`]),
    ),
  };
}

async function format(file: string, users: Record<string, string>) {
  const scram = Object.entries(users).flatMap(([name, password]) =>
    ['256', '512'].flatMap((bits) => ['--add-scram', `SCRAM-SHA-${bits}=[name=${name},password=${password}]`]),
  );
  const clusterId = `--cluster-id=${randomBytes(16).toString('base64url')}`;
  await runKafkaTool('kafka.tools.StorageTool', ['format', clusterId, '-c', file, ...scram]);
}

async function freePorts(names: string[]) {
  const servers = names.map(() => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = Object.fromEntries(names.map((name, i) => [name, (servers[i]!.address() as AddressInfo).port]));
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

const isRunning = (child: ChildProcess) => child.exitCode === null && child.signalCode === null;

/** The broker logs nothing, having no logging library, so this asks until it lists itself. */
async function untilServing(child: ChildProcess, port: number) {
  for (const deadline = Date.now() + START_TIMEOUT_MS; isRunning(child) && Date.now() < deadline;) {
    const connection = new Connection('harness', { requestTimeout: 2000 }).on('error', () => undefined);
    const metadata = await connection
      .connect('127.0.0.1', port)
      .then(() => metadataV9.api.async(connection, [], false, false))
      .catch(() => undefined);
    connection.socket.destroy();
    if (metadata?.brokers.length) return;
    await setTimeout(250);
  }
  throw new Error(`The broker did not start (exit code ${child.exitCode}). Check its properties.`);
}
