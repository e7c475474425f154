import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runLocal } from '../../local/command.ts';
import { record, register } from '../support/schemas.ts';
import { scratchFolder, START_TIME, startWeir } from '../support/weir.ts';

const DAY = 86_400_000;

describe('the clock', () => {
  it('stays frozen, moves when told, and stamps what is stored', async () => {
    const weir = await startWeir();

    expect(await weir.advance('0s')).toBe(START_TIME);
    expect(await weir.advance('36h')).toBe(START_TIME + 1.5 * DAY);
    await register(weir, 'a', record('A'));
    expect((await weir.get('/subjects/a/versions/1')).body.ts).toBe(START_TIME + 1.5 * DAY);
  });

  it('is not rewound by a restart, frozen or running', async () => {
    let weir = await startWeir();
    const later = await weir.advance('36500d');

    weir = await weir.restart();
    expect(await weir.settle()).toBe(later);
    weir = await weir.restart({ frozenAt: undefined });
    const running = await weir.advance('1d');
    expect(running).toBeGreaterThanOrEqual(later + DAY);
    weir = await weir.restart({ frozenAt: START_TIME });
    expect(await weir.settle()).toBeGreaterThanOrEqual(running);
  });

  it('fires a due schedule once in all, or once for each step', async () => {
    const weir = await startWeir();
    const ticks = async () => (await weir.get('/_local/calls?function=delete-finisher')).body['dynamodb:Query'];
    const atStart = await ticks();

    await weir.advance('59s');
    expect(await ticks()).toBe(atStart);
    await weir.advance('1h');
    expect(await ticks()).toBe(atStart + 1);
    await weir.advance('5m', '2m');
    expect(await ticks()).toBe(atStart + 4);
  });

  it.each([
    {},
    { advance: '-1d' },
    { advance: '1w' },
    { advance: 5 },
    { advance: '1d', step: '0s' },
    { advance: '30d', step: '1s' },
    { advance: '99999999d' },
  ])('does not move for %j', async (body) => {
    const weir = await startWeir();
    expect((await weir.post('/_local/clock', body)).status).toBe(400);
    expect(await weir.settle()).toBe(START_TIME);
  });
});

describe('the gateway', () => {
  it('keeps web pages out unless keys are on, and out of the local routes always', async () => {
    const [open, keyed] = [await startWeir(), await startWeir({ auth: true })];
    const statusOf = async (weir, path, headers) => (await weir.send({ method: 'GET', path, headers })).status;

    for (const headers of [
      { host: 'evil.example' },
      { host: '127.0.0.1.evil.example' },
      { origin: 'https://evil.example' },
      { origin: 'null' },
      { origin: 'http://localhost:1' },
    ]) {
      expect(await statusOf(open, '/subjects', headers)).toBe(403);
      expect(await statusOf(keyed, '/subjects', headers)).toBe(200);
      expect(await statusOf(keyed, '/_local/mail', headers)).toBe(403);
    }
    expect(
      await statusOf(open, '/subjects', { origin: open.url, host: open.url.replace('http://127.0.0.1', 'localhost') }),
    ).toBe(200);
  });

  it("has API Gateway's and Lambda's limits", async () => {
    const weir = await startWeir();
    const post = async (rawBody: string) =>
      (await weir.send({ method: 'POST', path: '/subjects/a/versions', rawBody })).status;

    expect(await post('x'.repeat(11 * 2 ** 20))).toBe(413);
    expect(await post('"'.repeat(4 * 2 ** 20))).toBe(413);
    expect(await post('x'.repeat(5 * 2 ** 20))).toBe(400);
    expect((await weir.get(`/subjects/${'x'.repeat(1600)}/versions`)).status).toBe(414);
    expect((await weir.send({ method: 'GET', path: '/', headers: { padding: 'x'.repeat(11_000) } })).status).toBe(431);
  });

  it("has API Gateway's habits", async () => {
    const weir = await startWeir({ auth: true });
    await register(weir, 'a', record('A'));

    expect((await weir.anonymous.get('/subjects')).headers).toHaveProperty('x-amzn-remapped-www-authenticate');
    expect((await weir.get('//subjects?x=1;subjectPrefix=b')).body).toEqual([]);
    const overridden = await weir.send({
      method: 'POST',
      path: '/subjects/a',
      headers: { 'X-HTTP-Method-Override': 'DELETE' },
    });
    expect(overridden.body).toEqual([1]);
  });
});

