import { expect, test } from 'vitest';
import { range, record, register, subjectPath } from '../../support/schemas.ts';
import { startWeir } from '../../support/weir.ts';
import { HTML, openConsole } from './browser.ts';

const ID = { name: 'id', type: 'string' };
const AMOUNT = { name: 'amount', type: 'double' };
const payment = (...fields: object[]) => JSON.stringify(JSON.parse(record('Payment', ID, AMOUNT, ...fields)), null, 2);

test('sets a schema, is refused, fixes it, compares the versions and changes the level', async () => {
  const weir = await startWeir();
  const ui = await openConsole(weir, 'schemas');
  await ui.check('schemas-empty');
  await ui.follow('Set a schema');
  await ui.fill('Subject', 'transactions-value');
  await ui.fill('Schema', '{"type": "record"');
  await ui.sees('Not valid');
  await ui.fill('Schema', payment());
  await ui.sees(/^Compatible$/);
  await ui.check('schema-new');
  await ui.press('Save');

  await ui.follow('Edit schema');
  await ui.button('Save').waitFor();
  await ui.fill('Schema', payment({ name: 'region', type: 'string' }));
  await ui.sees('Fix: give region a default');
  ui.expectRefusal(409);
  await ui.press('Save');
  await ui.sees("incompatible with version 1 of 'transactions-value' under BACKWARD. Nothing was saved.");
  await ui.check('schema-refused');

  await ui.fill('Schema', payment({ name: 'region', type: 'string', default: '' }));
  await ui.sees(/^Compatible$/);
  await ui.press('Save');
  await ui.sees('Copy schema');
  await ui.check('schema');
  await ui.follow('Versions');
  await ui.sees('added field region', ui.row('Version 2'));
  await ui.sees('local', ui.row('Version 2'));
  await ui.check('schema-versions');

  await ui.follow('Diff version 2');
  await ui.sees('"region"', ui.page.locator('.cm-merge-b .cm-changedLine'));
  expect(await ui.page.locator('.cm-merge-a').innerText()).not.toContain('region');
  await ui.check('schema-diff');

  await ui.page.getByRole('navigation', { name: 'Tabs' }).getByText('Settings').click();
  await ui.choose('Compatibility level', 'BACKWARD_TRANSITIVE');
  await ui.press('Save level');
  await ui.sees('The level is now BACKWARD_TRANSITIVE');
  await ui.choose('Mode', 'READONLY');
  await ui.press('Save mode');
  await ui.sees('The mode is now READONLY');
  await ui.check('schema-settings');
  expect((await weir.get('/config/transactions-value')).body.compatibilityLevel).toBe('BACKWARD_TRANSITIVE');
  expect((await weir.get('/mode/transactions-value')).body.mode).toBe('READONLY');
  expect((await weir.get('/subjects/transactions-value/versions')).body).toEqual([1, 2]);
});

test('follows references both ways, and deletes a subject whose name is markup', async () => {
  const weir = await startWeir();
  const [money, order] = [`:.eu:money/${HTML}`, `:.eu:order?${HTML}`];
  const refersTo = (subject: string) => ({ references: [{ name: 'Money', subject, version: 1 }] });
  await register(weir, money, record('Money', { ...AMOUNT, doc: HTML }));
  await register(weir, order, record('Order', { name: 'total', type: 'Money' }), refersTo(`money/${HTML}`));
  // This referrer's ID, 1, is also that of the schema that it refers to.
  await register(weir, 'invoice', record('Invoice', { name: 'due', type: 'Money' }), refersTo(money));

  const ui = await openConsole(weir, 'schemas', { colorScheme: 'dark' });
  await ui.check('schemas');
  await ui.follow(`money/${HTML}`);
  await ui.sees(HTML, ui.field('Schema'));
  await ui.follow('References');
  await ui.sees('invoice');
  expect(await ui.page.getByRole('table', { name: 'Referrers' }).getByRole('link').allInnerTexts()).toEqual([
    'invoice',
    order,
  ]);
  await ui.check('schema-references');
  await ui.follow(order);
  await ui.sees('Copy schema');
  await ui.follow('References');
  await ui.sees(money, ui.page.getByRole('table', { name: 'References' }));

  await ui.go(`schemas${subjectPath(order)}/settings`);
  await ui.press('Delete');
  await ui.press('Delete');
  await ui.press('Delete permanently');
  expect(await ui.button('Delete permanently').isDisabled()).toBe(true);
  await ui.fill(`Type ${order} to confirm`, order);
  await ui.check('schema-delete');
  await ui.press('Delete permanently');
  await ui.follow('Changes');
  await ui.sees(order, ui.page.getByRole('table'));
  await ui.check('schema-changes');
  expect((await weir.get('/subjects?deleted=true')).body.sort()).toEqual([money, 'invoice']);

  await ui.go('schemas/defaults?context=.eu');
  await ui.choose('Compatibility level', 'FULL');
  await ui.press('Save level');
  await ui.sees('The level is now FULL');
  await ui.check('schema-defaults');
  expect((await weir.get('/config/:.eu:')).body.compatibilityLevel).toBe('FULL');
  await ui.go('schemas/ids/1?context=.eu');
  await ui.sees(money);

  await weir.put('/config/bill', { alias: 'invoice' });
  await ui.go('schemas/subjects/bill/diff');
  await ui.sees('This name is an alias of invoice');
  await ui.check('schema-alias');
});

