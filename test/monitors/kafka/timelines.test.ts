import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { startWeir } from '../../support/weir.ts';
import {
  ACTION,
  createPair,
  EMAIL,
  LAG_TRIGGER,
  lagOf,
  MINUTE,
  minute,
  ok,
  push,
  seriesOf,
  subjectsOf,
  TOPIC_TRIGGER,
} from '../support.ts';

const HOURLY = { ...EMAIL, maxSendRate: 1, intervalMs: 60 * MINUTE };
const NEVER_VANISHING = { 'alert.vanished.after.minutes': '10000' };
const bytesIn = (topic: string, values = { 0: 500 } as Record<number, number>, cluster = 'prod') =>
  seriesOf('kafka.topic:bytes_in', { cluster, topic }, values);
const pause = (weir, paused) => ok(weir.put('/2.0/alerts/pause', { paused }));

async function historyOf(weir, query = '') {
  await weir.settle();
  return ok(weir.get(`/2.0/alerts/history${query}`));
}
const componentsIn = ({ triggers }) => triggers.map(({ component }) => component.componentId);

test('a window fires once, however old, for all linked actions, and the end is told', async () => {
  const weir = await startWeir();
  const { trigger, action } = await createPair(weir);
  const linked = { ...ACTION, triggerGuid: [trigger.guid] };
  const second = await ok(weir.post('/2.0/alerts/actions', { ...linked, email: { address: 'b@example.com' } }));
  await ok(weir.post('/2.0/alerts/actions', { ...linked, ...EMAIL, enabled: false }));

  await push(weir, lagOf({ [-5000]: 50 }), lagOf({ 0: 500 }, 'other'));
  expect(await weir.mail()).toEqual([]);
  for (const value of [700, 700, 800]) await push(weir, lagOf({ [-5000]: value }));
  expect((await subjectsOf(weir)).sort()).toEqual([
    'Kafka',
    '[Triggered] billing behind on consumer group billing in cluster prod',
  ]);
  expect(await historyOf(weir)).toEqual([
    {
      guid: expect.stringMatching(/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/),
      timestamp: `${minute(0)}`,
      monitoringTrigger: { guid: trigger.guid, name: 'billing behind' },
      triggers: [
        { window: `${minute(-5000)}`, hasError: false, component: { componentId: 'billing' }, longValue: '700' },
      ],
      actions: expect.arrayContaining([action, second].map(({ guid, name, email }) => ({ guid, name, email }))),
    },
  ]);
  expect(await ok(weir.get('/weir/v1/firing'))).toMatchObject([{ triggerGuid: trigger.guid, value: 800 }]);

  await weir.advance('1m');
  await push(weir, lagOf({ 0: 900, 1: 3 }));
  expect((await weir.mail()).filter(({ to }) => to.includes('ops@example.com')).map(({ subject }) => subject)).toEqual([
    'Kafka',
    'Kafka',
    '[Cleared] Kafka',
  ]);
  expect(await historyOf(weir, '?limit=1')).toMatchObject([{ timestamp: `${minute(1)}` }]);
  expect(await historyOf(weir, `?ts=${minute(0)}`)).toMatchObject([{ timestamp: `${minute(0)}` }]);
  expect((await ok(weir.get('/leads'))).leads).toMatchObject([{ source_group: 'incidents' }]);
});

test('each matching topic, broker and cluster fires separately', async () => {
  const weir = await startWeir();
  const topics = (match) => ({ ...TOPIC_TRIGGER, name: match, topicSelector: { match, name: 'log' } });
  const brokers = (brokerMetric, condition, fields = {}) => {
    return {
      name: `${brokerMetric} ${condition}`,
      brokerClusters: { brokerClusters: ['prod', 'eu'] },
      brokerMetric,
      condition,
      ...fields,
    };
  };
  const cases = [
    [topics('EQUALS'), ['log']],
    [topics('BEGINS_WITH'), ['log', 'logins']],
    [topics('ENDS_WITH'), ['app-log', 'log']],
    [topics('CONTAINS'), ['app-log', 'log', 'logins']],
    [brokers('FETCH_LATENCY', 'LESS_THAN', { longValue: 5, percentile: 99.9 }), ['1']],
    [brokers('ACTIVE_CONTROLLER_COUNT', 'NOT_EQUAL', { longValue: 1 }), ['eu']],
    [brokers('ACTIVE_CONTROLLER_COUNT', 'EQUAL', { longValue: 1 }), ['prod']],
    [brokers('ZOOKEEPER_STATUS', 'OFFLINE'), ['eu']],
    [brokers('ZOOKEEPER_STATUS', 'ONLINE'), ['prod']],
    [{ ...topics('CONTAINS'), name: 'disabled', enabled: false }, []],
  ] as const;
  for (const [trigger] of cases) await createPair(weir, trigger);
  await push(
    weir,
    ...['log', 'logins', 'app-log', 'other'].map((topic) => bytesIn(topic)),
    bytesIn('logs', { 0: 500 }, 'eu'),
    seriesOf('kafka.broker:fetch_latency', { cluster: 'prod', broker: '1', percentile: 'p999' }, { 0: 1 }),
    seriesOf('kafka.broker:fetch_latency', { cluster: 'prod', broker: '2', percentile: '99' }, { 0: 1 }),
    ...Object.entries({ prod: 1, eu: 0, us: 0 }).flatMap(([cluster, value]) =>
      ['active_controller_count', 'zookeeper_status'].map((metric) =>
        seriesOf(`kafka.cluster:${metric}`, { cluster }, { 0: value }),
      ),
    ),
  );
  const fired = (await historyOf(weir)).map((entry) => `${entry.monitoringTrigger.name}: ${componentsIn(entry)}`);
  expect(fired.sort()).toEqual(
    cases.flatMap(([{ name }, components]) => components.map((id) => `${name}: ${id}`)).sort(),
  );
  expect(await weir.mail()).toHaveLength(fired.length);
});

