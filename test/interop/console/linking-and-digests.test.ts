import { expect, test } from 'vitest';
import { record, register } from '../../support/schemas.ts';
import { ADMIN_KEY, startWeir } from '../../support/weir.ts';
import { HTML, openConsole } from './browser.ts';

test('creates an exporter, mends its credentials, and pauses, resets and deletes it', async () => {
  const [weir, destination] = await Promise.all([startWeir(), startWeir({ auth: true })]);
  await register(weir, 'orders', record('Order'));
  const ui = await openConsole(weir, 'linking');
  await ui.check('linking-empty');
  await ui.follow('New exporter');
  await ui.fill('Name', 'standby');
  await ui.choose('Context type', 'CUSTOM');
  await ui.fill('Context', 'dc');
  await ui.fill('Registry URL', destination.url);
  await ui.fill('API key', 'wrong:key');
  await ui.press('Add a property');
  await ui.fill('Property', 'note');
  await ui.fill('Value', HTML);
  await ui.check('exporter-new');
  await ui.press('Create');
  await ui.sees('Progress');
  await weir.settle();
  await ui.page.reload();
  await ui.sees('Paused by a refusal');
  await ui.sees('Held up by the refusal');
  await ui.sees(HTML);
  await ui.check('exporter-refused');

  await ui.follow('Edit');
  await ui.fill('API key', `${ADMIN_KEY.id}:${ADMIN_KEY.secret}`);
  await ui.press('Remove property 1');
  await ui.press('Save');
  await ui.press('Resume');
  await ui.sees('Resumed standby');
  await weir.settle();
  expect((await destination.get('/subjects')).body).toEqual([':.dc:orders']);
  expect((await weir.get('/exporters/standby/config')).body).not.toHaveProperty('note');

  await ui.page.reload();
  await ui.sees('Up to date');
  await ui.press('Pause');
  await ui.button('Resume').waitFor();
  await register(weir, 'refunds', record('Refund'));
  await ui.follow('Linking');
  await ui.sees('1 change behind', ui.row('standby'));
  await ui.check('linking');
  await ui.follow('standby');
  await ui.press('Reset');
  await ui.press('Reset');
  await ui.sees('Starts from the beginning');
  await ui.press('Delete');
  await ui.press('Delete');
  await ui.sees('No exporters');
});

test('saves a search as an alert, confirms it from the mailbox, and sees the digest sent', async () => {
  const weir = await startWeir();
  const ui = await openConsole(weir, 'digests');
  await ui.check('leads-empty');
  await ui.follow('My alerts');
  await ui.sees('You have no alerts');
  await ui.screenshot('digest-alerts-empty');
  await register(weir, 'payments-value', record('Payment'));
  await weir.post('/leads', [
    { name: `Payment news ${HTML}`, description: HTML, source_group: HTML, link: 'https://news.example/1' },
    { name: 'Payment gossip', source_group: 'gossip' },
    { name: 'Weather' },
  ]);
  await weir.settle();

  await ui.follow('Leads');
  await ui.fill('Keywords', 'payment');
  await ui.press('Add a source rule');
  await ui.fill('From the group', 'gossip');
  await ui.press('Search');
  await ui.sees('2 leads');
  await ui.sees(`Payment news ${HTML}`);
  await ui.check('leads');

  await ui.follow('Save as alert');
  await ui.fill('Recipient', 'ana@example.com');
  await ui.check('digest-alert-new');
  await ui.press('Save alert');
  await ui.sees('Not confirmed');
  await ui.sees('All, but not gossip');
  await weir.settle();
  await ui.follow('Open the mailbox');
  await ui.row('ana@example.com').getByRole('link').click();
  const opened = ui.page.waitForEvent('popup');
  await ui.page.locator('pre a[href*=confirm]').click();
  const confirmation = await opened;
  await confirmation.getByRole('button', { name: 'Confirm address' }).click();
  await ui.sees('Address confirmed', confirmation);
  await confirmation.close();

  await weir.advance('7d');
  await ui.follow('Mailbox');
  await ui.row('ana@example.com').nth(1).waitFor();
  await ui.check('mailbox');
  await ui.row('ana@example.com').first().getByRole('link').click();
  await ui.sees(`Payment news ${HTML}`, ui.page.locator('pre'));
  await ui.check('mail');

  await ui.go('digests/alerts');
  await ui.sees(/^Confirmed$/, ui.row('payment'));
  await ui.check('digest-alerts');
  await ui.follow('payment');
  await ui.sees('2 leads', ui.page.getByRole('table', { name: 'Sends' }));
  await ui.follow('Edit');
  await ui.fill('Keywords', `"${HTML}"`);
  await ui.press('Save alert');
  await ui.sees(HTML, ui.page.getByRole('heading', { level: 1 }));
  await ui.check('digest-alert');
});
