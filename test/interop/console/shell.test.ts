import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { type AddressInfo, createServer as createTcpServer, type Server } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { record, register } from '../../support/schemas.ts';
import { ADMIN_KEY, START_TIME, startWeir } from '../../support/weir.ts';
import { HTML, openConsole } from './browser.ts';

async function listen(server: Server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return `127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** Serves Weir under a prefix, as a stage of API Gateway does, and can be made to drop every request. */
async function startStage(weir: { url: string }) {
  const stage = { url: '', isDown: false };
  const server = createServer((incoming, outgoing) => {
    const { url = '', method, headers } = incoming;
    if (stage.isDown || !url.startsWith('/stage/')) return void incoming.destroy();
    const onward = request(weir.url + url.slice('/stage'.length), { method, headers }, (answer) =>
      answer.pipe(outgoing.writeHead(answer.statusCode!, answer.headers)),
    );
    incoming.pipe(onward.on('error', () => outgoing.destroy()));
  });
  stage.url = `http://${await listen(server)}/stage`;
  return stage;
}

test('signs in by key, shows a reader only what a reader may do, and signs out', async () => {
  const weir = await startWeir({ auth: true });
  await register(weir, 'orders-value', record('Order'));
  await register(weir, 'salaries-value', record('Salary'));
  const { key } = await weir.withKey({ role: 'reader', owner: HTML, subjectPrefix: 'orders' });
  const ui = await openConsole(weir, 'schemas');
  await ui.fill('API key', 'wrong:kéy');
  await ui.press('Sign in');
  await ui.sees('That key is not valid');
  await ui.check('sign-in');

  await ui.signIn(key);
  await ui.sees(HTML);
  await ui.sees('orders-value');
  expect(await ui.page.getByText(/salaries|Set a schema|^Keys$|^Settings$/).count()).toBe(0);
  await ui.follow('orders-value');
  await ui.follow('Settings');
  await ui.sees('Upgrade consumers first');
  await ui.check('reader-settings');
  expect(await ui.page.locator('main').getByRole('button').or(ui.link('Edit schema')).count()).toBe(0);

  await ui.follow('Overview');
  await ui.sees('added the subject');
  await ui.ready();
  expect(await ui.page.getByText('salaries').count()).toBe(0);

  await ui.go('keys');
  await ui.sees('Your key may not open this page');
  await ui.press('Sign out');
  await ui.sees('Sign in to Weir');
  expect(await ui.page.evaluate('sessionStorage.length + localStorage.length')).toBe(0);
});

test('works under a stage prefix, and shows a banner while Weir is unreachable', async () => {
  const weir = await startWeir();
  const stage = await startStage(weir);
  const ui = await openConsole(stage, 'no/such/page');
  await ui.sees('Page not found');
  await ui.follow('overview');
  await ui.sees('Nothing is firing');
  await ui.check('overview-empty');
  await ui.follow('All changes');
  await ui.sees('Every write to the registry');
  expect(ui.page.url()).toBe(`${stage.url}/ui/schemas/changes`);
  await ui.ready();

  ui.expectRefusal('no answer');
  stage.isDown = true;
  await ui.follow('Subjects');
  await ui.sees('Weir is unreachable');
  await ui.check('unreachable');
  stage.isDown = false;
  await ui.press('Try again');
  await ui.sees('No schemas yet');
  await ui.page.getByText('Weir is unreachable').waitFor({ state: 'hidden' });
  await ui.page.goBack();
  await ui.sees('Every write to the registry');
});

