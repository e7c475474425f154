import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Locator } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { START_TIME, startWeir, type TestWeir } from '../../support/weir.ts';
import { HTML, openConsole } from './browser.ts';

const MINUTE = 60_000;
const QUIET_TRIGGER = { name: 'other', group: 'billing', metric: 'CONSUMER_LAG', condition: 'EQUAL', longValue: 1 };

/** A point for each value, the last at `end`. */
function push(weir: TestWeir, name: object, values: number[], end = START_TIME) {
  const datapoints = Object.fromEntries(values.toReversed().map((value, i) => [end - i * MINUTE, value]));
  return weir.post('/collection/metrics', [{ ...name, datapoints }]);
}

const lagOf = (group: string) => ({ scope: 'kafka.group', metric: 'consumer_lag', tags: { cluster: 'prod', group } });

test('creates a trigger from a chart, gives it an action, and sees it fire in History', async () => {
  const weir = await startWeir();
  await push(weir, lagOf(HTML), [40, 90, 60, 120]);
  const ui = await openConsole(weir, 'alerts');
  await ui.sees('No alerts yet');
  await ui.check('alerts-history-empty');

  await ui.follow('Charts');
  await ui.sees('Nothing to draw yet');
  await ui.choose('Scope', 'kafka.group');
  await ui.choose('Metric', 'consumer_lag');
  await ui.page.locator('canvas').waitFor();
  await ui.check('chart');
  await ui.tabTo(ui.button('Zoom in'));
  await ui.page.keyboard.press('Enter');
  await ui.sees(/08:57:45.*08:59:15/);
  await ui.press('Later');
  await ui.sees(/08:58:30.*09:00:00/);
  await ui.press('Zoom out');
  await ui.sees(/08:57:00.*09:00:00/);
  await ui.follow(`Set up an alert on cluster=prod, group=${HTML}`);
  await ui.sees('1 matching consumer group');
  expect(await ui.field('Consumer group name').inputValue()).toBe(HTML);
  await ui.fill('Value', '1000');
  await ui.check('trigger-form');
  await ui.press('Save trigger');
  await ui.sees('Nobody hears of it');
  await ui.screenshot('trigger-saved');
  await ui.follow('Create an action');
  await ui.fill('Action name', HTML);
  await ui.fill('Recipient email addresses', 'ops@example.com');
  await ui.check('action-form');
  await ui.press('Save action');
  await ui.sees('4 per hour');

  await push(weir, lagOf(HTML), [4321], await weir.advance('1m'));
  await weir.advance('1m');
  await ui.follow('History');
  await ui.sees('4,321', ui.row(`${HTML} consumer lag`));
  await ui.check('alerts-history');
  await ui.follow('Triggers');
  await ui.sees('Firing', ui.row(HTML));
  await ui.check('triggers');
  await ui.follow('Integration');
  await ui.sees('"longValue": "4321"');
  await ui.check('integration');

  // A day later, the mail's link still shows that moment.
  const [mail] = await weir.mail();
  await weir.advance('1d');
  await ui.go(/\/ui\/(chart\?\S+)/.exec(mail!.text)![1]!);
  await ui.sees('4,321', ui.row(HTML));
});

