import { createPrivateKey } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { CERTIFICATES } from '../support/certificates.ts';
import { OTHER } from './other-authority.ts';
import { alter, BROKER, set, SimulatedBrokers, startWithCluster } from './support.ts';

const { ca, server, client } = CERTIFICATES;
const foreign = { key: OTHER.key, cert: `${OTHER.cert}\n${OTHER.intermediate}` };

const on = (listener: string, values: Record<string, string>) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [`listener.name.${listener}.ssl.${name}`, value]));
const keyStore = ({ key, cert }) => ({ 'keystore.key': key, 'keystore.certificate.chain': cert });
const trustStore = (...certificates: string[]) => ({ 'truststore.certificates': certificates.join('\n') });
const refusal = async (...args: Parameters<typeof alter>) => (await alter(...args)).body?.message;

describe('PEM stores', () => {
  it('need a key that can be read and fits the certificate, whether given now or before', async () => {
    const weir = await startWithCluster();
    const key = createPrivateKey(server.key);
    const encrypted = key
      .export({ type: 'pkcs8', format: 'pem', cipher: 'aes-256-cbc', passphrase: 'right' })
      .toString();
    await set(weir, BROKER, on('a', keyStore({ key: server.key, cert: server.cert.replaceAll('\n', ' ') })));

    for (const [values, expected] of [
      [keyStore({ key: client.key, cert: server.cert }), 'does not fit'],
      [{ 'keystore.certificate.chain': client.cert }, 'does not fit'],
      [{ 'keystore.key': client.key }, 'does not fit'],
      [{ 'keystore.key': key.export({ type: 'sec1', format: 'pem' }).toString() }, 'PKCS #8'],
      [{ 'keystore.key': encrypted, 'key.password': 'wrong' }, 'does not decrypt'],
      [{ 'keystore.key': encrypted }, 'does not decrypt'],
      [{ 'keystore.certificate.chain': server.cert.replace('MIIB', 'AAAA') }, 'certificates in PEM'],
      [trustStore('not a certificate'), 'certificates in PEM'],
    ] as const) {
      expect(await refusal(weir, BROKER, on('a', values))).toContain(expected);
    }
    await set(weir, BROKER, on('a', { 'keystore.key': encrypted, 'key.password': 'right' }));
    expect(await refusal(weir, BROKER, on('a', { 'key.password': 'wrong' }))).toContain('does not decrypt');
    await set(weir, BROKER, on('a', { ...keyStore(foreign), ...trustStore(ca) }));
  });

  it('keep trust both ways on the inter-broker listener, through a change of authority', async () => {
    const weir = await startWithCluster({
      'inter.broker.listener.name': 'INTERNAL',
      'ssl.truststore.certificates': ca,
      ...on('internal', keyStore(server)),
    });
    const change = (values) => refusal(weir, BROKER, on('internal', values));

    expect(await change(keyStore(foreign))).toContain('present trust store does not trust the new');
    expect(await change(trustStore(OTHER.root))).toContain('new trust store does not trust its present');
    expect(await change({ ...keyStore(foreign), ...trustStore(ca, OTHER.root) })).toContain('present trust store');
    expect(await change(keyStore(client))).toBeUndefined();
    expect(await change(trustStore(ca, OTHER.root))).toBeUndefined();
    expect(await change(keyStore({ ...foreign, cert: OTHER.cert }))).toContain('does not trust the new');
    expect(await change(keyStore(foreign))).toBeUndefined();
    expect(await change(trustStore(OTHER.root))).toBeUndefined();
    expect((await weir.delete(`${BROKER}/listener.name.internal.ssl.truststore.certificates`)).status).toBe(400);
  });

  it('need the key beside the certificate when only the broker has it', async () => {
    const weir = await startWithCluster();
    await SimulatedBrokers.connect(weir, ({ overrides }) =>
      overrides.set('0', new Map(Object.entries({ listeners: 'A://:1', ...on('a', keyStore(server)) }))),
    );
    const renewal = on('a', { 'keystore.certificate.chain': client.cert });
    expect(await refusal(weir, BROKER, renewal)).toContain('together');
    expect(await refusal(weir, BROKER, on('b', keyStore(client)))).toContain('no listener of this broker, which has a');
    await set(weir, BROKER, renewal, { force: true });
  });
});
