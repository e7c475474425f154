import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { fillDemo } from '../../../local/demo/index.ts';
import { CERTIFICATES } from '../../support/certificates.ts';
import { ADMIN_KEY, startWeir } from '../../support/weir.ts';
import { HTML, openConsole } from './browser.ts';

const ONLY_LOOKING = ['Backtest', 'Open', 'Open in Charts', 'Zoom in', 'Zoom out', 'Earlier', 'Later'];

/** The port of a server that drops every connection. */
async function startRudeServer() {
  const rude = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
  onTestFinished(() => void rude.close());
  await once(rude, 'listening');
  return (rude.address() as AddressInfo).port;
}

test('adds a cluster, overrides a value, sees its source and drift, and reverts it', async () => {
  const weir = await startWeir();
  const ui = await openConsole(weir, 'clusters');
  await ui.sees('No clusters yet');
  await ui.screenshot('clusters-empty');
  await ui.follow('Add a cluster');
  await ui.fill('Cluster ID', 'prod');
  await ui.field('Use TLS').check();
  await ui.choose('Login', 'SCRAM-SHA-512');
  await ui.fill('User name', HTML);
  await ui.fill('Password', 'a-password');
  await ui.fill('Static configuration', `log.retention.hours=24\nbroker.rack=${HTML}`);
  await ui.check('cluster-form');
  await ui.press('Save cluster');
  await ui.sees(`SCRAM-SHA-512 as ${HTML}`);
  await ui.check('cluster');

  const saved = (await weir.get('/weir/v1/clusters/prod')).body;
  await ui.follow('Edit');
  await ui.press('Save cluster');
  await ui.follow('Topics');
  expect((await weir.get('/weir/v1/clusters/prod')).body).toEqual(saved);

  await ui.sees('No overrides');
  await ui.screenshot('topics-empty');
  await ui.fill('Topic', 'orders');
  await ui.press('Open');
  await ui.sees('server.properties', ui.row('86400000'));
  await ui.press('Change retention.ms');
  ui.expectRefusal(400);
  await ui.fill('Value', HTML);
  await ui.press('Save value');
  await ui.page.locator('dialog :is([role=alert], .problem)').waitFor();
  await ui.check('override-refused');
  await ui.fill('Value', '5000');
  await ui.press('Save value');
  await ui.sees('Topic override', ui.row('5000'));
  await ui.check('topic-values');

  await ui.follow('Drift');
  await ui.sees('Waiting', ui.row('retention.ms'));
  await ui.check('drift');
  await ui.follow('History');
  await ui.row('retention.ms').getByRole('button').click();
  await ui.press('Revert');
  await ui.sees('which reverts');
  await ui.check('cluster-history');
  expect((await weir.get('/v3/clusters/prod/topics/orders/configs/retention.ms')).body.value).toBe('86400000');

  await ui.go('clusters/prod/brokers?name=0&q=rack');
  await ui.sees(HTML, ui.row('broker.rack'));
});

test('saves mutual TLS and each source of metrics, and edits them without retyping the key', async () => {
  const { ca, client } = CERTIFICATES;
  const port = await startRudeServer();
  const address = `127.0.0.1:${port}`;
  // The clock stands still, so nothing is collected.
  const weir = await startWeir();
  const saved = async () => (await weir.get('/weir/v1/clusters/prod')).body;
  const ui = await openConsole(weir, 'clusters/+new');
  await ui.fill('Cluster ID', 'prod');
  await ui.fill('Bootstrap servers', address);
  await ui.field('Use TLS').check();
  await ui.page.getByText('A private authority').click();
  await ui.fill('Authorities', ca);
  await ui.fill('Authorities', '');
  await ui.fill('Client certificate', client.cert);
  await ui.fill('Client key', client.key);
  await ui.fill('Authorities', ca);
  await ui.choose('Source of rates and latencies', 'JMX exporters');
  await ui.fill('Exporter port', `${port}`);
  await ui.fill('Other endpoints', `https://${address}/broker 1\nhttps://${address}/controller`);
  await ui.fill('Authorities of the exporters', ca);
  await ui.screenshot('cluster-form-tls');
  await ui.press('Save cluster');
  await ui.sees('Mutual TLS');
  const tls = { ca, certificate: client.cert, key: '[hidden]' };
  const endpoints = [{ url: `https://${address}/broker`, broker: 1 }, { url: `https://${address}/controller` }];
  expect(await saved()).toMatchObject({ tls, prometheus: { port, endpoints, ca } });

  await ui.follow('Edit');
  await ui.choose('Source of rates and latencies', 'CloudWatch');
  await ui.fill('MSK cluster name', 'shop');
  await ui.fill('Topics', 'orders, payments');
  await ui.press('Save cluster');
  await ui.sees('From CloudWatch');
  expect(await saved()).toMatchObject({ tls, cloudWatch: { clusterName: 'shop', topics: ['orders', 'payments'] } });
  expect(await saved()).not.toHaveProperty('prometheus');
});

test('says why a cluster cannot be reached, and deletes it', async () => {
  const weir = await startWeir();
  await weir.put('/weir/v1/clusters/prod', { bootstrapServers: `127.0.0.1:${await startRudeServer()}` });
  const { problems } = (await weir.post('/weir/v1/clusters/prod/test')).body;

  const ui = await openConsole(weir, 'clusters/prod');
  await ui.sees('Not collected yet');
  await ui.press('Test the connection');
  await ui.sees(problems[0].message);
  await ui.screenshot('cluster-unreachable');
  await ui.press('Delete');
  await ui.fill('Type prod to confirm', 'prod');
  await ui.press('Delete');
  await ui.sees('No clusters yet');
});

test('shows the demo to a reader, with nothing that changes it', async () => {
  const weir = await startWeir({ auth: true });
  await fillDemo(weir.local, ADMIN_KEY);
  await weir.advance('1m');
  const { key } = await weir.withKey({ role: 'reader' });
  const [{ id }] = (await weir.get('/alerts')).body;
  const ui = await openConsole(weir);
  await ui.signIn(key);

  for (const [view, text] of [
    ['alerts/triggers', 'Billing is behind'],
    ['alerts/actions', 'Tell the payments team'],
    ['alerts/silences', 'Reindexing the catalogue'],
    [`metric-alerts/${id}`, 'host=web-2'],
    ['clusters', 'Not connected'],
    ['clusters/shop/metrics', 'group=billing'],
    ['clusters/shop/brokers', 'Cluster default'],
    ['clusters/shop/history', 'Topic payments'],
  ] as const) {
    await ui.go(view);
    await ui.sees(text);
    await ui.ready();
    await ui.screenshot(`reader-${view.replaceAll('/', '-')}`);
    const controls = await ui.page.locator('main .button').allTextContents();
    expect(
      controls.filter((name) => !ONLY_LOOKING.includes(name)),
      view,
    ).toEqual([]);
  }
  await ui.go('alerts/triggers/new');
  await ui.sees('Your key may not open this page');
});
