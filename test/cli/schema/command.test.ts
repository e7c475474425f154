import { describe, expect, it } from 'vitest';
import { object, project, projectWithWeir, proto, record } from './support.ts';

const ORDER = proto('message Order { Money total = 1; }', 'money.proto');
const MONEY = proto('message Money { int32 cents = 1; }');

describe('diff', () => {
  it('shows the changes between two files, and which direction they break', async () => {
    const { run } = project({
      'old.avsc': record('A', { id: 'int' }),
      'new.avsc': record('A', { id: 'int', x: 'int' }),
    });

    const { code, stdout } = await run('diff @old.avsc @new.avsc');

    expect(code).toBe(0);
    expect(stdout).toMatch(
      /^From old.avsc to new.avsc:\n {2}- added field x.*\nBackward compatible: no\n.*\n {4}Fix: .*\nForward compatible: yes\n$/,
    );
  });

  it.each([
    [
      'avsc',
      record('Order', { total: 'Money' }),
      record('Money', { cents: 'int' }),
      record('Money', { cents: 'string' }),
    ],
    ['proto', ORDER, MONEY, MONEY.replace('int32', 'string')],
    [
      'json',
      object({ total: { $ref: 'money.json' } }),
      object({ cents: { type: 'integer' } }),
      object({ cents: { type: 'string' } }),
    ],
  ])('sees a change inside a .%s import, and none where there is none', async (extension, order, money, changed) => {
    const files = (folder: string) => ({
      [`${folder}/a.${extension}`]: order,
      [`${folder}/money.${extension}`]: money,
    });
    const { run, write } = await projectWithWeir({ ...files('old'), ...files('new') });
    await run(`register @old/a.${extension} -s a`);
    const lines = [`diff @old/a.${extension} @new/a.${extension} --json`, `diff @new/a.${extension} -s a --json`];

    for (const line of lines) expect((await run(line)).json).toMatchObject({ changes: [], findings: { backward: [] } });
    write({ [`new/money.${extension}`]: changed });
    for (const line of lines) {
      const { changes, findings } = (await run(line)).json;
      expect(changes).toEqual([expect.stringContaining('cents')]);
      expect(findings.backward[0].change).toContain('cents');
    }
  });
});

describe('get and list', () => {
  it('read subjects, versions and schemas, whatever the subject is called', async () => {
    const { run, write } = await projectWithWeir({ 'a.avsc': '"int"' });
    const subject = 'a/b?c#d%e+é';
    await run(`register @a.avsc -s ${subject}`);
    await run('register @a.avsc -s __proto__');
    write({ 'a.avsc': '"long"' });
    await run(`register @a.avsc -s ${subject}`);

    expect((await run('list')).stdout).toBe(`__proto__\n${subject}\n`);
    expect((await run('list --prefix a/b? --json')).json).toEqual([subject]);
    expect((await run(`list -s ${subject}`)).stdout).toBe('1\n2\n');
    expect((await run(`get ${subject}`)).stdout).toBe('"long"\n');
    expect((await run(`get -s ${subject} --version 1 --json`)).json).toMatchObject({ subject, id: 1, schema: '"int"' });
    expect((await run('get --id 2')).stdout).toBe('"long"\n');
    expect((await run(`diff @a.avsc -s ${subject} --version 1 --json`)).json.changes).toHaveLength(1);
    expect(await run('get -s gone --json')).toMatchObject({ code: 2, json: { error: { error_code: 40401 } } });
    expect((await run('list -s gone')).code).toBe(2);
  });
});

describe('the command', () => {
  it('reads UTF-16 and CRLF as the same schema, in an import too', async () => {
    const { run, write } = await projectWithWeir({ 'order.proto': ORDER, 'money.proto': `// Grüße\n${MONEY}` });
    await run('register @order.proto -s a');

    write({
      'order.proto': `\uFEFF${ORDER.replaceAll('\n', '\r\n')}`,
      'money.proto': Buffer.from(`\uFEFF// Grüße\r\n${MONEY}`, 'utf16le'),
    });

    expect((await run('check @order.proto -s a --json')).json.status).toBe('unchanged');
  });

  it('takes the format from --type', async () => {
    const { run, latest } = await projectWithWeir({ 'a.json': record('A', {}) });

    expect((await run('register @a.json -s a')).stderr).toContain('--type avro');
    await run('register @a.json -s a --type avro');

    expect((await latest('a')).schemaType).toBe('AVRO');
  });

  it.each(['--help', 'check -h'])('prints help for %s', async (line) => {
    expect(await project().run(line)).toMatchObject({ code: 0, stdout: expect.stringContaining('Usage: weir schema') });
  });

  it.each([
    ['constructor', 'the action must be one of'],
    ['-s a', 'the action must be one of'],
    ['check -s a', 'exactly one schema file'],
    ['check @a.avsc', 'give --subject'],
    ['check @gone.avsc -s a', 'cannot read gone.avsc: there is no such file'],
    ['check @a.txt -s a', 'Give --type'],
    ['check @a.avsc -s ..', "'..' cannot be a name"],
    ['check @a.avsc -s a --version 1', 'check does not take --version'],
    ['check @a.avsc -s a --reference b', 'NAME=SUBJECT'],
    ['diff @a.avsc', 'two files, or one file and --subject'],
    ['get', 'get takes'],
    ['get a --version 0', '--version must be'],
    ['list --bogus', '--bogus'],
    ['list --url localhost:8081', 'the URL must look like'],
    ['list --key no-colon', 'id:secret'],
    ['list --timeout soon', '--timeout must be'],
  ])('refuses %s', async (line, message) => {
    const { run } = project({ 'a.avsc': '"int"' });
    expect(await run(line)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
  });
});
