import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readBackup } from '../../../cli/transfer/backup/read.ts';
import { record, register, subjectPath } from '../../support/schemas.ts';
import { seeded } from '../../support/seeds.ts';
import { scratchFolder, startWeir } from '../../support/weir.ts';
import {
  audit,
  backup,
  cutAfter,
  everySchema,
  expectSuccess,
  fill,
  headOf,
  inFrontOf,
  ok,
  pair,
  protocolOnly,
  purge,
  refusal,
  restore,
  setMode,
  verify,
} from './support.ts';

/** Written by release 0.1.0. Never edit it: it stands for the backups that people keep. */
const FIXTURE = fileURLToPath(new URL('fixtures/format-1.jsonl', import.meta.url));
const recordsIn = (file: string) => readFileSync(file, 'utf8').split('\n').slice(1, -2).sort();

function fileWith(content: string | Buffer) {
  const file = join(scratchFolder(), 'backup.jsonl');
  writeFileSync(file, content);
  return file;
}

test('a restore brings back every version, time, setting and ID counter', async () => {
  const [from, to] = await pair();
  await fill(from);
  await register(from, ':.deleted:x', '"int"');
  await purge(from, subjectPath(':.deleted:x'));
  await ok(from, 'DELETE', '/contexts/.deleted');
  await ok(from, 'PUT', '/config/planned', {});
  await setMode(to, ':.__GLOBAL:', 'READONLY');
  await to.advance('1d');

  const saved = await backup(from);
  expectSuccess(saved);
  expectSuccess(await restore(saved.file, to, '--dry-run'));
  expect(await headOf(to)).toBe(1);
  expectSuccess(await restore(saved.file, to));

  expect(await everySchema(to)).toEqual(await everySchema(from));
  expect(recordsIn((await backup(to)).file)).toEqual(recordsIn(saved.file));
  expectSuccess(await verify(from, to));
  expectSuccess(await audit(to));
  const ids = [];
  for (const subject of ['new', ':.empty:new', ':.deleted:new']) ids.push((await register(to, subject, '"double"')).id);
  expect(ids).toEqual([41, 2, 2]);
  expect(statSync(saved.file).mode & 0o077).toBe(0);
});

test('opens a backup of the first release', async () => {
  const weir = await startWeir();
  expectSuccess(await restore(FIXTURE, weir));

  const stored = recordsIn(FIXTURE)
    .map((line) => JSON.parse(line))
    .filter(({ type }) => type === 'version');
  expect(stored).toHaveLength(15);
  expect(await everySchema(weir)).toEqual(expect.arrayContaining(stored.map(({ type: _type, ...version }) => version)));
  expect(await ok(weir, 'GET', '/mode/:.us:')).toEqual({ mode: 'READONLY' });
  expect(await register(weir, 'new', '"double"')).toMatchObject({ id: 41 });
});

test('is of one moment, whatever is written while it is taken', async () => {
  const weir = await startWeir();
  for (const name of ['a', 'b']) await register(weir, name, record(name));
  const quiet = await backup(weir);
  const writes = [() => purge(weir, '/subjects/a'), () => register(weir, 'b', record('b', 'c'))];
  const front = await inFrontOf(weir, async ({ path }, forward) => {
    if (!path.endsWith('/head')) await writes.shift()?.();
    return forward();
  });

  const busy = await backup(front);

  expect(writes).toEqual([]);
  expect(recordsIn(busy.file)).toEqual(recordsIn(quiet.file));
});

test('--at goes back to before a mistake, and keeps the IDs given out since', async () => {
  const [from, to] = await pair();
  await register(from, 'orders', record('Order'));
  await purge(from, '/subjects/orders');
  for (const subject of ['later', ':.eu:later']) await register(from, subject, '"int"');

  expectSuccess(await restore((await backup(from, undefined, '--at', '1')).file, to));

  expect(await ok(to, 'GET', '/subjects')).toEqual(['orders']);
  expect(await ok(to, 'GET', '/contexts')).toEqual(['.']);
  expect([(await register(to, 'new', '"long"')).id, (await register(to, ':.eu:new', '"long"')).id]).toEqual([3, 2]);
  expect(await backup(from, undefined, '--at', '6')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('the last is 5'),
  });
});

test('a backup that fails leaves the older file as it was', async () => {
  const weir = await startWeir();
  await register(weir, 'a', '"int"');
  const file = fileWith('older');
  const failing = await inFrontOf(weir, ({ path }, forward) => (path.endsWith('/contents') ? refusal(401) : forward()));

  expect(await backup(failing, file)).toMatchObject({ code: 2 });
  expect((await backup(await inFrontOf(weir, protocolOnly), file)).stderr).toContain('is not a Weir');
  expect((await backup(weir, dirname(file))).stderr).toContain('is not a regular file');
  expect(readdirSync(dirname(file))).toEqual(['backup.jsonl']);
  expect(readFileSync(file, 'utf8')).toBe('older');
});

