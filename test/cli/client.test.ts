import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { describe, expect, it, onTestFinished } from 'vitest';
import { connect, ignoreNotFound, path, RegistryClient, UnreachableError } from '../../cli/client.ts';

type Reply = (response: ServerResponse) => void;

const answer =
  (status: number, body: string, headers = {}): Reply =>
  (response) =>
    response.writeHead(status, headers).end(body);
const hangUp: Reply = (response) => response.destroy();
const basic = (key: string) => `Basic ${Buffer.from(key).toString('base64')}`;

/** Gives the replies in turn, and then the last one for ever. */
async function serve(...replies: Reply[]) {
  const requests: IncomingMessage[] = [];
  const server = createServer((request, response) =>
    (replies[requests.push(request) - 1] ?? replies.at(-1))!(response),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { url, requests, client: new RegistryClient({ url, key: 'id:secret', backoffMs: 1 }) };
}

describe('the registry client', () => {
  it('keeps the prefix, and encodes each name as one segment', async () => {
    const { url, requests } = await serve(answer(200, '[1]'));
    const client = connect({ url: `${url}/prod/` }, {});

    expect(await client.get(path`/subjects/${'a/b c%'}/versions`, { limit: 0, deleted: undefined })).toEqual([1]);
    expect(requests[0]!.url).toBe('/prod/subjects/a%2Fb%20c%25/versions?limit=0');
  });

  it('prefers credentials from flags, then from the URL, then from the environment', async () => {
    const { url, requests } = await serve(answer(204, ''));
    const env = { WEIR_URL: url, WEIR_KEY: 'env:secret\n' };
    const withUser = url.replace('//', '//url:p%40ss@');

    for (const flags of [{ url: withUser, key: 'flag:a:b' }, { token: 'jwt' }, { url: withUser }, {}]) {
      await connect(flags, env).get('/');
    }

    const sent = requests.map(({ headers }) => headers.authorization);
    expect(sent).toEqual([basic('flag:a:b'), 'Bearer jwt', basic('url:p@ss'), basic('env:secret')]);
    expect(connect({ url: withUser }, env).url).toBe(url);
  });

  it.each([
    { url: 'http://id:hunter2/x@host' },
    { url: 'id:hunter2@host' },
    { key: 'hunter2' },
    { token: 'hunter2\nx' },
  ])('refuses %j without quoting it', (flags) => {
    expect(() => connect(flags, {})).toThrow(/^(?!.*hunter2)/s);
  });

  it('retries throttling, server errors and broken connections', async () => {
    const { client } = await serve(answer(429, ''), answer(503, ''), hangUp, answer(200, '{"id":1}'));
    expect(await client.post('/', {})).toEqual({ id: 1 });
  });

  it('gives up after five attempts, or after one when told to', async () => {
    const { client, requests } = await serve(answer(502, '<h1>Bad\n gateway</h1>'));

    await expect(client.get('/')).rejects.toMatchObject({ status: 502, reason: '<h1>Bad gateway</h1>' });
    expect(requests).toHaveLength(5);
    await expect(client.request('DELETE', '/', { retry: false })).rejects.toMatchObject({ status: 502 });
    expect(requests).toHaveLength(6);
  });

  it('stops waiting for a server that never answers', async () => {
    const { url } = await serve(() => undefined);
    const failure = new RegistryClient({ url, timeoutMs: 20, backoffMs: 1 }).get('/');

    await expect(failure).rejects.toThrow(new UnreachableError(`cannot reach ${url}: no answer in 0.02 s.`));
  });

  it('reports a refusal at once, with its codes', async () => {
    const { client, requests } = await serve(answer(409, '{"error_code":40901,"message":"No."}'));

    await expect(client.get('/')).rejects.toMatchObject({ status: 409, errorCode: 40901, reason: 'No.' });
    expect(requests).toHaveLength(1);
  });

  it('follows no redirect', async () => {
    const elsewhere = await serve(answer(200, '[]'));
    const { client } = await serve(answer(307, '', { location: elsewhere.url }));

    await expect(client.get('/')).rejects.toMatchObject({ status: 307 });
    expect(elsewhere.requests).toEqual([]);
  });

  it("takes neither a web page nor a proxy's 404 for the registry's answer", async () => {
    const { client } = await serve(answer(200, '<html>'), answer(404, '{}'), answer(404, '{"error_code":40401}'));

    await expect(client.get('/')).rejects.toThrow('not JSON');
    await expect(client.get('/').catch(ignoreNotFound)).rejects.toMatchObject({ status: 404 });
    expect(await client.get('/').catch(ignoreNotFound)).toBeUndefined();
  });
});
