import { expect, test } from 'vitest';
import { AlertStore } from '../../functions/monitors/argus/alert-store.ts';
import { transact } from '../../functions/platform/dynamodb/index.ts';
import { tableVariable } from '../../functions/platform/resources.ts';
import { tableNameOf } from '../../local/addresses.ts';
import { runtimeOf } from '../delivery/support.ts';
import { webhookReceiver } from '../support/receivers.ts';
import { range } from '../support/schemas.ts';
import { startWeir } from '../support/weir.ts';
import {
  createAlert,
  createPair,
  EMAIL,
  LAG_TRIGGER,
  lagOf,
  MINUTE,
  ok,
  push,
  pushCpu,
  ROUTING_KEY,
  seriesOf,
  subjectsOf,
  TOPIC_TRIGGER,
} from './support.ts';

const PAGER = { notifierName: 'pagerduty', subscriptions: [ROUTING_KEY], enableClearNotification: false };

async function setUp() {
  const { origin, accepted } = await webhookReceiver();
  const weir = await startWeir({ settings: { 'pagerduty.base.url': origin } });
  // So that the courier never has to wait for PagerDuty's rate.
  weir.intercept((call, next, name) => (name === 'outbox-courier' && weir.passRealTime(1000), next(call)));
  async function openIncidents() {
    await weir.settle();
    const last = new Map(accepted.map(({ body }) => [body.dedup_key, body.event_action]));
    return [...last.values()].filter((action) => action === 'trigger').length;
  }
  return { weir, openIncidents };
}

test('each edit that stops a metric alert watching a problem resolves its incident', async () => {
  const { weir, openIncidents } = await setUp();
  const edits = [
    ({ path }) => weir.delete(path),
    ({ path }) => weir.put(path, { enabled: false }),
    ({ path }) => weir.delete(`${path}/triggers`),
    ({ path }) => weir.delete(`${path}/notifications`),
    ({ path, notificationId }) => weir.delete(`${path}/notifications/${notificationId}/triggers`),
  ];
  const alerts = [];
  for (const i of edits.keys()) alerts.push(await createAlert(weir, { alert: { name: `${i}` }, notification: PAGER }));
  await pushCpu(weir, { 1: 20 });
  await weir.advance('1m');
  await ok(weir.put(alerts[0].path, { name: 'renamed' }));
  expect((await weir.put(alerts[1].path, { enabled: false, name: 'renamed' })).status).toBe(400);

  for (const [i, edit] of edits.entries()) {
    expect(await openIncidents()).toBe(edits.length - i);
    await ok(edit(alerts[i]));
  }
  expect(await openIncidents()).toBe(0);
  expect(await ok(weir.get('/weir/v1/firing'))).toEqual([]);
});

test('a firing alert whose stored expression is now refused can still be disabled', async () => {
  const { weir, openIncidents } = await setUp();
  const { id, path } = await createAlert(weir, { notification: PAGER });
  await pushCpu(weir, { 1: 20 });
  await weir.advance('1m');
  const runtime = { ...runtimeOf(weir), env: { [tableVariable('monitors')]: tableNameOf('monitors') } };
  const store = new AlertStore(runtime);
  const alert = (await store.get(id))!;
  const expression = `INCLUDE(${alert.expression},#${'\\pL'.repeat(200)}#)`;
  await transact(runtime, store.toReplace(id, alert, { ...alert, expression }));
  expect([(await weir.put(path, { expression: `${expression} ` })).status, await openIncidents()]).toEqual([400, 1]);

  await ok(weir.put(path, { enabled: false }));
  expect(await openIncidents()).toBe(0);
});

test('disabling an alert calls back for every series, mails once, and lets it fire afresh', async () => {
  const [weir, { url, accepted }] = await Promise.all([startWeir(), webhookReceiver()]);
  const { path, triggerId } = await createAlert(weir, { notification: { cooldownPeriod: 60 * MINUTE } });
  const callback = { name: 'hook', notifierName: 'callback', subscriptions: [url], triggersIds: [triggerId] };
  await ok(weir.post(`${path}/notifications`, callback));
  await push(weir, ...Array.from({ length: 35 }, (_, i) => seriesOf('shop:cpu', { host: `h${i}` }, { 1: 20 })));
  await weir.advance('1m');

  await ok(weir.put(path, { enabled: false }));
  await weir.settle();
  expect(accepted.slice(35).map(({ body }) => body.notification.status)).toEqual(Array(35).fill('Closed'));
  const [notice, ...rest] = (await weir.mail()).slice(35);
  expect([notice.subject, notice.text.match(/host=h\d+/g)?.length, rest]).toEqual(['[Closed] cpu / ops', 35, []]);
  expect(notice.text).not.toMatch(/clear|recover/i);

  await ok(weir.put(path, { enabled: true }));
  await pushCpu(weir, { 2: 20 }, 'h0');
  await weir.advance('1m');
  expect((await subjectsOf(weir)).slice(36)).toEqual(['[Triggered] cpu / ops']);
});