test('offers only valid metrics, warns of many topics, and silences, pauses, tests and retries', async () => {
  let status = 400;
  const hook = createServer((_request, response) => response.writeHead(status).end()).listen(0, '127.0.0.1');
  onTestFinished(() => void hook.close());
  await once(hook, 'listening');
  const weir = await startWeir();
  const url = `http://127.0.0.1:${(hook.address() as AddressInfo).port}/`;
  const { guid } = (await weir.post('/2.0/alerts/triggers', QUIET_TRIGGER)).body;
  await weir.post('/2.0/alerts/actions', { name: HTML, triggerGuid: [guid], maxSendRate: 1, webhook: { url } });
  for (const topic of ['a', 'b', 'c', 'd', 'e', 'f']) {
    await push(
      weir,
      { scope: 'kafka.topic', metric: 'bytes_in', tags: { cluster: 'prod', topic: `pay-${topic}` } },
      [1, 2],
    );
  }

  const ui = await openConsole(weir, 'alerts/triggers/new');
  const optionsOf = (label: string) => ui.field(label).locator('option').allTextContents();
  await ui.choose('Component type', 'Cluster');
  await ui.choose('Metric', 'ZooKeeper status');
  await expect.poll(() => optionsOf('Condition')).toContain('Offline');
  await ui.choose('Component type', 'Broker');
  await ui.choose('Metric', 'Fetch request latency (ms)');
  await ui.choose('Percentile', '99.9');
  expect(await optionsOf('Condition')).not.toContain('Offline');
  await ui.choose('Component type', 'Topic');
  await ui.choose('Match', 'Begins with');
  expect(await optionsOf('Metric')).not.toContain('Consumer lag');
  await ui.fill('Topic name', 'pay');
  await ui.sees('6 topics match');
  await ui.fill('Trigger name', HTML);
  await ui.fill('Value', '5');
  await ui.screenshot('trigger-form-topics');
  await ui.press('Save trigger');
  await ui.field(HTML).check();
  await ui.press('Add to actions');

  await ui.press(`Silence ${HTML}`);
  await ui.fill('Only series with the tags', 'topic=pay-a');
  await ui.fill('Comment', HTML);
  await ui.screenshot('silence-dialog');
  await ui.press('Silence');
  await ui.follow('Silences');
  await ui.sees('topic=pay-a');
  await ui.press('Pause all actions');
  await ui.press('Pause');
  await ui.sees('All actions are paused');
  await ui.check('silences');
  await ui.press(`End the silence of ${HTML}`);
  await ui.sees('Nothing is silenced');

  await ui.follow('Actions');
  await ui.press(`Send a test of ${HTML}`);
  await ui.sees('The test message is on its way');
  await ui.check('actions');
  await weir.settle();
  await ui.follow('Deliveries');
  await ui.sees('After 1 attempt');
  await ui.sees('Webhook · Test message');
  await ui.check('deliveries');
  status = 200;
  await ui.row('Failed').getByRole('button').click();
  await ui.press('Retry');
  await ui.sees('No failed deliveries');
  await weir.settle();
  expect((await weir.get('/weir/v1/deliveries')).body).toMatchObject([{ state: 'sent' }]);
  expect((await weir.get('/2.0/alerts/actions')).body[0].triggerGuid).toHaveLength(2);
});

test('saves Slack and PagerDuty actions by keyboard alone, and edits one without retyping its secret', async () => {
  // The trigger has no data and the clock stands still, so nothing is sent.
  const weir = await startWeir();
  const { guid } = (await weir.post('/2.0/alerts/triggers', QUIET_TRIGGER)).body;
  const ui = await openConsole(weir, 'alerts/actions');
  const { keyboard } = ui.page;
  async function useKey(control: Locator, key: string) {
    await ui.tabTo(control);
    await keyboard.press(key);
  }
  async function type(label: string, text: string) {
    await ui.tabTo(ui.field(label));
    await keyboard.insertText(text);
  }
  async function fillAction(name: string, channel: string, label: string, secret: string) {
    await useKey(ui.link('New action'), 'Enter');
    await type('Action name', name);
    await useKey(ui.field(QUIET_TRIGGER.name), 'Space');
    await ui.tabTo(ui.field('Action'));
    await keyboard.type(channel);
    await type(label, secret);
    await keyboard.press('Enter');
  }

  await useKey(ui.button('Skip to content'), 'Enter');
  await fillAction('Chat', 'Post', 'Slack webhook URL', `${weir.url}/no-such-hook`);
  await ui.sees('Slack', ui.row('Chat'));
  ui.expectRefusal(400);
  await fillAction('Pager', 'Page', 'Integration key', 'k'.repeat(31));
  await ui.sees('Integration key must be a PagerDuty routing key');
  await type('Integration key', 'k');
  await keyboard.press('Enter');
  await ui.sees('PagerDuty', ui.row('Pager'));

  await useKey(ui.link('Chat'), 'Enter');
  await ui.sees('Leave [hidden] to keep it');
  await useKey(ui.field('Enabled'), 'Space');
  await useKey(ui.button('Save action'), 'Enter');
  await ui.sees('Disabled', ui.row('Chat'));

  await useKey(ui.button('Delete Pager'), 'Enter');
  await ui.sees('Delete the action Pager?');
  await keyboard.press('Escape');
  await ui.page.locator('dialog').waitFor({ state: 'detached' });
  expect(await ui.page.locator(':focus').getAttribute('aria-label')).toBe('Delete Pager');
  expect((await weir.get('/2.0/alerts/actions')).body).toMatchObject([
    { name: 'Chat', enabled: false, triggerGuid: [guid], slack: { webhookUrl: '[hidden]' } },
    { name: 'Pager', enabled: true, triggerGuid: [guid], pagerduty: { integrationKey: '[hidden]' } },
  ]);
  expect((await weir.get('/weir/v1/deliveries')).body).toEqual([]);
});