test('the buffer holds a window back, and it fires only if it is still bad', async () => {
  const weir = await startWeir();
  await createPair(weir, { ...LAG_TRIGGER, lagMs: '90000' });
  await push(weir, lagOf({ [-1]: 500, 0: 600 }));
  await weir.settle();
  await push(weir, lagOf({ [-1]: 5 }));
  await weir.advance('80s', '10s');
  expect(await weir.mail()).toEqual([]);
  await weir.advance('20s', '10s');
  expect(await historyOf(weir)).toMatchObject([{ triggers: [{ window: `${minute(0)}`, longValue: '600' }] }]);
});

test.each([['1m'], [undefined]])('held events go together once the rate allows (step %s)', async (step) => {
  const weir = await startWeir({
    settings: { ...NEVER_VANISHING, 'confluent.controlcenter.max.trigger.events.per.alert.config': '3' },
  });
  await createPair(weir, TOPIC_TRIGGER, { ...HOURLY, intervalMs: 5 * MINUTE });
  for (const n of [1, 2, 3, 4, 5, 6]) await push(weir, bytesIn(`orders-${n}`));
  await push(weir, bytesIn('orders-1', { 1: 0 }), bytesIn('orders-6', { 1: 0 }));
  await weir.settle();
  await weir.advance('4m', step);
  expect(await weir.mail()).toHaveLength(1);

  await weir.advance('1m');
  const [, { text }] = await weir.mail();
  expect(text.match(/^\* topic [\w-]+/gm)).toEqual([2, 3, 4, 1].map((n) => `* topic orders-${n}`));
  expect(text).toMatch(/orders-1 in cluster prod recovered[^]*2 more events were dropped/);
  const [held] = await historyOf(weir);
  expect([componentsIn(held), held.overflow]).toEqual([['orders-2', 'orders-3', 'orders-4'], '2']);
  await weir.advance('1h');
  expect(await weir.mail()).toHaveLength(2);
});

test('a thousand held events fit one message, and raising the rate sends them at once', async () => {
  const weir = await startWeir();
  const { action } = await createPair(weir, TOPIC_TRIGGER, HOURLY);
  await push(weir, ...Array.from({ length: 1003 }, (_, n) => bytesIn(`orders-${n}`)));
  await ok(weir.put(`/2.0/alerts/actions/${action.guid}`, { ...action, maxSendRate: 2 }));
  expect((await historyOf(weir)).map(({ triggers, overflow }) => [triggers.length, overflow])).toEqual([
    [1000, '2'],
    [1, undefined],
  ]);
  expect((await weir.mail())[1].text.match(/^\* topic/gm)).toHaveLength(1000);
});

test('many deadlines in one minute make a short chain of queue messages, and the tick sends the rest', async () => {
  const weir = await startWeir();
  const { guid } = await ok(weir.post('/2.0/alerts/triggers', TOPIC_TRIGGER));
  for (let seconds = 1; seconds <= 18; seconds += 1) {
    const action = { ...ACTION, ...HOURLY, triggerGuid: [guid], intervalMs: seconds * 1000 };
    await ok(weir.post('/2.0/alerts/actions', action));
  }
  await weir.settle();
  const links: number[] = [];
  weir.intercept((call, next) => {
    if (call.operation === 'SendMessageBatch') links.push(JSON.parse(call.input.Entries[0].MessageBody).link);
    return next(call);
  });
  await push(weir, bytesIn('orders-1'), bytesIn('orders-2'));
  await weir.settle();
  await weir.advance('20s', '1s');
  expect(Math.max(...links)).toBe(10);
  expect(await weir.mail()).toHaveLength(18 + 10);
  await weir.advance('40s');
  expect(await weir.mail()).toHaveLength(18 + 18);
});

