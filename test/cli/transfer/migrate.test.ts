import { describe, expect, test } from 'vitest';
import { runMigrate } from '../../../cli/transfer/commands/migrate.ts';
import type { Client } from '../../support/http.ts';
import { runCommand } from '../../support/process.ts';
import { record, register, subjectPath } from '../../support/schemas.ts';
import { startWeir } from '../../support/weir.ts';
import {
  audit,
  cutAfter,
  everySchema,
  expectSuccess,
  fill,
  headOf,
  inFrontOf,
  migrate,
  ok,
  pair,
  protocolOnly,
  purge,
  refusal,
  setMode,
  using,
  verify,
} from './support.ts';

const SCOPES = [':.:', ':.__GLOBAL:', ':.eu:', ':.us:', 'money', 'hidden', 'nickname', 'a-order'];

async function stateOf(weir: Client) {
  const settings = SCOPES.flatMap((scope) => ['config', 'mode'].map((it) => `/${it}/${scope}?defaultToGlobal=true`));
  return {
    schemas: await everySchema(weir, { withTimes: false }),
    answers: await Promise.all(['/contexts', ...settings].map((path) => ok(weir, 'GET', path))),
  };
}

describe.each([
  { kind: 'a Weir', hook: undefined, flags: [] },
  { kind: 'another registry', hook: protocolOnly, flags: ['--prune'] },
])('into $kind', ({ hook, flags }) => {
  test('copies everything, only reads the source, and catches up when run again', async () => {
    const [from, to] = await pair();
    await fill(from);
    const [source, destination] = [await inFrontOf(from), await inFrontOf(to, hook)];

    expectSuccess(await migrate(source, destination));
    expect(await stateOf(to)).toEqual(await stateOf(from));
    const head = await headOf(to);
    expect((await migrate(source, destination)).stdout).toContain('Nothing to change.');
    expect(await headOf(to)).toBe(head);

    await ok(from, 'DELETE', '/mode/money');
    await purge(from, '/subjects/a-order');
    await purge(from, '/subjects/money');
    await register(from, 'money', record('Coin'));
    await register(from, 'a-order', ...using('Order', 'Coin', 'money'));
    await register(from, 'retired', '"string"');
    await ok(from, 'DELETE', subjectPath(':.eu:money'));
    await ok(from, 'DELETE', '/contexts/.empty');
    await ok(from, 'PUT', '/config/:.eu:', { defaultMetadata: null });
    await ok(from, 'PUT', '/config/hidden', { alias: null });
    await register(from, 'hidden', '["null","bytes"]');
    await ok(from, 'PUT', '/config/hidden', { alias: 'money' });
    await ok(from, 'DELETE', '/config/nickname');
    await setMode(from, 'twins', 'IMPORT');
    await register(from, 'twins', record('Twin'), { id: 20, version: 2 });
    await register(from, 'twins', record('Twin'), { id: 20, version: 6 });
    await ok(from, 'DELETE', '/subjects/twins/versions/2');
    await setMode(from, ':.us:', 'READWRITE');
    await register(from, ':.us:money', record('Dollar', 'cents'));
    await setMode(from, ':.us:', 'READONLY');

    expectSuccess(await migrate(source, destination, ...flags));
    expect(await stateOf(to)).toEqual(await stateOf(from));
    expect(source.requests.filter(({ method, path }) => method !== 'GET' || path.startsWith('/weir'))).toEqual([]);
    expectSuccess(await audit(to));
  });

  test('leaves it ready for writes, above IDs deleted for good, though the source is frozen', async () => {
    const [from, to] = await pair();
    for (const subject of ['kept', 'gone', ':.eu:kept', ':.eu:gone'])
      await register(from, subject, record(subject.slice(-4)));
    for (const subject of ['gone', ':.eu:gone']) await purge(from, subjectPath(subject));
    await setMode(from, ':.:', 'READONLY');
    await setMode(from, ':.__GLOBAL:', 'READONLY');

    const result = await migrate(from, await inFrontOf(to, hook));

    expectSuccess(result);
    expect(result.stdout).toContain("Note: mode of ':.:': READONLY in the source, none in the destination");
    expectSuccess(await verify(from, to));
    expect(await register(to, 'new', '"int"')).toMatchObject({ id: 3 });
    expect(await register(to, ':.eu:new', '"int"')).toMatchObject({ id: 3 });
    expect(await ok(from, 'GET', '/mode')).toEqual({ mode: 'READONLY' });
  });

  test('ends as it should though every run but the last is interrupted', async () => {
    const [from, to] = await pair();
    await register(from, 'money', record('Money'));
    await register(from, 'a-order', ...using('Order', 'Money', 'money'));
    await register(from, 'gone', '"int"');
    await purge(from, '/subjects/gone');
    for (const subject of ['a-order', 'money']) await ok(from, 'DELETE', `/subjects/${subject}`);
    await ok(from, 'PUT', '/config', { compatibility: 'FULL' });
    const destination = await inFrontOf(to);

    const codes: number[] = [];
    while (codes.at(-1) !== 0 && codes.length < 12) {
      destination.hook = cutAfter(1 + Math.floor(codes.length / 2), hook);
      codes.push((await migrate(from, destination)).code);
    }

    expect(codes.join('')).toMatch(/^222+0$/);
    expect(await stateOf(to)).toEqual(await stateOf(from));
    expect(await register(to, 'new', '"long"')).toMatchObject({ id: 4 });
  });
});

