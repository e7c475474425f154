import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runExporter } from '../../../cli/exporter/command.ts';
import { readConfigFile } from '../../../cli/exporter/config-file.ts';
import { add, command, createExporter, listed, proxyTo, statusOf } from '../../exporters/support.ts';
import { runCommand } from '../../support/process.ts';
import { serve } from '../../support/server.ts';
import { ADMIN_KEY, scratchFolder, startWeir } from '../../support/weir.ts';

const KEY = `${ADMIN_KEY.id}:${ADMIN_KEY.secret}`;
const run = (line: string) => runCommand('exporter', runExporter, line.split(' '));

function fileWith(contents: string | Buffer) {
  const file = join(scratchFolder(), 'config.txt');
  writeFileSync(file, contents);
  return file;
}

describe('weir exporter', () => {
  it('waits for a start to end before it pauses', async () => {
    const source = await startWeir();
    await createExporter(source, 'local:///', { contextType: 'AUTO' });
    const front = await proxyTo(source);
    const starting = { status: 409, body: JSON.stringify({ error_code: 40962, message: 'Starting.' }) };
    front.fault = () => (front.requests.length <= 2 ? starting : undefined);

    expect(await run(`--pause link --url ${front.url}`)).toMatchObject({ code: 0 });
    expect(await statusOf(source)).toMatchObject({ state: 'PAUSED' });
  });

  it('says that a context name needs the type CUSTOM', async () => {
    const source = await startWeir();
    await createExporter(source, 'local:///', { contextType: 'AUTO' });
    await command(source, 'pause?force=true');
    const update = `--update link --url ${source.url} --context-name dc`;

    expect(await run(update)).toMatchObject({ code: 0, stderr: expect.stringContaining('CUSTOM') });
    expect(await run(`${update} --context-type CUSTOM`)).toMatchObject({ code: 0, stderr: '' });
  });

  it('takes the quick start from creation to deletion, between two registries with keys on', async () => {
    const [source, destination] = [await startWeir({ auth: true }), await startWeir({ auth: true })];
    for (const subject of ['donuts', 'coffee', ':.snowcones:sales']) await add(source, subject);
    const config = fileWith(
      `schema.registry.url=${destination.url}\nbasic.auth.credentials.source=USER_INFO\nbasic.auth.user.info=${KEY}\n`,
    );
    const atSource = `--schema.registry.url ${source.url}/ --basic.auth.credentials.source USER_INFO --basic.auth.user.info ${KEY}`;
    const exporter = async (line: string) => {
      const { code, stdout, stderr } = await run(`${line} ${atSource}`);
      await source.settle();
      return code === 0 ? stdout.trim() : `${code} ${stderr}`;
    };
    const answerTo = async (action: string) => JSON.parse(await exporter(`${action} --name first`));

    expect(await exporter(`--create --name first --subjects :*: --config-file ${config}`)).toBe(
      'Successfully created exporter first',
    );
    expect(await exporter('--list')).toBe('["first"]');
    const { context, ...described } = await answerTo('--describe');
    expect(described).toMatchObject({ name: 'first', subjects: [':*:'], contextType: 'AUTO' });
    expect(await answerTo('--get-config')).toMatchObject({ 'basic.auth.user.info': '[hidden]' });
    expect(await answerTo('--get-status')).toMatchObject({ state: 'RUNNING', offset: 3 });
    expect(await listed(destination)).toEqual([
      `:.${context}.snowcones:sales v1 #1`,
      `:.${context}:coffee v1 #1`,
      `:.${context}:donuts v1 #1`,
    ]);

    expect(await exporter('--delete --name first')).toMatch(/^2 .*must be paused.*40963/);
    expect(await exporter('--pause --name first')).toBe('Successfully paused exporter first');
    expect(await exporter('--reset --name first')).toBe('Successfully reset exporter first');
    expect(await answerTo('--get-status')).toMatchObject({ state: 'PAUSED', offset: 0 });
    const changes =
      '--subjects donuts,coffee --context-type CUSTOM --context-name context1 --subject-format dc_${subject}';
    expect(await exporter(`--update first ${changes}`)).toBe('Successfully updated exporter first');
    expect(await exporter('--resume --name first')).toBe('Successfully resumed exporter first');
    expect((await destination.get('/subjects?subjectPrefix=:.context1:')).body).toEqual([
      ':.context1:dc_coffee',
      ':.context1:dc_donuts',
    ]);

    await exporter('--pause --name first');
    expect(await exporter('--delete --name first')).toBe('Successfully deleted exporter first');
    const bearer = `--bearer.auth.credentials.source STATIC_TOKEN --bearer.auth.token ${KEY}`;
    expect((await run(`--list --url ${source.url} ${bearer}`)).stdout).toBe('[]\n');
  });

  it.each([
    ['--name a', 'exactly one of'],
    ['--list --pause', 'exactly one of'],
    ['--pause', '--pause needs --name'],
    ['--create --name a', 'needs --config-file'],
    ['--update --name a', 'something to change'],
    ['--resume --name a --subjects b', 'goes with --create or --update'],
    ['--create --name a --subjects b c', 'too many arguments'],
    ['--list --basic.auth.credentials.source USER_INFO', 'with --basic.auth.user.info'],
  ])('refuses %s', async (line, message) => {
    const { url } = await serve((_request, response) => response.end('{}'));
    expect(await run(`${line} --url ${url}`)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
  });
});

describe('a properties file', () => {
  const TEXT =
    '# Destination\r\n! too\r\n\r\n  url = https\\://h:1/ \r\nuser: a:b=c\\u00e9#\r\npem one \\\r\n   two\r\nempty=';

  it.each([
    ['UTF-8', Buffer.from(TEXT)],
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${TEXT}`)],
    ['ISO 8859-1', Buffer.from(TEXT.replace('\\u00e9', 'é'), 'latin1')],
    ['UTF-16', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
  ])('is read from %s', async (_name, bytes) => {
    expect(await readConfigFile(fileWith(bytes))).toEqual({
      url: 'https://h:1/',
      user: 'a:b=cé#',
      pem: 'one two',
      empty: '',
    });
  });

  it.each([
    ['a Windows code page', Buffer.from('a=\x80', 'latin1'), 'line 1 is not UTF-8'],
    ['two encodings', Buffer.concat([Buffer.from('a=é\n'), Buffer.from('b=é', 'latin1')]), 'line 2 is not UTF-8'],
    ['a broken escape', 'a=\\\\users\nb=C:\\users', /line 2 .* without four hex digits/],
  ])('is refused, not misread, with %s', async (_name, contents, expected) => {
    await expect(readConfigFile(fileWith(contents))).rejects.toThrow(expected);
  });

  it('is read as ISO 8859-1 only with a note, since another code page may be meant', async () => {
    const { url } = await startWeir();
    const config = fileWith(Buffer.from('schema.registry.url=local:///\nnote=é', 'latin1'));
    const result = await run(`--create link --config-file ${config} --url ${url}`);
    expect(result).toMatchObject({ code: 0, stderr: expect.stringContaining('read as ISO 8859-1') });
  });

  it('loses the quotes around a value, unless they are escaped', async () => {
    expect(await readConfigFile(fileWith('a="1"\nb=\\"2"\nc="3" "4"'))).toEqual({ a: '1', b: '"2"', c: '"3" "4"' });
  });

  it.each(['MIIBsecret', '-----END CERTIFICATE-----', '{"url": "secret"}'])(
    'is refused at the stray line %s',
    async (line) => {
      await expect(readConfigFile(fileWith(`a=b\n${line}\n`))).rejects.toThrow(
        /^line 2 of \S+ is not NAME=VALUE(?!.*secret)/,
      );
    },
  );
});