test('a truncated or edited file is refused before the registry is called', async () => {
  const front = await inFrontOf(await startWeir());
  const whole = readFileSync(FIXTURE, 'utf8');
  const lines = whole.split(/(?<=\n)/);
  function resealed(edit: (body: string[]) => string[]) {
    const body = edit(lines.slice(0, -1));
    const sha256 = createHash('sha256').update(body.join('')).digest('hex');
    return `${body.join('')}${JSON.stringify({ type: 'end', lines: body.length, sha256 })}\n`;
  }

  for (const [content, message] of [
    ['', 'the file is empty'],
    ['{"hello":1}\n', 'not a Weir backup'],
    [whole.slice(0, 2000), 'truncated'],
    [lines.slice(0, -1).join(''), 'truncated'],
    [lines.toSpliced(12, 1).join(''), 'checksum does not match'],
    [whole.replace('"maxId":40', '"maxId":39'), 'checksum does not match'],
    [whole + whole, 'goes on after its last line'],
    [whole.replace('"formatVersion":1', '"formatVersion":2'), 'Upgrade Weir'],
    [resealed((body) => [...body, body.at(-1)!]), 'twice'],
    [
      resealed((body) => body.filter((line) => !line.startsWith('{"type":"version","subject":"base"'))),
      'do not resolve',
    ],
    [resealed((body) => body.map((line) => line.replace('"id":23', '"id":22'))), 'has two schemas'],
  ] as const) {
    expect(await restore(fileWith(content), front), message).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
  }
  expectSuccess(await restore(FIXTURE, front, '--check'));
  expect(front.requests).toEqual([]);
});

test('a file that git or an editor has given other line ends, or a byte-order mark, is restored', async () => {
  const whole = readFileSync(FIXTURE, 'utf8');
  const windows = `\uFEFF${whole.replaceAll('\n', '\r\n')}`;
  const weir = await startWeir();
  for (const content of [whole.trimEnd(), `${whole}\n \n`, whole.replace('\n', '\r\n')]) {
    expectSuccess(await restore(fileWith(content), weir, '--check'));
  }
  expectSuccess(await restore(fileWith(windows), weir));
  expect((await weir.get('/subjects/money/versions')).body).toEqual([1, 2]);

  const utf16 = fileWith('');
  writeFileSync(utf16, windows, 'utf16le');
  expect((await restore(utf16, weir, '--check')).stderr).toContain('saved as UTF-16');
});

test('no change of one byte, and no cut, goes unnoticed', async () => {
  const whole = readFileSync(FIXTURE);
  const file = fileWith('');
  const lastBrace = whole.lastIndexOf('}');
  const damage = fc.record({ at: fc.nat(whole.length - 1), flip: fc.nat(255), cut: fc.boolean() });

  await fc.assert(
    fc.asyncProperty(damage, async ({ at, flip, cut }) => {
      writeFileSync(
        file,
        cut || flip === 0 ? whole.subarray(0, Math.min(at, lastBrace)) : whole.with(at, whole[at]! ^ flip),
      );
      const handle = await open(file);
      await expect(readBackup(handle).finally(() => handle.close())).rejects.toThrow(/backup|empty/);
    }),
    seeded(150),
  );
});

test('a registry that is not empty is refused, even if it holds this very backup', async () => {
  const [from, to] = await pair();
  await register(from, 'a', '"int"');
  const { file } = await backup(from);
  const notEmpty = { code: 2, stderr: expect.stringContaining('is not empty') };

  await ok(to, 'PUT', '/config', { compatibility: 'FULL' });
  expect(await restore(file, to)).toMatchObject(notEmpty);
  await ok(to, 'DELETE', '/config');
  expectSuccess(await restore(file, to));
  await ok(to, 'DELETE', '/subjects/a');
  const head = await headOf(to);
  expect(await restore(file, to)).toMatchObject(notEmpty);
  expect(await headOf(to)).toBe(head);
});

test('an interrupted restore keeps writers out, and only the same file can finish it', async () => {
  const [other, weir] = await pair();
  const front = await inFrontOf(weir, cutAfter(6));

  expect((await restore(FIXTURE, front)).stderr).toContain('Run the same command again');
  expect((await weir.post('/subjects/early/versions', { schema: '"double"' })).body).toMatchObject({
    error_code: 42205,
  });
  expect((await audit(weir)).stdout).toContain('a restore has started and not finished');
  expect((await restore((await backup(other)).file, weir)).stderr).toContain('A restore of another backup has started');
  front.hook = cutAfter(8);
  expect(await restore(FIXTURE, front)).toMatchObject({ code: 2 });

  expectSuccess(await restore(FIXTURE, weir));
  expect(recordsIn((await backup(weir)).file)).toEqual(recordsIn(FIXTURE));
});