test('a freeze that spares the default context is no difference either', async () => {
  const [from, to] = await pair();
  await setMode(from, ':.:', 'READWRITE');
  await setMode(from, ':.__GLOBAL:', 'READONLY');

  expectSuccess(await migrate(from, to));
  expect(await register(to, ':.eu:new', '"int"')).toMatchObject({ id: 1 });
});

test('a dry run says what it would do, and a clash is refused, both before any write', async () => {
  const [from, to] = await pair();
  for (const type of ['int', 'long', 'float']) await register(from, type, `"${type}"`);
  expect(await migrate(from, to, '--dry-run')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('copy 3 versions'),
  });
  expect(await headOf(to)).toBe(0);

  await register(to, 'own', '"string"');
  await register(to, 'float', '"long"');
  for (const flags of [[], ['--dry-run']]) {
    const { code, stderr } = await migrate(from, to, ...flags);
    expect(code).toBe(2);
    expect(stderr).toContain("ID 1 in context '.' is version 1 of 'int' in the source, but another schema");
    expect(stderr).toContain("version 1 of 'float' has ID 3 in the source, but ID 2 in the destination");
  }
  expect(await headOf(to)).toBe(2);

  expectSuccess(await migrate(from, to, '--prune'));
  expect(await ok(to, 'GET', '/subjects?deleted=true')).toEqual(['float', 'int', 'long']);
});

test("never deletes the destination's own schemas or settings, nor what they refer to", async () => {
  const [from, to] = await pair();
  await register(from, 'money', record('Money'));
  await register(from, 'stays', '"int"');
  expectSuccess(await migrate(from, to));
  await register(to, 'own', ...using('Own', 'Money', 'money'));
  await ok(to, 'PUT', '/config/own', { compatibility: 'NONE' });
  await purge(from, '/subjects/money');
  await register(from, ':.eu:new', '"int"');

  const { code, stdout } = await migrate(from, to);

  expect(code).toBe(1);
  expect(stdout).toContain('only the destination has 2 versions');
  expect(await ok(to, 'GET', '/subjects')).toEqual([':.eu:new', 'money', 'own', 'stays']);
  expect(await ok(to, 'GET', '/config/own')).toEqual({ compatibilityLevel: 'NONE' });
});

test('does not follow a source that has lost everything, or one whose list leaves a subject out', async () => {
  const [from, to] = await pair();
  for (const type of ['int', 'long']) await register(from, type, `"${type}"`);
  const source = await inFrontOf(from);
  expectSuccess(await migrate(source, to));

  source.hook = ({ path }, forward) => (path.startsWith('/subjects?') ? { status: 200, text: '["int"]' } : forward());
  expectSuccess(await migrate(source, to));
  source.hook = (_request, forward) => forward();
  for (const type of ['int', 'long']) await purge(from, `/subjects/${type}`);
  expect((await migrate(source, to)).code).toBe(1);
  expect(await ok(to, 'GET', '/subjects')).toEqual(['int', 'long']);
});

test('is not misled by a namesake in another context that answers for a version just deleted', async () => {
  const [from, to] = await pair();
  await register(from, 'orders', '"int"');
  await register(from, ':.eu:orders', '"long"');
  const source = await inFrontOf(from, async ({ path }, forward) => {
    if (path.startsWith('/subjects/orders/versions/1')) await purge(from, '/subjects/orders');
    return forward();
  });

  expectSuccess(await migrate(source, to));
  expect(await ok(to, 'GET', '/subjects?deleted=true')).toEqual([':.eu:orders']);
});

test('refuses one registry under two URLs, whose freeze it would lift', async () => {
  const weir = await startWeir();
  await register(weir, 'a', '"int"');
  await setMode(weir, ':.:', 'READONLY');

  expect(await migrate(weir, { url: `${weir.url}/` })).toMatchObject({ code: 2 });
  expect((await migrate(weir, await inFrontOf(weir))).stderr).toContain('seem to be one registry');
  expect(await headOf(weir)).toBe(2);
});

test('gives each side its own credentials, and finds a config with no schemas when it is named', async () => {
  const [from, to] = await Promise.all([startWeir({ auth: true }), startWeir({ auth: true })]);
  await register(from, 'a', '"int"');
  await ok(from, 'PUT', '/config/planned', { compatibility: 'FULL' });
  const keyOf = async (weir: typeof from, role: string) => {
    const { key } = await weir.withKey({ role });
    return `${key.id}:${key.secret}`;
  };
  const [reader, writer, admin] = [await keyOf(from, 'reader'), await keyOf(to, 'writer'), await keyOf(to, 'admin')];
  const run = (args: string[], env: Record<string, string>) =>
    runCommand('migrate', runMigrate, ['--from', from.url, '--to', to.url, ...args], { env });

  expect((await run(['--from-key', reader], { WEIR_KEY: admin })).stderr).toContain('An API key is required');
  expect((await run(['--from-key', reader, '--to-key', writer], {})).stderr).toContain('needs the role admin');
  const result = await run(['--to-token', admin, '--also', 'planned'], { WEIR_FROM_KEY: reader });
  expectSuccess(result);
  expect(await ok(to, 'GET', '/config/planned')).toEqual({ compatibilityLevel: 'FULL' });
});

