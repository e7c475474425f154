import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { connectToDynamo, ensureTables } from '../../../local/dynamodb/index.ts';
import { definition, key, start, TableName } from './support.ts';

async function connectTo(listener, timeoutMs?) {
  const server = createServer(listener).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const remote = connectToDynamo(`http://127.0.0.1:${server.address().port}`, timeoutMs);
  onTestFinished(async () => {
    await remote.close();
    server.close();
  });
  return remote;
}

describe('connectToDynamo', () => {
  it('forwards calls and errors over one connection, with a signature-shaped header', async () => {
    const { dynamo } = await start({ tables: [] });
    const sockets = new Set();
    const authorizations = new Set();
    const remote = await connectTo(async (request, response) => {
      sockets.add(request.socket);
      authorizations.add(request.headers.authorization);
      const { status, body } = await dynamo.call(request.headers['x-amz-target'].split('.')[1], await json(request));
      response.writeHead(status).end(JSON.stringify(body));
    });

    await ensureTables(remote, [{ definition }]);
    const Key = key('é😀');
    await remote.call('PutItem', { TableName, Item: Key });
    expect(await remote.call('GetItem', { TableName, Key })).toEqual({ status: 200, body: { Item: Key } });
    expect(await remote.call('Scan', { TableName: 'none' })).toEqual(await dynamo.call('Scan', { TableName: 'none' }));
    expect(sockets.size).toBe(1);
    expect([...authorizations]).toEqual([expect.stringMatching(/^AWS4-HMAC-SHA256 Credential=weir\/.*Signature=0+$/)]);
  });

  it.each([
    [/no answer within 50 ms/, () => {}, 50],
    [/no answer within 50 ms/, (_request, response) => response.write('{'), 50],
    [/socket hang up|ECONNRESET/, (request) => request.socket.destroy(), undefined],
    [/HTTP 502 with a body that is not JSON/, (_request, response) => response.writeHead(502).end('<html>'), undefined],
  ])('answers 500 with %s', async (cause, listener, timeoutMs) => {
    const remote = await connectTo(listener, timeoutMs);
    const body = { __type: expect.stringMatching(/#InternalServerError$/), message: expect.stringMatching(cause) };
    expect(await remote.call('ListTables', {})).toEqual({ status: 500, body });
  });

  it.each(['localhost:8000', 'not a url'])('refuses %s', (url) => {
    expect(() => connectToDynamo(url)).toThrow(/http:\/\/ or https:\/\//);
  });
});