test('each edit that stops a Kafka trigger watching a problem resolves its incident', async () => {
  const { weir, openIncidents } = await setUp();
  const pathOf = ({ guid }) => `/2.0/alerts/triggers/${guid}`;
  const other = await ok(weir.post('/2.0/alerts/triggers', TOPIC_TRIGGER));
  const edits = [
    ({ trigger }) => weir.delete(pathOf(trigger)),
    ({ trigger }) => weir.put(pathOf(trigger), { ...trigger, enabled: false }),
    ({ trigger }) => weir.put(pathOf(trigger), { ...trigger, group: 'other' }),
    ({ action }) => weir.put(`/2.0/alerts/actions/${action.guid}`, { ...action, triggerGuid: [other.guid] }),
  ];
  const pairs = [];
  while (pairs.length < edits.length) {
    pairs.push(await createPair(weir, LAG_TRIGGER, { pagerduty: { integrationKey: ROUTING_KEY } }));
  }
  await push(weir, lagOf({ 0: 500 }));
  await ok(weir.put(pathOf(pairs[0].trigger), { ...LAG_TRIGGER, name: 'renamed', longValue: 200 }));

  for (const [i, edit] of edits.entries()) {
    expect(await openIncidents()).toBe(edits.length - i);
    await edit(pairs[i]);
  }
  expect(await openIncidents()).toBe(0);
  expect(await ok(weir.put(pathOf(pairs[1].trigger), LAG_TRIGGER))).toMatchObject({ enabled: false });
});

test('each edit that takes an action or a notification away from PagerDuty resolves its incidents', async () => {
  const { weir, openIncidents } = await setUp();
  const topics = (at: number) =>
    range(40).map((i) => seriesOf('kafka.topic:bytes_in', { cluster: 'prod', topic: `orders${i}` }, { [at]: 500 }));
  const pager = { pagerduty: { integrationKey: ROUTING_KEY } };
  const put = ({ guid, pagerduty, ...action }, changes: object) =>
    ok(weir.put(`/2.0/alerts/actions/${guid}`, { ...action, pagerduty, ...changes }));
  const { action: busy } = await createPair(weir, TOPIC_TRIGGER, pager);
  const actions = [];
  while (actions.length < 3) actions.push((await createPair(weir, LAG_TRIGGER, pager)).action);
  const { path, notificationId } = await createAlert(weir, { notification: PAGER });
  const notification = `${path}/notifications/${notificationId}`;
  await push(weir, lagOf({ 0: 500 }), ...topics(0));
  await pushCpu(weir, { 1: 20 });
  await weir.advance('1m');

  await put(actions[0], { name: 'renamed', ...pager });
  await ok(weir.put(notification, PAGER));
  expect(await openIncidents()).toBe(44);
  await weir.delete(`/2.0/alerts/actions/${busy.guid}`);
  expect(await openIncidents()).toBe(4);
  await put(actions[0], { enabled: false });
  expect(await openIncidents()).toBe(3);
  await put(actions[1], { pagerduty: { integrationKey: 'n'.repeat(32) } });
  expect(await openIncidents()).toBe(2);
  await put(actions[2], { pagerduty: undefined, ...EMAIL });
  expect(await openIncidents()).toBe(1);
  await ok(weir.put(notification, { subscriptions: ['n'.repeat(32)] }));
  expect(await openIncidents()).toBe(0);
});

test('a Closed notice obeys the pause and the send rate, and is sent once', async () => {
  const weir = await startWeir();
  const { trigger } = await createPair(weir, LAG_TRIGGER, { ...EMAIL, maxSendRate: 1, intervalMs: 5 * MINUTE });
  await push(weir, lagOf({ 0: 500 }));
  await weir.delete(`/2.0/alerts/triggers/${trigger.guid}`);
  await weir.advance('4m');
  await ok(weir.put('/2.0/alerts/pause', { paused: true }));
  await weir.advance('4m');
  expect(await subjectsOf(weir)).toEqual(['Kafka']);
  await ok(weir.put('/2.0/alerts/pause', { paused: false }));
  await weir.advance('1h');
  expect(await subjectsOf(weir)).toEqual(['Kafka', '[Closed] Kafka']);
  expect((await weir.mail())[1].text).toContain('consumer group billing in cluster prod is no longer watched');
});

test('a problem of a topic is closed when reduced mode rules its trigger out', async () => {
  const normal = await startWeir();
  await createPair(normal, TOPIC_TRIGGER);
  await push(normal, seriesOf('kafka.topic:bytes_in', { cluster: 'prod', topic: 'orders' }, { 0: 500 }));
  await normal.settle();
  const weir = await normal.restart({ settings: { 'confluent.controlcenter.mode.enable': 'management' } });
  await weir.advance('15m');
  expect(await subjectsOf(weir)).toEqual(['Kafka', '[Closed] Kafka']);
});