describe('a handler', () => {
  const version2 = (domainName: string) => ({
    version: '2.0',
    rawPath: '/subjects/a%2Fb/versions',
    rawQueryString: 'normalize=true',
    headers: {},
    body: btoa(JSON.stringify({ schema: '"int"' })),
    isBase64Encoded: true,
    requestContext: { domainName, requestId: 'r1', http: { method: 'POST', sourceIp: '127.0.0.1' } },
  });

  it("takes a function URL's event and refuses an HTTP API's", async () => {
    const weir = await startWeir();

    const refused = await weir.local.invoke('registry', version2('a.execute-api.us-east-1.amazonaws.com'));
    expect(refused).toMatchObject({ statusCode: 500, body: expect.stringContaining('Use a REST API') });
    expect((await weir.get('/subjects')).body).toEqual([]);
    await weir.local.invoke('registry', version2('a.lambda-url.us-east-1.on.aws'));
    expect((await weir.get('/subjects')).body).toEqual(['a/b']);
  });

  it('logs each request as JSON under its ID, without the query', async () => {
    const weir = await startWeir();

    const { headers } = await weir.send({
      method: 'GET',
      path: '/subjects?token=hush',
      headers: { 'X-Request-ID': 'trace-1' },
    });

    expect(headers['x-request-id']).toBe('trace-1');
    expect(weir.logs.at(-1)).toMatchObject({
      requestId: 'trace-1',
      function: 'registry',
      path: '/subjects',
      status: 200,
    });
    expect(JSON.stringify(weir.logs)).not.toContain('hush');
  });
});

describe('grants', () => {
  it.each([
    ['another table', { operation: 'Query', input: { TableName: 'weir-alerts' } }, 'dynamodb:Query on weir-alerts'],
    ['another action', { operation: 'Scan', input: { TableName: 'weir-schemas' } }, 'dynamodb:Scan on weir-schemas'],
    [
      'one part of a transaction',
      { operation: 'TransactWriteItems', input: { TransactItems: [{ Put: { TableName: 'weir-keys' } }] } },
      'dynamodb:PutItem on weir-keys',
    ],
    [
      'another service',
      { service: 'secretsmanager', operation: 'GetSecretValue', input: { SecretId: 'weir/link_secret' } },
      'secretsmanager:GetSecretValue',
    ],
  ] as const)('refuse a call to %s', async (_what, stray, permission) => {
    const weir = await startWeir();
    weir.intercept((call, next, name) => next(name === 'registry' ? { ...call, ...stray } : call));

    expect((await weir.get('/subjects')).status).toBe(500);
    expect(JSON.stringify(weir.logs)).toContain(`does not grant registry ${permission}`);
  });
});

describe('weir local', () => {
  it.each([
    [['--port', 'http'], '--port must be'],
    [['--clock', '2027-02-30T00:00:00Z'], '--clock must be'],
    [['--clock', 'tomorrow'], '--clock must be'],
    [['--set', 'mode.mutability'], 'NAME=VALUE'],
    [['--set', 'mode.mutabilty=false'], 'There is no setting'],
    [['--set', 'mode.mutability=no'], 'true or false'],
    [['--dynamodb-endpoint', 'localhost:8000'], 'must be a URL'],
  ])('refuses %j', async (args, message) => {
    await expect(runLocal(args)).rejects.toThrow(message);
  });

  it('says so when the port or the folder is taken, or the folder is from a later release', async () => {
    const weir = await startWeir();
    const future = scratchFolder();
    writeFileSync(join(future, 'format.json'), '{"version":99}');

    await expect(runLocal(['--port', new URL(weir.url).port, '--data', scratchFolder()])).rejects.toThrow('is in use');
    await expect(runLocal(['--port', '0', '--data', weir.options.dataFolder])).rejects.toThrow(/another|in use/i);
    await expect(runLocal(['--port', '0', '--data', future])).rejects.toThrow('newer Weir');
  });
});
