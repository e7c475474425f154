import { describe, expect, it } from 'vitest';
import { ADMIN_KEY, startWeir } from '../../support/weir.ts';
import { object, project, projectWithWeir, proto, record } from './support.ts';

const FORMATS = [
  {
    root: 'order.avsc',
    order: record('Order', { total: 'Money' }),
    imported: 'money.avsc',
    subject: 'acme.Money',
    money: record('Money', { cents: 'int' }),
    widened: record('Money', { cents: 'long' }),
    broken: record('Money', { cents: 'boolean' }),
  },
  {
    root: 'acme/order.proto',
    order: proto('message Order { Money total = 1; }', 'acme/money.proto'),
    imported: 'acme/money.proto',
    subject: 'acme/money.proto',
    money: proto('message Money { int32 cents = 1; }'),
    widened: proto('message Money { int64 cents = 1; }'),
    broken: proto('message Money { string cents = 1; }'),
  },
  {
    root: 'order.json',
    order: object({ total: { $ref: 'money.json' } }),
    imported: 'money.json',
    subject: 'money.json',
    money: object({ cents: { type: 'integer' } }),
    widened: object({ cents: { type: 'number' } }),
    broken: object({ cents: { type: 'string' } }),
  },
];

describe.each(FORMATS)('$root, which imports $imported', ({ root, order, imported, subject, ...versions }) => {
  const [check, register] = [`check @${root} -s orders --json`, `register @${root} -s orders --json`];
  const start = () => projectWithWeir({ [root]: order, [imported]: versions.money });

  it('is checked without a write, registered after its import, and then left alone', async () => {
    const { run, write, subjects, latest } = await start();

    expect(await run(check)).toMatchObject({ code: 0, json: { status: 'compatible', checkedBy: 'local' } });
    expect(await subjects()).toEqual([]);
    expect((await run(register)).json).toMatchObject({ status: 'registered', id: 2, imports: [{ subject, id: 1 }] });
    expect((await run(register)).json).toMatchObject({ status: 'unchanged', version: 1, id: 2 });

    write({ [imported]: versions.widened });
    expect(await run(check)).toMatchObject({ code: 0, json: { compatible: true, checkedBy: 'local' } });
    expect(await latest(subject)).toMatchObject({ version: 1 });
    await run(register);
    expect(await latest('orders')).toMatchObject({ version: 2, references: [{ name: subject, subject, version: 2 }] });
  });

  it('is incompatible when a change to the import breaks it, even one that the import may make', async () => {
    const { weir, run, write, latest } = await start();
    await run(register);
    await weir.put(`/config/${encodeURIComponent(subject)}`, { compatibility: 'NONE' });
    write({ [imported]: versions.broken });

    for (const line of [check, register]) {
      const { code, json } = await run(line);
      expect(code).toBe(1);
      expect(json).toMatchObject({ compatible: false, against: 1, imports: [{ status: 'compatible' }] });
      expect(json.findings[0]).toMatchObject({ change: expect.stringContaining('cents'), fix: expect.any(String) });
    }
    expect(await latest(subject)).toMatchObject({ version: 1 });
  });
});

