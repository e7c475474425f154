import { expect, test } from 'vitest';
import { webhookReceiver } from '../support/receivers.ts';
import { startWeir } from '../support/weir.ts';
import {
  createAlert,
  createPair,
  LAG_TRIGGER,
  lagOf,
  MINUTE,
  minute,
  ok,
  push,
  pushCpu,
  ROUTING_KEY,
  seriesOf,
  TOPIC_TRIGGER,
} from './support.ts';

async function setUp() {
  const { origin: url, accepted: received, fail } = await webhookReceiver();
  const token = { status: 200, body: { access_token: 'token', instance_url: url } };
  fail(({ path }) => (path.endsWith('/oauth2/token') ? token : undefined));
  const chatter = { 'chatter.base.url': url, 'chatter.client.id': 'id', 'chatter.client.secret': 'secret' };
  const weir = await startWeir({
    settings: { ...chatter, 'pagerduty.base.url': url, 'webhook.signing.secret': 'sign' },
  });
  const bodiesAt = (path: string) => received.filter((each) => each.path.includes(path)).map(({ body }) => body);
  return { weir, url, received, bodiesAt };
}

test('a metric alert fires and clears on every notifier, whose secrets stay hidden', async () => {
  const { weir, url, received, bodiesAt } = await setUp();
  const trigger = { type: 'BETWEEN', secondaryThreshold: 30 };
  const groups = ['0F9000000001', '0F9000000002'];
  for (const [notifierName, subscriptions, customText] of [
    ['callback', [`${url}/hook/s3cret`], '{"host":"${tag.host}"}'],
    ['slack', [`${url}/slack/s3cret`], '<!channel> & co'],
    ['pagerduty', [ROUTING_KEY]],
    ['com.salesforce.dva.argus.service.alert.notifier.GusNotifier', groups],
  ] as const) {
    const notification = { notifierName, subscriptions, customText, severityLevel: 1, cooldownPeriod: 5 * MINUTE };
    const { path, notificationId } = await createAlert(weir, { alert: { name: notifierName }, trigger, notification });
    const fetched = await ok(weir.get(`${path}/notifications/${notificationId}`));
    expect(JSON.stringify(fetched)).not.toMatch(/s3cret|kkkk/);
    await ok(weir.put(`${path}/notifications/${notificationId}`, fetched));
  }
  await pushCpu(weir, { 1: 20, 2: 1 });
  await weir.advance('2m', '1m');

  const [fired, cleared] = bodiesAt('/hook/s3cret');
  expect(fired).toEqual({
    alert: {
      name: 'callback',
      alertUrl: `${weir.url}/ui/metric-alerts/1`,
      firedAt: minute(1),
      trackingID: `1_${minute(1)}`,
      evaluatedMetricUrl: expect.stringContaining('/ui/chart?expression='),
      evaluatedMetric: `${minute(0.5)}:${minute(1)}:shop:cpu{host=*}:max`,
    },
    notification: { name: 'ops', status: 'Triggered', CoolDownUntil: '01/04/2027 09:06:00 GMT' },
    trigger: {
      name: 'high',
      type: 'BETWEEN',
      primaryThreshold: 10,
      secondaryThreshold: 30,
      inertia: 0,
      triggeredValue: 20,
      triggeredMetric: 'shop:cpu{host=a}',
    },
    custom: { host: 'a' },
  });
  expect(cleared.notification.status).toBe('Cleared');
  expect(received.find(({ path }) => path.includes('hook'))!.headers).toHaveProperty('webhook-signature');
  expect(JSON.stringify(bodiesAt('/slack/')[0])).toContain('&lt;!channel&gt; &amp; co');
  const [page, resolve] = bodiesAt('/v2/enqueue');
  expect(page).toMatchObject({ routing_key: ROUTING_KEY, event_action: 'trigger', payload: { severity: 'critical' } });
  expect(resolve).toMatchObject({ event_action: 'resolve', dedup_key: page.dedup_key });
  expect(
    bodiesAt('feed-elements')
      .map(({ subjectId }) => subjectId)
      .sort(),
  ).toEqual([...groups, ...groups].sort());
  expect(JSON.stringify(weir.logs)).not.toMatch(/s3cret|kkkk/);
});

test('a Kafka action posts to Slack and to a webhook, and can send a test message during a pause', async () => {
  const { weir, url, bodiesAt } = await setUp();
  await createPair(weir, LAG_TRIGGER, { slack: { webhookUrl: `${url}/slack/s3cret` } });
  const { action } = await createPair(weir, LAG_TRIGGER, { webhook: { url: `${url}/hook/s3cret` } });
  await push(weir, lagOf({ 0: 500 }));
  await ok(weir.put('/2.0/alerts/pause', { paused: true }));
  await weir.settle();
  const { deliveries } = await ok(weir.post(`/2.0/alerts/actions/${action.guid}/test`));
  await weir.settle();

  expect(bodiesAt('/slack/')).toMatchObject([{ text: expect.stringContaining('consumer group billing') }]);
  expect(bodiesAt('/hook/')).toMatchObject([
    { trigger: { type: 'GREATER_THAN', threshold: 100, triggeredValue: 500 }, events: [{ componentId: 'billing' }] },
    { notification: { status: 'Test' } },
  ]);
  expect(await ok(weir.get(`/weir/v1/deliveries/${deliveries[0]}`))).toMatchObject({ state: 'sent' });
  expect((await weir.get('/2.0/alerts/history')).text).not.toContain('s3cret');
});

test('problems paged together share an incident, which the last recovery resolves', async () => {
  const { weir, bodiesAt } = await setUp();
  await createPair(weir, TOPIC_TRIGGER, { pagerduty: { integrationKey: ROUTING_KEY }, maxSendRate: 1 });
  const report = async (values: object, at: number) => {
    const series = Object.entries(values).map(([name, value]) =>
      seriesOf('kafka.topic:bytes_in', { cluster: 'prod', topic: `orders-${name}` }, { [at]: value }),
    );
    await push(weir, ...series);
    await weir.settle();
    await weir.advance('1m');
  };
  await report({ a: 500, b: 500, c: 500 }, 0);
  await report({ a: 0, b: 0 }, 1);
  await report({ c: 0 }, 2);

  const events = bodiesAt('/v2/enqueue');
  const keys = [...new Set(events.map(({ dedup_key }) => dedup_key))];
  expect(events.map(({ event_action, dedup_key }) => `${event_action} ${keys.indexOf(dedup_key)}`)).toEqual([
    'trigger 0',
    'trigger 1',
    'resolve 0',
    'resolve 1',
  ]);
});