test('during a pause nothing is sent and nothing queues', async () => {
  const weir = await startWeir();
  await createPair(weir, TOPIC_TRIGGER);
  await push(weir, bytesIn('orders-1'));
  await pause(weir, true);
  await push(weir, bytesIn('orders-1', { 1: 0 }));
  await weir.advance('1h');
  await push(weir, bytesIn('orders-2'));
  expect(await ok(weir.get('/2.0/alerts/pause'))).toEqual({ paused: true });
  await pause(weir, false);
  await weir.advance('5m');
  expect(await subjectsOf(weir)).toEqual(['Kafka']);
  await push(weir, bytesIn('orders-1', { 65: 0 }));
  expect(await subjectsOf(weir)).toEqual(['Kafka', '[Cleared] Kafka']);
});

test('a component that stops reporting has vanished, which is told within the rate', async () => {
  const weir = await startWeir();
  await createPair(weir, LAG_TRIGGER, HOURLY);
  await push(weir, lagOf({ 0: 500 }));
  await weir.settle();
  await weir.advance('59m');
  expect(await ok(weir.get('/weir/v1/firing'))).toMatchObject([{ status: 'vanished' }]);
  expect(await weir.mail()).toHaveLength(1);
  await weir.advance('1m');
  await weir.advance('8d');
  const [, notice, ...rest] = await weir.mail();
  expect([notice.subject, rest]).toEqual(['[Vanished] Kafka', []]);
  expect(notice.text).not.toMatch(/clear|recover/i);
  expect(await ok(weir.get('/weir/v1/firing'))).toEqual([]);
});

test('a silenced firing is not sent, and so neither is its end', async () => {
  const weir = await startWeir();
  const { trigger } = await createPair(weir);
  const { id } = await ok(
    weir.post('/weir/v1/silences', { triggerGuid: trigger.guid, endsAt: '2027-02-01T00:00:00Z' }),
  );
  await push(weir, lagOf({ [-2]: 500 }));
  expect((await weir.delete(`/weir/v1/silences/${id}`)).status).toBe(204);
  await push(weir, lagOf({ [-1]: 0, 0: 500 }));
  expect(await subjectsOf(weir)).toEqual(['Kafka']);
});

test('series with more tags than one item holds fire, and hold up no later push', async () => {
  const weir = await startWeir();
  await createPair(weir, TOPIC_TRIGGER, HOURLY);
  await createPair(weir, LAG_TRIGGER, { email: { ...EMAIL.email, subject: 'Lag' } });
  const noise = () => Array.from({ length: 48 }, (_, i) => [`t${i}`, randomBytes(189).toString('base64')]);
  const heavy = Array.from({ length: 50 }, (_, n) => bytesIn(`orders-${n}`));
  await push(weir, ...heavy.map((each) => ({ ...each, tags: { ...each.tags, ...Object.fromEntries(noise()) } })));
  await weir.settle();
  await push(weir, lagOf({ 0: 500 }));
  expect(await subjectsOf(weir)).toEqual(['Kafka', 'Lag']);
});

test('checkers that race, or fail halfway, send each firing once', async () => {
  const weir = await startWeir();
  await createPair(weir, TOPIC_TRIGGER);
  let writes = 0;
  weir.intercept(async (call, next, name) => {
    const isWrite = name === 'alert-engine' && /^(Transact|Delete)/.test(call.operation);
    return isWrite && (writes += 1) % 4 === 2 ? { status: 400, body: { __type: 'Refused' } } : next(call);
  });
  await push(weir, ...Array.from({ length: 60 }, (_, n) => bytesIn(`orders-${n}`, { [-n]: 500 })));
  const tick = () => weir.local.invoke('alert-engine', { schedule: 'minute' });
  await Promise.allSettled([tick(), tick(), tick()]);
  weir.intercept(undefined);
  await Promise.all([tick(), tick()]);
  const named = (await weir.mail()).map(({ text }) => /orders-\d+/.exec(text)![0]);
  expect([named.length, new Set(named).size]).toEqual([60, 60]);
});

test("a message lists its topic's schema changes of the past hour, within the prefix of the key", async () => {
  const weir = await startWeir({ auth: true });
  const register = (subject) => ok(weir.post(`/subjects/${subject}/versions`, { schema: '"string"' }));
  await register('orders-key');
  await weir.advance('61m');
  for (const subject of ['orders-value', ':.eu:orders-value', 'orders-old-value']) await register(subject);
  await createPair(weir);
  const { action } = await createPair(await weir.withKey({ role: 'writer', subjectPrefix: ':.eu:' }), TOPIC_TRIGGER);
  await ok(weir.put(`/2.0/alerts/actions/${action.guid}`, action));

  const reads = seriesOf(
    'kafka.group.topic:consumer_lag',
    { cluster: 'prod', group: 'billing', topic: 'orders' },
    { 61: 1 },
  );
  await push(weir, reads, lagOf({ 61: 500 }));
  await weir.settle();
  await push(weir, bytesIn('orders', { 61: 500 }));
  expect((await weir.mail()).map(({ text }) => text.match(/(?<=schema )\S+/g))).toEqual([
    [':.eu:orders-value', 'orders-value'],
    [':.eu:orders-value'],
  ]);
});