test('writes a metric alert with a backtest and a template, and sees it fire', async () => {
  const weir = await startWeir();
  await push(weir, { scope: 'shop', metric: 'cpu', tags: { host: HTML } }, [20, 30, 25, 95, 97]);
  const ui = await openConsole(weir, 'metric-alerts');
  await ui.sees('No metric alerts yet');
  await ui.screenshot('metric-alerts-empty');
  await ui.follow('New metric alert');
  await ui.fill('Alert name', HTML);
  ui.expectRefusal(400);
  await ui.fill('Expression', 'NOPE(-5m:shop:cpu:max)');
  await ui.sees('there is no transform');
  await ui.fill('Expression', '-5m:shop:cpu{host=*}:max');
  await ui.fill('Threshold', '90');
  await ui.page.locator('canvas').waitFor();
  await ui.press('Backtest');
  await ui.sees('it would have fired 1 time');
  await ui.check('metric-alert-form');

  // The alert is stored before its trigger is refused, and the second attempt must not store another.
  await ui.fill('Inertia (minutes)', '60');
  await ui.press('Save alert');
  await ui.sees("exceeds the expression's range");
  await ui.fill('Inertia (minutes)', '1');
  await ui.press('Save alert');

  await ui.follow('Add a notification');
  await ui.fill('Notification name', HTML);
  await ui.fill('Email addresses', 'ops@example.com');
  await ui.fill('Custom text', '${tag.host} is at ${triggerValue}');
  await ui.fill('Metrics to annotate', 'shop:cpu');
  await ui.sees(`${HTML} is at 97`);
  await ui.check('notification-form');
  await ui.press('Save notification');
  await ui.sees('Email to ops@example.com');

  await weir.advance('1m');
  await ui.follow('History');
  await ui.sees('Success');
  const evaluations = ui.page.getByRole('table', { name: 'Evaluations' });
  await evaluations
    .getByText(/^Trigger Threshold fired/)
    .last()
    .click();
  expect(await ui.link('Chart').getAttribute('href')).toMatch(/^chart\?expression=\d/);
  await ui.page.locator('summary').filter({ hasText: 'Triggered' }).first().click();
  await ui.link('Live chart').waitFor();
  await ui.check('metric-alert-history');
  await ui.page.goBack();
  await ui.sees(`Triggered: ${HTML}, Threshold`);
  await ui.check('metric-alert');
  await ui.follow('Metric alerts');
  await ui.sees('Firing', ui.row(HTML));
  await ui.check('metric-alerts');

  await ui.follow(HTML);
  await ui.follow('Threshold');
  await ui.field(HTML).uncheck();
  await ui.press('Save trigger');
  await ui.sees('No notification');
  expect((await weir.get('/alerts')).body).toHaveLength(1);
  expect((await weir.mail())[0]?.text).toContain(`${HTML} is at 97`);

  await weir.advance('1m');
  await ui.go('alerts/deliveries?state=all');
  await ui.sees('Email · Closed: no longer watched');

  ui.expectRefusal(404);
  await ui.go('metric-alerts/999');
  await ui.sees('Not found');
  expect(await ui.button('Try again').count()).toBe(0);
  await ui.follow('Go to the overview');
  await ui.link('All changes').waitFor();
});
