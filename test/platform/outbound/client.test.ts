import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import {
  findTlsProblem,
  OutboundClient,
  type OutboundRequest,
  retryAfterMs,
} from '../../../functions/platform/outbound/index.ts';
import { CERTIFICATES } from '../../support/certificates.ts';
import { serve } from '../../support/server.ts';

const policy = { loopback: true, private: false };
const client = new OutboundClient(async () => ['127.0.0.1']);
const get = (url: string, more: Partial<OutboundRequest> = {}) => client.send({ method: 'GET', url, policy, ...more });

describe('the outbound client', () => {
  it('sends a body and gives any status back', async () => {
    const { port } = await serve((request, response) => request.pipe(response.writeHead(418)));
    expect(await get(`http://echo.test:${port}`, { method: 'POST', body: 'é' })).toMatchObject({
      status: 418,
      body: 'é',
    });
  });

  it('does not reuse a connection under a policy that would not have opened it', async () => {
    let requests = 0;
    const { port, url } = await serve((_request, response) => response.end(`${(requests += 1)}`));
    await get(`http://kept.test:${port}`);
    for (const target of [`http://kept.test:${port}`, url]) {
      const strict = { policy: { ...policy, loopback: false } };
      await expect(get(target, strict)).rejects.toMatchObject({ failure: 'address', retryable: false });
    }
    expect(requests).toBe(1);
  });

  it('opens a new connection when a kept one turns out to be closed', async () => {
    const used = new WeakSet();
    const { url } = await serve(({ socket }, response) => {
      if (used.has(socket)) socket.destroy();
      else response.end('new');
      used.add(socket);
    });
    await get(url);
    expect((await get(url)).body).toBe('new');
  });

  it('follows no redirect', async () => {
    const paths: unknown[] = [];
    const { url } = await serve((request, response) => {
      paths.push(request.url);
      response.writeHead(307, { location: '/elsewhere' }).end();
    });
    await expect(get(url)).rejects.toMatchObject({ failure: 'redirect', retryable: false });
    expect(paths).toEqual(['/']);
  });

  it('caps the reply', async () => {
    const { url } = await serve((_request, response) => response.end('x'.repeat(100)));
    expect((await get(url, { maxReplyBytes: 100 })).body).toHaveLength(100);
    await expect(get(url, { maxReplyBytes: 99 })).rejects.toMatchObject({ failure: 'too-large' });
  });

  it('times out on a reply that never starts or never ends, and on a signal', async () => {
    const { url } = await serve((request, response) => request.url === '/partly' && response.write('x'));
    const calls = [
      get(url, { timeoutMs: 50 }),
      get(`${url}/partly`, { timeoutMs: 50 }),
      get(url, { signal: AbortSignal.abort() }),
    ];
    await Promise.all(calls.map((call) => expect(call).rejects.toMatchObject({ failure: 'timeout', retryable: true })));
  });

  it("keeps a URL's and a header's secrets out of its errors", async () => {
    const { port } = await serve(({ socket }) => socket.destroy());
    const url = `http://user:SECRET@127.0.0.1:${port}/SECRET?token=SECRET`;
    const calls = [get(url), get(url, { headers: { authorization: 'SECRET\n' } })];
    const errors = await Promise.all(calls.map((call) => call.catch((error) => error)));
    expect(errors).toMatchObject([
      { failure: 'network', retryable: true },
      { failure: 'request', retryable: false },
    ]);
    expect(inspect(errors)).not.toContain('SECRET');
  });

  it('reads Retry-After as seconds or a date', () => {
    const texts = ['2', 'Thu, 01 Jan 1970 00:00:05 GMT', 'soon', undefined];
    expect(texts.map((text) => retryAfterMs({ headers: { 'retry-after': text } }, 1000))).toEqual([
      2000,
      4000,
      undefined,
      undefined,
    ]);
  });
});

describe('TLS', () => {
  const { ca, server, client: identity } = CERTIFICATES;

  it('trusts a private authority and presents a client certificate, each only when given', async () => {
    const { url } = await serve((_request, response) => response.end('in'), { ...server, ca, requestCert: true });
    expect((await get(url, { tls: { ca, ...identity } })).body).toBe('in');
    await expect(get(url, { tls: identity })).rejects.toMatchObject({ failure: 'tls', retryable: false });
    await expect(get(url, { tls: { ca } })).rejects.toMatchObject({ name: 'OutboundError' });
  });

  it('checks the host name', async () => {
    const { port } = await serve((_request, response) => response.end(), server);
    await expect(get(`https://other.test:${port}`, { tls: { ca } })).rejects.toThrow('ERR_TLS_CERT_ALTNAME_INVALID');
  });

  it('says what is wrong with PEM values', () => {
    expect(findTlsProblem({ ca, ...identity })).toBeUndefined();
    expect(findTlsProblem({ ca: '/etc/ca.pem' })).toContain('not in PEM form');
    expect(findTlsProblem({ cert: identity.cert })).toContain('together');
    expect(findTlsProblem({ cert: identity.cert, key: 'key' })).toContain('not in PEM form');
    expect(findTlsProblem({ cert: identity.cert, key: server.key })).toContain('does not fit');
  });
});