test('shows markup in an author, a change and a diff as text', async () => {
  const weir = await startWeir({ auth: true });
  const writer = await weir.withKey({ role: 'writer', owner: HTML });
  for (const properties of [{}, { [HTML]: { type: 'string' } }]) {
    const schema = JSON.stringify({ type: 'object', title: HTML, additionalProperties: false, properties });
    await register(writer, HTML, schema, { schemaType: 'JSON' });
  }
  const ui = await openConsole(weir, `schemas${subjectPath(HTML)}/versions`);
  await ui.signIn(writer.key);
  const cells = await ui.row('Version 2').getByRole('cell').allInnerTexts();
  expect(cells.slice(2, 4)).toEqual([expect.stringContaining(HTML), HTML]);
  await ui.check('schema-versions-markup');
  await ui.follow('Diff version 2');
  await ui.sees(HTML, ui.page.locator('.cm-merge-a'));
  await ui.sees(HTML, ui.page.locator('.cm-merge-b .cm-changedLine'));
  await ui.check('schema-diff-markup');
});

test('sets a Protobuf schema with a reference, and deletes a version', async () => {
  const weir = await startWeir();
  await register(weir, 'money', 'syntax = "proto3"; message Money { int64 cents = 1; }', { schemaType: 'PROTOBUF' });
  const ui = await openConsole(weir, 'schemas/new');
  await ui.fill('Subject', 'orders');
  await ui.choose('Format', 'PROTOBUF');
  await ui.sees('message Sample', ui.field('Schema'));
  await ui.fill('Schema', 'syntax = "proto3"; import "money.proto"; message Order { Money total = 1; }');
  await ui.sees('Not valid');
  await ui.press('Add a reference');
  await ui.fill('Name in the schema', 'money.proto');
  await ui.fill('Its subject', 'money');
  await ui.sees(/^Compatible$/);
  await ui.press('Save');
  await ui.follow('Versions');
  await ui.press('Delete: version 1');
  await ui.press('Delete');
  await ui.sees('Soft-deleted', ui.row('Version 1'));

  expect((await weir.get('/subjects/orders/versions/1?deleted=true')).body).toMatchObject({
    deleted: true,
    references: [{ name: 'money.proto', subject: 'money', version: 1 }],
  });
});

test('folds a long diff, and types over the whole of a schema that is longer than the screen', async () => {
  const weir = await startWeir();
  const fields = range(300).map((i) => `f${i}`);
  await register(weir, 'wide', record('Wide', ...fields));
  await register(weir, 'wide', record('Wide', ...fields.with(200, 'other')));
  const ui = await openConsole(weir, 'schemas/subjects/wide/diff');
  await ui.sees('"other"', ui.page.locator('.cm-merge-b .cm-changedLine'));
  await ui.check('schema-diff-folded');
  await ui.field('Show every line').check();
  await expect
    .poll(
      async () => {
        await ui.page.mouse.wheel(0, 50_000);
        return ui.page.locator('.cm-merge-b').getByText('"f299"').count();
      },
      { timeout: 20_000 },
    )
    .toBe(1);

  await ui.follow('Edit schema');
  await ui.button('Save').waitFor();
  await ui.field('Schema').press('ControlOrMeta+a');
  await ui.page.keyboard.type('"int"');
  expect(await ui.field('Schema').innerText()).toBe('"int"');
  await ui.page.keyboard.press('Tab');
  expect(await ui.page.locator(':focus').innerText()).toBe('Add a reference');
});

test('renders and asks about only one page of 10,000 subjects', async () => {
  const weir = await startWeir();
  const ui = await openConsole(weir, 'no-page');
  // Registering this many would take minutes.
  const subjects = range(10_000).map((i) => `${i % 2 ? ':.eu:' : ''}topic-${i}-value`);
  const asked: string[] = [];
  await ui.page.route(`${weir.url}/subjects?*`, (route) => route.fulfill({ json: subjects }));
  await ui.page.route('**/versions/latest', (route) => {
    asked.push(route.request().url());
    return route.fulfill({ json: { version: 3, schemaType: 'AVRO', ts: 0 } });
  });

  await ui.go('schemas?page=2');
  await ui.sees('21–40 of 10,000');
  expect([await ui.row('topic-').count(), asked.length]).toEqual([20, 20]);
  await ui.screenshot('schemas-many');
  await ui.fill('Search subjects, or give an ID', 'EU 9999');
  await ui.sees('topic-9999-value');
  expect(await ui.row('topic-').count()).toBe(1);
  expect(new URL(ui.page.url()).search).toBe('?q=EU%209999');
});