describe('check', () => {
  it('prints each finding with its fix', async () => {
    const { run, write } = await projectWithWeir({ 'a.avsc': record('A', { id: 'int' }) });
    await run('register @a.avsc -s a');
    write({ 'a.avsc': record('A', { id: 'int', region: 'string' }) });

    const { code, stdout } = await run('check @a.avsc -s a');

    expect(code).toBe(1);
    expect(stdout).toMatch(
      /^a.avsc: incompatible with version 1 of a under BACKWARD\n {2}- .*region.*READER_FIELD_MISSING_DEFAULT_VALUE.*\n {4}Fix: give region a default/,
    );
  });

  it('gives the verdict of the registry at every level when it has to judge locally', async () => {
    const { weir, run, write } = await projectWithWeir();
    const history = [{ a: 'string' }, { a: 'int' }, { a: 'int', b: 'int' }];
    const candidates = [{ a: 'long' }, { a: 'int', b: 'int', c: 'int' }, { a: 'int', b: 'int' }];
    await weir.put('/config/s', { compatibility: 'NONE' });
    const money = record('Money', {});
    for (const fields of history) {
      await weir.post('/subjects/s/versions', { schema: JSON.stringify(record('A', { m: money, ...fields })) });
    }

    const codes = new Set();
    for (const direction of ['NONE', 'BACKWARD', 'FORWARD', 'FULL']) {
      for (const compatibility of direction === 'NONE' ? [direction] : [direction, `${direction}_TRANSITIVE`]) {
        await weir.put('/config/s', { compatibility });
        for (const fields of candidates) {
          write({ 'a.avsc': record('A', { m: 'Money', ...fields }), 'money.avsc': money });
          const schema = JSON.stringify(record('A', { m: money, ...fields }));
          const { body } = await weir.post('/compatibility/subjects/s/versions', { schema });
          const { code, json } = await run('check @a.avsc -s s --json');
          expect([code, json.checkedBy], compatibility).toEqual([body.is_compatible ? 0 : 1, 'local']);
          codes.add(code);
        }
      }
    }
    expect(codes).toEqual(new Set([0, 1]));
  });

  it('leaves out versions of another compatibility group', async () => {
    const files = { 'a.avsc': record('A', { m: 'Money' }), 'money.avsc': record('Money', {}) };
    const { weir, run } = await projectWithWeir(files);
    await weir.post('/subjects/s/versions', { schema: '"int"', metadata: { properties: { major: '1' } } });
    await weir.put('/config/s', { compatibilityGroup: 'major' });
    expect((await run('check @a.avsc -s s')).code).toBe(1);

    await weir.put('/config/s', { overrideMetadata: { properties: { major: '2' } } });
    expect((await run('register @a.avsc -s s')).code).toBe(0);
  });

  it("quotes an objection that is the registry's alone", async () => {
    const { weir, run } = await projectWithWeir({ 'a.avsc': record('A', { ssn: 'int' }) });
    await weir.put('/config', {
      validateFields: true,
      defaultMetadata: { properties: { 'confluent:reserved': 'ssn' } },
    });

    expect(await run('register @a.avsc -s s')).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('rename ssn'),
    });
  });

  it.each([
    ['is not JSON', '{"type":', /a.avsc is not a valid schema/],
    ['is empty', ' \n', /a.avsc is empty/],
    [
      'has a bad default',
      { ...record('A', {}), fields: [{ name: 'n', type: 'int', default: 'x' }] },
      /a.avsc.*default/,
    ],
  ])('exits 2, not 1, for a file that %s', async (_, content, message) => {
    const { run } = await projectWithWeir({ 'a.avsc': content });
    expect(await run('check @a.avsc -s s')).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  });

  it('exits 2 when the URL is not a registry', async () => {
    const { weir, run } = await projectWithWeir({ 'a.avsc': '"int"' });
    const { code, json } = await run(`check @a.avsc -s s --json --url ${weir.url}/elsewhere`);
    expect([code, json.error.status]).toEqual([2, 404]);
  });
});

describe('register', () => {
  const files = { 'a.avsc': record('A', { m: 'Money' }), 'money.avsc': record('Money', {}) };

  it("keeps imports in the subject's context, and takes no namesake from another for its own", async () => {
    const { run, subjects } = await projectWithWeir(files);

    await run('register @a.avsc -s :.team:a');
    expect(await subjects()).toEqual([':.team:a', ':.team:acme.Money']);
    expect((await run('register @a.avsc -s :.team:a --json')).json.status).toBe('unchanged');

    expect((await run('register @a.avsc -s a --json')).json.imports).toMatchObject([{ status: 'registered' }]);
    expect(await subjects()).toHaveLength(4);
  });

  it('works through a context in the URL', async () => {
    const { weir, run, subjects } = await projectWithWeir(files);
    const line = `register @a.avsc -s a --json --url ${weir.url}/contexts/.team/`;

    await run(line);

    expect(await subjects()).toEqual([':.team:a', ':.team:acme.Money']);
    expect((await run(line)).json.status).toBe('unchanged');
  });

  it('normalizes on request', async () => {
    const { run, latest } = await projectWithWeir({ 'a.json': '{"type": "string", "title": "A"}' });
    await run('register @a.json -s a --normalize');
    expect((await latest('a')).schema).toBe('{"title":"A","type":"string"}');
  });

  it('says what it had registered when a later write fails', async () => {
    const { weir, run } = await projectWithWeir(files);
    await weir.put('/mode/a', { mode: 'READONLY' });

    expect(await run('register @a.avsc -s a')).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/READONLY.*Already registered: acme.Money/),
    });
  });

  it("takes a key from a flag, the URL or the environment, and fits imports to the key's prefix", async () => {
    const weir = await startWeir({ auth: true });
    const { id, secret } = (await weir.withKey({ role: 'writer', subjectPrefix: 'team-' })).key;
    const { run } = project(files, { WEIR_URL: weir.url, WEIR_KEY: `${id}:${secret}` });
    const admin = `${ADMIN_KEY.id}:${ADMIN_KEY.secret}`;

    expect((await run('register @a.avsc -s team-a --json')).json.error).toMatchObject({ status: 403 });
    expect((await run('register @a.avsc -s team-a --reference acme.Money=team-money')).code).toBe(0);
    for (const way of [`--key ${admin}`, `--token ${admin}`, `--url ${weir.url.replace('//', `//${admin}@`)}`]) {
      expect((await run(`check @a.avsc -s other ${way}`)).code).toBe(0);
    }
    const refused = await run(`list --json --url ${weir.url.replace('//', '//root:hunter2@')}`);
    expect(refused.json.error.status).toBe(401);
    expect(refused.stdout + refused.stderr).not.toContain('hunter2');
  });
});
