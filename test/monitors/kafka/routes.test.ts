import { expect, test } from 'vitest';
import { startWeir } from '../../support/weir.ts';
import {
  ACTION,
  createPair,
  EMAIL,
  LAG_TRIGGER,
  ok,
  push,
  ROUTING_KEY,
  seriesOf,
  subjectsOf,
  TOPIC_TRIGGER,
} from '../support.ts';

const [TRIGGERS, ACTIONS] = ['/2.0/alerts/triggers', '/2.0/alerts/actions'];
const BROKERS = {
  name: 'slow',
  brokerClusters: { brokerClusters: ['prod'] },
  condition: 'GREATER_THAN',
  longValue: '1',
};

test('triggers and actions are created, sent back unchanged, and deleted', async () => {
  const weir = await startWeir();
  for (const list of [TRIGGERS, ACTIONS, '/2.0/alerts/history']) expect(await ok(weir.get(list))).toEqual([]);
  const given = [
    [{ ...LAG_TRIGGER, longValue: '9223372036854775807', lagMs: '10000' }, EMAIL],
    [{ ...TOPIC_TRIGGER, longValue: '5' }, { pagerduty: { integrationKey: ROUTING_KEY } }],
    [{ ...BROKERS, clusterId: 'default', brokerMetric: 'FETCH_LATENCY', percentile: 'p99' }, EMAIL],
  ];
  for (const [triggerBody, actionBody] of given) {
    const { trigger, action } = await createPair(weir, triggerBody, actionBody);
    expect(trigger).toMatchObject(triggerBody);
    expect(await ok(weir.put(`${TRIGGERS}/${trigger.guid}`, trigger))).toEqual(trigger);
    expect(await ok(weir.put(`${ACTIONS}/${action.guid}`, action))).toEqual(action);
  }
  const [first, second] = await ok(weir.get(ACTIONS));
  expect([first, second]).toMatchObject([{ ...ACTION, ...EMAIL }, { pagerduty: { integrationKey: '[hidden]' } }]);

  expect((await weir.delete(`${TRIGGERS}/${first.triggerGuid[0]}`)).status).toBe(204);
  const orphan = await ok(weir.get(`${ACTIONS}/${first.guid}`));
  expect(await ok(weir.put(`${ACTIONS}/${first.guid}`, orphan))).toMatchObject({ triggerGuid: [] });
  expect((await weir.delete(`${ACTIONS}/${second.guid}`)).status).toBe(204);
  expect((await weir.get(`${ACTIONS}/${second.guid}`)).body).toEqual({ error_code: 404, message: expect.any(String) });
});

test('bad input is refused with its cause, and readers cannot write', async () => {
  const weir = await startWeir({ auth: true });
  const { trigger } = await createPair(weir);
  const action = { ...ACTION, ...EMAIL, triggerGuid: [trigger.guid] };
  for (const [path, body, cause] of [
    [TRIGGERS, { ...LAG_TRIGGER, metric: 'BYTES_IN' }, /metric must be one of CONSUMER_LAG/],
    [TRIGGERS, { ...LAG_TRIGGER, topicMetric: 'BYTES_IN' }, /exactly one/],
    [TRIGGERS, { ...LAG_TRIGGER, group: undefined }, /group is required/],
    [TRIGGERS, { ...LAG_TRIGGER, longValue: 'many' }, /longValue must be a number/],
    [TRIGGERS, { ...LAG_TRIGGER, condition: 'OFFLINE' }, /only for ZOOKEEPER_STATUS/],
    [TRIGGERS, { ...BROKERS, brokerMetric: 'FETCH_LATENCY', percentile: 42 }, /percentile/],
    [ACTIONS, { ...action, triggerGuid: [] }, /must not be empty/],
    [ACTIONS, { ...action, triggerGuid: ['nope'] }, /not a trigger/],
    [ACTIONS, { ...action, maxSendRate: 0 }, /maxSendRate/],
    [ACTIONS, { ...action, webhook: { url: weir.url } }, /exactly one/],
    [ACTIONS, { ...action, email: { address: 'a@example.com,b' } }, /item 2, must be an email address/],
  ] as const) {
    expect((await weir.post(path, body)).body).toEqual({ error_code: 400, message: expect.stringMatching(cause) });
  }
  const [reader, writer] = [await weir.withKey({ role: 'reader' }), await weir.withKey({ role: 'writer' })];
  expect((await reader.put('/2.0/alerts/pause', { paused: true })).status).toBe(403);
  expect((await reader.post(ACTIONS, action)).status).toBe(403);
  expect((await writer.post('/weir/v1/silences', { durationMs: 1000 })).status).toBe(403);
  expect([(await ok(reader.get(TRIGGERS))).length, (await ok(reader.get(ACTIONS))).length]).toEqual([1, 1]);
});

