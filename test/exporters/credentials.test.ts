import { describe, expect, it } from 'vitest';
import { CERTIFICATES } from '../support/certificates.ts';
import { serve } from '../support/server.ts';
import { ADMIN_KEY, startWeir } from '../support/weir.ts';
import { add, command, createExporter, expectMirrored, proxyTo, settledStatus, succeed } from './support.ts';

const KEY = `${ADMIN_KEY.id}:${ADMIN_KEY.secret}`;
const USER_INFO = 'basic.auth.user.info';

async function startGuardedPair() {
  const [source, destination] = [await startWeir(), await startWeir({ auth: true })];
  await add(source, 'orders');
  return { source, destination };
}

describe('credentials', () => {
  it('are hidden, never stored or logged in the clear, and kept when sent back as shown', async () => {
    const { source, destination } = await startGuardedPair();
    const written: unknown[] = [];
    source.intercept((call, next) => {
      written.push(call.input);
      return next(call);
    });
    const config = {
      'basic.auth.credentials.source': 'USER_INFO',
      [USER_INFO]: KEY,
      'sasl.jaas.config': ADMIN_KEY.secret,
      retries: 3,
    };
    await createExporter(source, destination.url, { config });
    const shown = await succeed(source.get('/exporters/link'));
    expect(shown.config).toEqual({
      ...config,
      'schema.registry.url': destination.url,
      [USER_INFO]: '[hidden]',
      'sasl.jaas.config': '[hidden]',
      retries: '3',
    });

    await command(source, 'pause');
    await succeed(source.put('/exporters/link', shown));
    await succeed(source.put('/exporters/link/config', { retries: null }));
    expect((await source.get('/exporters/link/config')).body).toEqual({ ...shown.config, retries: undefined });
    await add(source, 'orders', 'a');
    await command(source, 'resume');
    await expectMirrored(source, destination);
    expect(JSON.stringify([written, source.logs])).not.toContain(ADMIN_KEY.secret);

    await command(source, 'pause');
    await succeed(source.delete('/exporters/link'));
    expect((await source.get('/weir/v1/encryption')).body).toMatchObject({ current: 0 });
  });

  it('that are wrong pause the exporter until others, of either scheme, replace them', async () => {
    const { source, destination } = await startGuardedPair();
    await createExporter(source, destination.url, { config: { [USER_INFO]: 'root:wrong' } });
    expect(await settledStatus(source)).toMatchObject({
      state: 'PAUSED',
      trace: expect.stringMatching(/401.*credentials/),
    });

    await succeed(source.put('/exporters/link/config', { 'bearer.auth.token': KEY }));
    await command(source, 'resume');
    await expectMirrored(source, destination);
  });

  it('stay out of the trace when the destination repeats them', async () => {
    const source = await startWeir();
    const { url } = await serve(({ headers }, response) => {
      const message = `Not with ${headers.authorization} or ${ADMIN_KEY.secret}`;
      response.writeHead(403).end(JSON.stringify({ error_code: 40301, message }));
    });
    await add(source, 'orders');
    await createExporter(source, url, { config: { [USER_INFO]: KEY } });
    expect((await settledStatus(source)).trace).toContain('Not with Basic [hidden] or [hidden]');
  });

  it('may be in the URL', async () => {
    const { source, destination } = await startGuardedPair();
    await createExporter(source, destination.url.replace('//', `//${KEY}@`));
    const config = await succeed(source.get('/exporters/link/config'));
    expect(config).toEqual({ 'schema.registry.url': destination.url.replace('//', '//[hidden]@') });
    await command(source, 'pause');
    await succeed(source.put('/exporters/link/config', config));
    await command(source, 'reset', 'resume');
    await expectMirrored(source, destination);
  });

  it('may be a private authority and a client certificate, also with their lines joined', async () => {
    const { ca, server, client } = CERTIFICATES;
    const [source, destination] = [await startWeir(), await startWeir()];
    const proxy = await proxyTo(destination, { ...server, ca, requestCert: true });
    await add(source, 'orders');
    await createExporter(source, proxy.url);
    expect(await settledStatus(source)).toMatchObject({ state: 'PAUSED', trace: expect.stringContaining('TLS') });

    await succeed(
      source.put('/exporters/link/config', {
        'schema.registry.ssl.truststore.certificates': ca.replaceAll('\n', ' '),
        'ssl.keystore.certificate.chain': client.cert,
        'ssl.keystore.key': client.key.replaceAll('\n', ''),
      }),
    );
    expect((await source.get('/exporters/link')).text).not.toContain('BEGIN');
    await command(source, 'resume');
    await expectMirrored(source, destination);
  });
});
