import { expect, test } from 'vitest';
import { createExporter, expectMirrored } from '../../exporters/support.ts';
import { record, register } from '../../support/schemas.ts';
import { inFrontOf, linesOf, ok, pair, purge, refusal, setMode, verify } from './support.ts';

test('lists each kind of difference, and exits with 1', async () => {
  const [from, to] = await pair();
  for (const weir of [from, to]) {
    await register(weir, 'same', '"string"');
    await register(weir, 'state', '"int"');
  }
  expect(await verify(from, to)).toMatchObject({ code: 0, stdout: 'Checked 2 versions: no differences.\n' });

  await register(from, 'text', record('A'));
  await register(to, 'text', record('B'), { metadata: { properties: { a: 'b' } } });
  await register(from, 'gone', '"long"');
  await purge(from, '/subjects/gone');
  await register(from, 'id', '"float"');
  await register(to, 'id', '"float"');
  await register(from, 'missing', '"string"');
  await register(to, ':.eu:extra', '"string"');
  await ok(to, 'DELETE', '/subjects/state');
  await ok(from, 'PUT', '/config/nickname', { alias: 'same' });
  await ok(from, 'PUT', '/config/:.__GLOBAL:', { compatibility: 'FULL' });
  await setMode(to, ':.:', 'READONLY');

  const result = await verify(from, to);
  expect(result.code).toBe(1);
  expect(linesOf(result)).toEqual([
    "version 1 of ':.eu:extra': only the destination has it",
    "version 1 of 'id': ID 5 in the source, ID 4 in the destination",
    "version 1 of 'missing': only the source has it",
    "version 1 of 'state': live in the source, soft-deleted in the destination",
    "version 1 of 'text': different text, metadata",
    `config of ':.__GLOBAL:': {"compatibility":"FULL"} in the source, none in the destination`,
    `config of 'nickname': {"alias":"same","compatibility":"BACKWARD"} in the source, none in the destination`,
    "mode of ':.:': none in the source, READONLY in the destination",
    "highest ID of '.': 5 in the source, 4 in the destination",
    "context '.eu': only the destination has it",
    'Checked 5 versions: 10 differences.',
  ]);
});

test('can be limited to a context, a prefix and schemas, and follows a context that an export moved', async () => {
  const [from, to] = await pair();
  await setMode(to, ':.copy:', 'IMPORT');
  const user = record('User', { name: 'a', type: 'Money' });
  const references = (subject: string) => [{ name: 'Money', subject, version: 1 }];
  await register(from, 'pay.money', record('Money'));
  await register(from, 'pay.user', user, { references: references('pay.money') });
  await register(from, 'other', '"int"');
  await register(from, ':.eu:pay.money', '"int"');
  await register(to, ':.copy:pay.money', record('Money'), { id: 1 });
  await register(to, ':.copy:pay.user', user, { id: 2, references: references(':.copy:pay.money') });

  const moved = ['--to-context', 'copy'];
  expect(await verify(from, to, ...moved, '--subject-prefix', 'pay.')).toMatchObject({ code: 0 });
  expect(linesOf(await verify(from, to, ...moved, '--schemas-only'))).toEqual([
    "version 1 of 'other': only the source has it",
    'Checked 3 versions: 1 difference.',
  ]);
  expect((await verify(from, to, ...moved)).stdout).toContain("Note: the destination has ':.:' in IMPORT mode");
  expect(linesOf(await verify(from, to, '--context', '.eu', '--schemas-only'))).toEqual([
    "version 1 of ':.eu:pay.money': only the source has it",
    'Checked 1 version: 1 difference.',
  ]);
});

test('takes what an export cannot make equal for notes, and nothing else', async () => {
  const [from, to] = await pair();
  for (const subject of ['a', 'b', 'top', ':.eu:a', ':.eu:top', ':.empty:top', ':.soft:a', ':.soft:top']) {
    await register(from, subject, record(subject.replace(/.*:/, '')));
    if (subject.endsWith('top')) await purge(from, `/subjects/${subject}`);
  }
  await createExporter(from, to.url);
  await expectMirrored(from, to);
  await ok(from, 'DELETE', '/subjects/:.soft:a');
  await expectMirrored(from, to);

  const linked = await verify(from, to);
  expect(linked.code).toBe(0);
  expect(linesOf(linked)).toEqual([
    expect.stringMatching(
      /^Note: the destination has ':.eu:a' and \d more in IMPORT mode, as is usual for an export.$/,
    ),
    "Note: highest ID of '.': 3 in the source, 2 in the destination, as is usual for an export.",
    "Note: context '.empty': only the source has it, as is usual for an export.",
    "Note: highest ID of '.eu': 2 in the source, 1 in the destination, as is usual for an export.",
    "Note: highest ID of '.soft': 2 in the source, 1 in the destination, as is usual for an export.",
    'Checked 4 versions: no differences.',
  ]);

  await setMode(to, ':.eu:a', 'READONLY');
  await ok(from, 'PUT', '/config/b', { compatibility: 'FULL' });
  const changed = await verify(from, to);
  expect(changed.code).toBe(1);
  expect(linesOf(changed).filter((line) => !line.startsWith('Note: '))).toEqual([
    `config of 'b': {"compatibility":"FULL"} in the source, none in the destination`,
    "mode of ':.eu:a': none in the source, READONLY in the destination",
    "highest ID of '.eu': 2 in the source, 1 in the destination",
    'Checked 4 versions: 3 differences.',
  ]);
});

test('asks by ID too, and compares guids', async () => {
  const [from, to] = await pair();
  for (const weir of [from, to]) for (const type of ['int', 'long', 'float']) await register(weir, type, `"${type}"`);
  const front = await inFrontOf(to, async ({ path }, forward) => {
    if (path.startsWith('/schemas/ids/1?')) return refusal(404, 40403);
    const { status, text } = await forward();
    if (path.startsWith('/schemas/ids/2?')) return { status, text: text.replace('\\"long', '\\"double') };
    return {
      status,
      text: path.startsWith('/subjects/float/') ? text.replace(/"guid":"[^"]+"/, '"guid":"other"') : text,
    };
  });

  expect(linesOf(await verify(from, front)).sort()).toEqual([
    'Checked 3 versions: 3 differences.',
    "ID 1 in context '.': the destination does not find it",
    "ID 2 in context '.': the destination gives other text than for version 1 of 'long'",
    expect.stringMatching(/^version 1 of 'float': guid [\w-]{36} in the source, other in the destination$/),
  ]);
});

test('exits with 2, not 0, when it cannot compare', async () => {
  const [from, to] = await pair();
  const page = await inFrontOf(to, () => ({ status: 200, text: '{"hello":"world"}' }));

  for (const [result, message] of [
    [await verify(from, { url: `${to.url}/wrong` }), /answered 404/],
    [await verify(from, page), /did not answer as a schema registry does/],
    [await verify(from, { url: `${to.url}/contexts/.eu` }), /without \/contexts\/NAME/],
    [await verify(from, to, '--url', to.url), /--url is for an audit/],
  ] as const) {
    expect(result).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  }
});