test('a preview lists the matching topics, and warns of none or of more than five', async () => {
  const weir = await startWeir();
  expect((await weir.post(`${TRIGGERS}/preview`, TOPIC_TRIGGER)).text).toMatch(/BYTES_IN data/);
  const topics = [1, 2, 3, 4, 5, 6].map((n) => `orders-${n}`);
  await push(
    weir,
    ...[...topics, 'other'].map((topic) => seriesOf('kafka.topic:bytes_in', { cluster: 'prod', topic }, { 0: 1 })),
  );
  expect(await ok(weir.post(`${TRIGGERS}/preview`, TOPIC_TRIGGER))).toEqual({
    matches: topics,
    warnings: [expect.stringContaining('6 topics match')],
  });
});

test('saving a trigger warns when its cluster does not supply the metric', async () => {
  const weir = await startWeir();
  await weir.put('/weir/v1/clusters/prod', {});
  expect((await ok(weir.post(TRIGGERS, TOPIC_TRIGGER))).warnings).toEqual([
    expect.stringContaining('does not collect'),
  ]);
});

test('in reduced mode a topic trigger never fires, and can only be deleted', async () => {
  const normal = await startWeir();
  const { trigger } = await createPair(normal, TOPIC_TRIGGER);
  const weir = await normal.restart({ settings: { 'confluent.controlcenter.mode.enable': 'management' } });
  await push(weir, seriesOf('kafka.topic:bytes_in', { cluster: 'prod', topic: 'orders' }, { 0: 500 }));

  expect(await weir.mail()).toEqual([]);
  expect(await ok(weir.get(TRIGGERS))).toMatchObject([{ compatible: false }]);
  expect((await ok(weir.get('/2.0/alerts/metrics'))).map(({ componentType }) => componentType)).toEqual([
    'GROUP',
    'CLUSTER',
  ]);
  expect((await weir.post(TRIGGERS, TOPIC_TRIGGER)).status).toBe(400);
  expect((await weir.put(`${TRIGGERS}/${trigger.guid}`, LAG_TRIGGER)).status).toBe(400);
  await ok(weir.post(TRIGGERS, LAG_TRIGGER));
  expect((await weir.delete(`${TRIGGERS}/${trigger.guid}`)).status).toBe(204);
});

test('the cluster-down pair is made once from the settings, works, and keeps its edits', async () => {
  const prefix = 'confluent.controlcenter.alert.cluster.down';
  const first = await startWeir({
    settings: { [`${prefix}.autocreate`]: 'true', [`${prefix}.to.email`]: 'a@example.com,b@example.com' },
  });
  const [action] = await ok(first.get(ACTIONS));
  expect(action).toMatchObject({
    maxSendRate: 12,
    intervalMs: '3600000',
    email: { address: 'a@example.com,b@example.com' },
  });
  await ok(first.put(`${ACTIONS}/${action.guid}`, { ...action, email: { ...action.email, subject: 'Down' } }));

  const weir = await first.restart();
  await push(weir, seriesOf('kafka.cluster:cluster_down', { cluster: 'any' }, { [-1]: 0, 0: 1 }));
  expect(await subjectsOf(weir)).toEqual(['Down', 'Down']);
  expect(await ok(weir.get(TRIGGERS))).toHaveLength(1);

  await ok(weir.put(`/weir/v1/settings/${prefix}.to.pagerduty.integrationkey`, { value: ROUTING_KEY }));
  weir.passRealTime(6000);
  expect((await ok(weir.get(ACTIONS)))[1]).toMatchObject({ pagerduty: { integrationKey: '[hidden]' } });
});