describe('from an old server', () => {
  const SPACED = '{ "type": "record", "name": "A", "fields": [ ] }';
  const VERSIONS = [
    { subject: 'spaced', version: 1, id: 3, schema: SPACED },
    { subject: 'spaced', version: 2, id: 7, schema: record('A', 'b') },
  ];

  /** Has no contexts, modes, guids, paging, types or list of schemas. */
  function oldServer(weir: Client, versions: { subject: string; version: number; id: number; schema: string }[]) {
    const answers = new Map<string, unknown>([
      ['/subjects', [...new Set(versions.map(({ subject }) => subject))]],
      ['/config', { compatibilityLevel: 'FORWARD' }],
    ]);
    for (const { subject, version, id, ...content } of versions) {
      const numbers = versions.filter((it) => it.subject === subject).map((it) => it.version);
      answers.set(`/subjects/${subject}/versions`, numbers);
      answers.set(`/subjects/${subject}/versions/${version}`, { subject, version, id, ...content });
      answers.set(`/schemas/ids/${id}`, { ...content, maxId: 9 });
    }
    return inFrontOf(weir, ({ path }) => {
      const answer = answers.get(path.split('?')[0]!);
      if (answer) return { status: 200, text: JSON.stringify(answer) };
      return refusal(404, /^\/(subjects|config)\//.test(path) ? 40401 : 404);
    });
  }

  test('Weir keeps each text as it is, even one that it cannot parse', async () => {
    const to = await startWeir();
    const unparsable = { subject: 'odd', version: 1, id: 8, schema: '{"type":"record","name":"B"' };

    expectSuccess(await migrate(await oldServer(to, [...VERSIONS, unparsable]), to));

    expect(await ok(to, 'GET', '/schemas/ids/3')).toMatchObject({ schema: SPACED });
    expect(await ok(to, 'GET', '/subjects/odd/versions/latest')).toMatchObject(unparsable);
    expect(await register(to, 'spaced', record('A'))).toMatchObject({ id: 3, version: 1 });
    expect(await register(to, 'new', '"int"')).toMatchObject({ id: 10 });
    expect(await ok(to, 'GET', '/config')).toEqual({ compatibilityLevel: 'FORWARD' });
    expectSuccess(await audit(to));
  });

  test('a text that another registry prints anew is a difference, but no clash', async () => {
    const to = await startWeir();
    const [source, destination] = [await oldServer(to, VERSIONS), await inFrontOf(to, protocolOnly)];
    const reprinted = { code: 1, stdout: expect.stringContaining("version 1 of 'spaced': different text") };

    expect(await migrate(source, destination)).toMatchObject(reprinted);
    expect(await migrate(source, destination)).toMatchObject(reprinted);
  });

  test('what cannot be copied is named, and holds back nothing else', async () => {
    const to = await startWeir();
    const dangling = {
      subject: 'dangling',
      version: 1,
      id: 4,
      schema: '"X"',
      references: [{ name: 'X', subject: 'x', version: 1 }],
    };
    const unknown = { subject: 'xml', version: 1, id: 5, schema: '<a/>', schemaType: 'XML' };
    const reserved = { subject: '__EMPTY', version: 1, id: 6, schema: '"int"' };

    const { code, stdout } = await migrate(await oldServer(to, [...VERSIONS, dangling, unknown, reserved]), to);

    expect(code).toBe(1);
    expect(stdout).toContain("Left out: version 1 of 'dangling'");
    expect(stdout).toMatch(/version 1 of 'xml' was refused: .*schemaType must be one of/);
    expect(stdout).toMatch(/version 1 of '__EMPTY' was refused: .*reserved/);
    expect(await ok(to, 'GET', '/subjects/spaced/versions')).toEqual([1, 2]);
    expect(await register(to, 'new', '"long"')).toMatchObject({ id: 10 });
  });
});

test('reads lists to their end from a server that caps or refuses large pages', async () => {
  const [from, to] = await pair();
  for (const name of ['a', 'b', 'c', 'd', 'e']) await register(from, name, record(name));
  await ok(from, 'PUT', '/config/z', { alias: 'e' });
  const source = await inFrontOf(from, (request, forward) => {
    if (/^\/schemas\?.*limit=\d\d\d/.test(request.path)) return refusal(422);
    request.path = request.path.replace(/limit=\d+/, 'limit=2');
    return forward();
  });

  expectSuccess(await migrate(source, to));
  expect(await ok(to, 'GET', '/subjects')).toEqual(['a', 'b', 'c', 'd', 'e']);
  expect(await ok(to, 'GET', '/subjects/z/versions/1')).toMatchObject({ subject: 'e' });
});