test('shows what is firing, what changed and which cluster is unreachable', async () => {
  const weir = await startWeir();
  const broker = await listen(createTcpServer((socket) => socket.destroy()));
  await register(weir, HTML, record('Order', 'id'));
  const trigger = { clusterId: 'prod', group: 'billing', metric: 'CONSUMER_LAG', condition: 'GREATER_THAN' };
  const lag = { scope: 'kafka.group', metric: 'consumer_lag', tags: { cluster: 'prod', group: 'billing' } };
  const answers = [
    await weir.put('/weir/v1/clusters/prod', { bootstrapServers: [broker] }),
    await weir.post('/exporters', { name: 'copy', config: { 'schema.registry.url': 'local:///' } }),
    await weir.post('/2.0/alerts/triggers', { ...trigger, name: `Lag ${HTML}`, longValue: 100 }),
    await weir.post('/collection/metrics', [{ ...lag, datapoints: { [START_TIME]: 12_500 } }]),
  ];
  expect(answers.filter(({ status }) => status !== 200).map(({ text }) => text)).toEqual([]);
  await weir.advance('1m');

  const ui = await openConsole(weir);
  await ui.sees('12,500', ui.row(`Lag ${HTML}`));
  await ui.sees('Running', ui.row('copy'));
  await ui.sees(HTML, ui.page.getByRole('table', { name: 'Changes' }));
  await ui.sees('The cluster prod is unreachable', ui.page.getByRole('alert'));
  await ui.check('overview');
});

test('changes a setting, is refused a bad value, and reverts the change', async () => {
  const weir = await startWeir();
  const valueOf = async (name: string) => (await weir.get(`/weir/v1/settings/${name}`)).body.value;
  const original = await valueOf('digest.leads.shown');
  const ui = await openConsole(weir, 'settings/history');
  await ui.check('settings-history-empty');
  await weir.put('/weir/v1/settings/chatter.client.id', { value: HTML });

  await ui.follow('Values');
  await ui.press('Edit digest.leads.shown');
  ui.expectRefusal(400);
  await ui.fill('Value', 'many');
  await ui.press('Save');
  await ui.sees('whole number', ui.page.getByRole('dialog').getByRole('alert'));
  await ui.check('setting-refused');
  await ui.fill('Value', '7');
  await ui.page.keyboard.press('Enter');
  await ui.sees('Set here', ui.row('digest.leads.shown'));
  expect(await valueOf('digest.leads.shown')).toBe('7');
  expect(await ui.page.locator(':focus').getAttribute('aria-label')).toBe('Edit digest.leads.shown');
  await ui.check('settings');

  await ui.follow('History');
  await ui.row('digest.leads.shown').getByRole('button').click();
  await ui.press('Revert');
  await ui.sees('Reverts an earlier change');
  expect(await valueOf('digest.leads.shown')).toBe(original);
  await ui.check('settings-history');
});

test('makes a key that works, and revokes it', async () => {
  const weir = await startWeir({ auth: true });
  const ui = await openConsole(weir, 'keys');
  await ui.signIn(ADMIN_KEY);
  await ui.press('New key');
  await ui.fill('Owner', HTML);
  await ui.choose('Role', 'writer');
  await ui.fill('Subject prefix', ':*:');
  ui.expectRefusal(400);
  await ui.press('Create key');
  await ui.sees('Subject prefix must be like');
  expect(await ui.page.locator(':focus').getAttribute('name')).toBe('subjectPrefix');
  expect(await ui.page.getByText('must be like').count()).toBe(1);
  await ui.check('key-refused');
  await ui.fill('Subject prefix', 'orders-');
  await ui.press('Create key');

  const key = await ui.page.locator('dialog pre').innerText();
  const whoAmI = () => fetch(`${weir.url}/weir/v1/keys/self`, { headers: { authorization: `Bearer ${key}` } });
  expect(await (await whoAmI()).json()).toMatchObject({ owner: HTML, role: 'writer', subjectPrefix: 'orders-' });
  await ui.press('Done');
  await ui.sees('orders-*', ui.row(HTML));
  await ui.check('keys');

  await ui.row(HTML).getByRole('button').click();
  await ui.press('Revoke');
  await ui.row(HTML).waitFor({ state: 'detached' });
  expect((await whoAmI()).status).toBe(401);
});
