import { describe, expect, it } from 'vitest';
import { Session } from '../../functions/kafka/client/session.ts';
import { CERTIFICATES } from '../support/certificates.ts';
import { serve } from '../support/server.ts';
import { startWeir } from '../support/weir.ts';
import { fakeBroker, listen } from './fake-broker.ts';
import { putCluster, tryCluster } from './support.ts';

const causesIn = (report: { problems: { cause: string }[] }) => report.problems.map(({ cause }) => cause);

describe('the connection test', () => {
  it('tells a closed port, another protocol and garbage apart from a broker', async () => {
    const weir = await startWeir();
    const [closed, broker, web] = [await listen(() => {}), await fakeBroker(), await serve(() => {})];
    const garbage = await listen((socket) => socket.on('data', () => socket.write(Buffer.from([0, 0, 0, 1, 7]))));
    closed.stop();
    const causesAt = async (...bootstrapServers: string[]) => causesIn(await tryCluster(weir, { bootstrapServers }));

    expect(await causesAt(closed.address)).toEqual(['port']);
    expect(await causesAt(`127.0.0.1:${web.port}`)).toEqual(['protocol']);
    expect(await causesAt(garbage.address)).toEqual(['protocol']);
    expect(await causesAt(closed.address, garbage.address)).toEqual(['protocol']);
    expect(await causesAt(closed.address, broker.address)).toEqual([]);
    await expect.poll(() => broker.sockets.size).toBe(0);
  });

  it('says which side of TLS is at fault', async () => {
    const { ca, server, client } = CERTIFICATES;
    const [weir, broker] = await Promise.all([startWeir(), fakeBroker({}, { ...server, ca, requestCert: true })]);
    const causesWith = async (tls: unknown) =>
      causesIn(await tryCluster(weir, { bootstrapServers: broker.address, tls }));

    expect(await causesWith(true)).toEqual(['tls-trust']);
    expect(await causesWith({ ca })).toEqual(['client-certificate']);
    expect(await causesWith({ ca, certificate: client.cert, key: client.key })).toEqual([]);
    expect(await causesWith({ ca, certificate: server.cert, key: '[hidden]' })).toEqual(['client-certificate']);
  });

  it("logs in to MSK with a token signed by the function's own identity", async () => {
    const [weir, broker] = await Promise.all([startWeir(), fakeBroker({}, CERTIFICATES.server)]);
    const sasl = { mechanism: 'AWS_MSK_IAM', region: 'eu-west-1' };
    expect((await putCluster(weir, 'msk', { sasl })).tls).toEqual({});
    const report = await tryCluster(weir, { bootstrapServers: broker.address, tls: { ca: CERTIFICATES.ca }, sasl });
    expect(report).toMatchObject({ ok: true, kafkaClusterId: 'fake-cluster', brokers: [{ id: 1 }] });

    const token = /auth=Bearer ([\w-]+)/.exec(broker.cluster.logins[0]!)![1]!;
    const signed = new URL(Buffer.from(token, 'base64url').toString());
    expect(Object.fromEntries(signed.searchParams)).toMatchObject({
      Action: 'kafka-cluster:Connect',
      'X-Amz-Credential': expect.stringMatching(/^local\/\d+\/eu-west-1\/kafka-cluster\//),
      'X-Amz-Signature': expect.stringMatching(/^[\da-f]{64}$/),
    });
  });
});

describe('a session', () => {
  const contact = (host: string, port: number, loopback: boolean, resolve: () => Promise<string[]>, tls?: object) =>
    new Session({
      bootstrapServers: [{ host, port }],
      security: { tls },
      policy: { loopback, private: true },
      deadline: new AbortController().signal,
      resolve,
    }).brokers();

  it('names a host that DNS lacks', async () => {
    const notFound = () => Promise.reject(Object.assign(new Error('no'), { code: 'ENOTFOUND' }));
    await expect(contact('kafka.invalid', 9092, true, notFound)).rejects.toMatchObject({ obstacle: 'name' });
  });

  it('dials only an address that the policy allows, and checks the certificate against the name', async () => {
    const broker = await fakeBroker({}, CERTIFICATES.server);
    const dial = (host: string, loopback: boolean) =>
      contact(host, broker.port, loopback, async () => ['127.0.0.1'], { ca: CERTIFICATES.ca });

    await expect(dial('localhost', false)).rejects.toMatchObject({ obstacle: 'address' });
    await expect(dial('kafka.invalid', true)).rejects.toThrow('another host name');
    expect(await dial('localhost', true)).toHaveLength(1);
  });
});

describe('a change of configuration', () => {
  async function alter(onAlter: { code: number; message: string } | 'hang-up', validateOnly = false, id = 1) {
    const [weir, broker] = await Promise.all([startWeir(), fakeBroker({ onAlter })]);
    await putCluster(weir, 'prod', { bootstrapServers: broker.address });
    const changes = [
      { name: 'listener.name.a.plain.sasl.jaas.config', value: 'Module required password="hunter-1";' },
      { name: 'ssl.key.password', value: 'hunter-2' },
    ];
    const resource = { type: 'broker', id };
    const request = { operation: 'alterConfigs', clusterId: 'prod', resource, changes, validateOnly };
    const reply = await weir.local.invoke('kafka-worker', request);
    expect(JSON.stringify(weir.logs)).not.toContain('hunter');
    return reply;
  }

  it("passes a refusal on in the broker's words, less the passwords", async () => {
    expect(await alter({ code: 40, message: 'Not hunter-1, nor hunter-2.' })).toEqual({
      kind: 'refused',
      reason: 'INVALID_CONFIG',
      message: 'Not [hidden], nor [hidden].',
    });
    expect(await alter('hang-up', false, 7)).toMatchObject({ kind: 'refused', reason: 'UNKNOWN_BROKER' });
  });

  it('does not take silence for a refusal', async () => {
    expect(await alter('hang-up')).toMatchObject({ kind: 'unreachable', mayHaveApplied: true });
    expect(await alter('hang-up', true)).toMatchObject({ kind: 'unreachable', mayHaveApplied: false });
    expect(await alter({ code: 7, message: 'Timed out' })).toMatchObject({ kind: 'unreachable', mayHaveApplied: true });
  });
});
