import { expect, test } from 'vitest';
import { startWeir } from '../../support/weir.ts';
import { createAlert, MINUTE, minute, NOTIFICATION, ok, push, pushCpu, seriesOf, subjectsOf } from '../support.ts';

const historyOf = (weir, id) => ok(weir.get(`/history/job/${id}?limit=100`));
const byMinute = (...values: number[]) => Object.fromEntries(values.map((value, i) => [i + 1, value]));

test('a firing is mailed, recorded, annotated and made a lead, and so is its end', async () => {
  const weir = await startWeir();
  const notification = {
    customText: '<b>${tag.host}</b> & ${alert.name}\n  is at ${triggerValue}',
    metricsToAnnotate: ['shop:orders:avg'],
  };
  const { id } = await createAlert(weir, { alert: { name: 'cpu of ${scope}' }, notification });
  await pushCpu(weir, byMinute(12, 3), '${alert.cronEntry}');
  await weir.advance('1m');

  const [mail] = await weir.mail();
  const absolute = `${minute(0.5)}:${minute(1)}:shop:cpu{host=*}:max`;
  expect(mail.subject).toBe('[Triggered] cpu of shop');
  expect(mail.text).toContain('<b>${alert.cronEntry}</b> & cpu of shop\n  is at 12');
  expect(mail.html).toContain('&lt;b&gt;${alert.cronEntry}&lt;/b&gt; &amp; cpu');
  expect(mail.text).toContain(`Tracking ID: ${id}_${minute(1)}`);
  const links = mail.text.match(/http\S+/g)!.map((link) => new URL(link));
  expect(links.map(({ pathname }) => pathname)).toEqual(['/ui/chart', '/ui/chart', `/ui/metric-alerts/${id}`]);
  expect(links[0].searchParams.get('expression')).toBe(absolute);
  expect(await ok(weir.get('/weir/v1/firing'))).toMatchObject([{ alertId: id, status: 'firing', value: 12 }]);

  await weir.advance('1m');
  expect(await subjectsOf(weir)).toEqual(['[Triggered] cpu of shop', '[Cleared] cpu of shop']);
  expect(await ok(weir.get('/weir/v1/firing'))).toEqual([]);
  expect(await historyOf(weir, id)).toMatchObject([
    { creationTime: minute(2), jobStatus: 'SUCCESS', entityId: id, message: expect.stringContaining('cleared') },
    { creationTime: minute(1), message: expect.stringContaining('high fired for shop:cpu') },
  ]);
  expect((await historyOf(weir, id))[1].message.split('\n')).toEqual(
    expect.arrayContaining([
      `Expression: ${absolute}`,
      'Triggered: cpu of shop / high / ops',
      `Chart: ${links[0].href}`,
    ]),
  );
  expect((await ok(weir.get(`/audit/entity/${id}`)))[1].message).toContain(absolute);
  expect(await ok(weir.get('/annotations?expression=-1h:shop:orders:ALERT'))).toMatchObject([
    {
      source: 'ARGUS-ALERTS',
      timestamp: minute(1),
      fields: { 'Notification status': 'Triggered', 'Trigger Name': 'high' },
    },
    { timestamp: minute(2), fields: { 'Notification status': 'Cleared' } },
  ]);
  expect((await ok(weir.get('/leads'))).leads).toMatchObject([
    { source_group: 'incidents', name: 'cpu of shop: high fired' },
  ]);

  await ok(weir.put(`/alerts/${id}`, { enabled: false }));
  await weir.advance('14d');
  expect(await historyOf(weir, id)).toEqual([]);
});

test('each type of trigger fires for the series that meet it', async () => {
  const weir = await startWeir();
  const expected = {
    GREATER_THAN: [20, 25],
    GREATER_THAN_OR_EQ: [10, 20, 25],
    LESS_THAN: [5],
    LESS_THAN_OR_EQ: [5, 10],
    EQUAL: [10],
    NOT_EQUAL: [5, 20, 25],
    BETWEEN: [10, 20],
    NOT_BETWEEN: [5, 25],
    NO_DATA: [],
  };
  for (const type of Object.keys(expected)) {
    const notification = { emailSubject: '${trigger.type} ${triggerValue}' };
    await createAlert(weir, { alert: { name: type }, trigger: { type, secondaryThreshold: 20 }, notification });
  }
  for (const value of [5, 10, 20, 25]) await pushCpu(weir, { 1: value }, `h${value}`);
  await weir.advance('1m');
  const all = Object.entries(expected).flatMap(([type, values]) => values.map((value) => `${type} ${value}`));
  expect((await subjectsOf(weir)).sort()).toEqual(all.sort());
});

test('a cooldown is kept for each series, and outlasts a flap', async () => {
  const weir = await startWeir();
  const notification = {
    cooldownPeriod: 4.5 * MINUTE,
    emailSubject: '${tag.host} ${triggerTimestamp?datetime?string("m")}',
  };
  await createAlert(weir, { notification });
  await pushCpu(weir, byMinute(20, 1, 20, 1, 20, 20, 20), 'a');
  await pushCpu(weir, byMinute(1, 1, 20, 20, 20, 20, 20), 'b');
  await weir.advance('7m', '1m');
  expect(await subjectsOf(weir)).toEqual(['a 1', '[Cleared] a 2', 'b 3', 'a 6']);
});

test('inertia waits for the condition to last, and clears can be turned off', async () => {
  const weir = await startWeir();
  const notification = { cooldownPeriod: 60 * MINUTE, enableClearNotification: false, emailSubject: '${triggerValue}' };
  await createAlert(weir, {
    alert: { expression: '-3m:shop:cpu:max' },
    trigger: { inertia: 2 * MINUTE },
    notification,
  });
  await pushCpu(weir, byMinute(11, 1, 12, 13, 14, 1, 1, 1));
  await weir.advance('8m', '1m');
  expect(await subjectsOf(weir)).toEqual(['14']);
});

test('a series that stops is reported once as vanished, and as cleared only when it is back and well', async () => {
  const weir = await startWeir();
  await createAlert(weir);
  await pushCpu(weir, { 1: 20, 4: 1 });
  await weir.advance('3m', '1m');
  const [, vanished, ...rest] = await weir.mail();
  expect([vanished.subject, rest]).toEqual(['[Vanished] cpu', []]);
  expect(vanished.text).not.toMatch(/clear|recover/i);
  await weir.advance('1m');
  expect((await subjectsOf(weir)).slice(2)).toEqual(['[Cleared] cpu']);
});

test('the owner hears once of each outage, and a NO_DATA trigger fires and clears', async () => {
  const weir = await startWeir({ settings: { 'alert.owner.mail.domain': 'example.com' } });
  const notification = { cooldownPeriod: 60 * MINUTE, emailSubject: '${scope}:${metric}' };
  await createAlert(weir, {
    alert: { missingDataNotificationEnabled: true },
    trigger: { type: 'NO_DATA' },
    notification,
  });
  await pushCpu(weir, { 4: 1 });
  await weir.advance('6m', '1m');
  const mail = await weir.mail();
  const to = (address) => mail.filter((each) => each.to.includes(address)).map(({ subject }) => subject);
  expect(to('local@example.com')).toEqual(['[Missing data] cpu', '[Missing data] cpu']);
  expect(to('ops@example.com')).toEqual(['unknown:unknown', '[Cleared] unknown:unknown']);
});

test('the missing-data mail renders the name, with the query in the place of a series', async () => {
  const weir = await startWeir();
  const name = '${metric} of ${tag.host} in ${tag.zone}: ${trigger.name}';
  const expression = '-5m:shop:cpu{host=*,zone=eu}:max';
  await createAlert(weir, { alert: { name, expression, missingDataNotificationEnabled: true } });
  await weir.advance('1m');
  expect(await subjectsOf(weir)).toEqual(['[Missing data] cpu of * in eu: high']);
});

test('only enabled alerts and linked triggers are evaluated, on their schedule and in their zone', async () => {
  const weir = await startWeir();
  const daily = await createAlert(weir, {
    alert: { name: 'daily', cronEntry: '0 2 10 * * ?', timeZone: 'Europe/Berlin' },
  });
  const disabled = await createAlert(weir, { alert: { name: 'disabled', enabled: false } });
  const unlinked = await createAlert(weir);
  await ok(weir.delete(`${unlinked.path}/notifications/${unlinked.notificationId}/triggers`));
  await pushCpu(weir, byMinute(20, 20, 20));
  await weir.advance('3m', '1m');
  expect(await subjectsOf(weir)).toEqual(['[Triggered] daily']);
  expect(await historyOf(weir, disabled.id)).toEqual([]);

  await weir.advance('3d');
  expect((await historyOf(weir, daily.id)).map(({ creationTime }) => creationTime)).toEqual([
    minute(3 + 3 * 1440),
    minute(2),
  ]);
});

test('a template that fails is sent as written, with a note', async () => {
  const weir = await startWeir();
  const { id } = await createAlert(weir, { notification: { customText: 'On ${tag.absent}' } });
  await pushCpu(weir, { 1: 20 });
  await weir.advance('1m');
  expect((await weir.mail())[0].text).toMatch(/On \$\{tag.absent\}[^]*custom text could not be rendered/);
  expect((await historyOf(weir, id))[0].message).toContain('could not be rendered');
});

test('a silence withholds the firings that it matches until it ends, and starts no cooldown', async () => {
  const weir = await startWeir();
  const { id } = await createAlert(weir, {
    notification: { cooldownPeriod: 60 * MINUTE, emailSubject: '${tag.host}' },
  });
  const silence = await ok(
    weir.post('/weir/v1/silences', { alertId: id, tags: { host: 'a' }, durationMs: 2.5 * MINUTE }),
  );
  for (const host of ['a', 'b']) await pushCpu(weir, byMinute(20, 20, 20), host);
  await weir.advance('2m', '1m');
  expect(await subjectsOf(weir)).toEqual(['b']);
  expect(await ok(weir.get('/weir/v1/silences'))).toEqual([silence]);
  await weir.advance('1m');
  expect(await subjectsOf(weir)).toEqual(['b', 'a']);
  expect(await ok(weir.get('/weir/v1/silences'))).toEqual([]);
});

test('repeated ticks evaluate once, even with more messages than one transaction holds', async () => {
  const weir = await startWeir();
  const { id, path, triggerId } = await createAlert(weir, { notification: { emailSubject: '${tag.host}' } });
  await ok(
    weir.post(`${path}/notifications`, {
      ...NOTIFICATION,
      name: 'log',
      notifierName: 'audit',
      triggersIds: [triggerId],
    }),
  );
  const hosts = Array.from({ length: 40 }, (_, i) => `h${i}`);
  await push(weir, ...hosts.map((host) => seriesOf('shop:cpu', { host }, { 1: 20 })));

  let transactions = 0;
  weir.intercept(async (call, next, name) => {
    if (name === 'alert-engine' && call.operation === 'TransactWriteItems' && (transactions += 1) === 3) {
      return { status: 400, body: { __type: 'ValidationException' } };
    }
    return next(call);
  });
  await weir.advance('1m');
  expect((await weir.mail()).length).toBeLessThan(40);
  await Promise.all([1, 2, 3].map(() => weir.local.invoke('alert-engine', { schedule: 'minute' })));
  expect((await subjectsOf(weir)).sort()).toEqual(hosts.sort());
  expect(await historyOf(weir, id)).toHaveLength(1);
});

test('a slow alert and a broken one hold up no other', async () => {
  const weir = await startWeir();
  const slow = await createAlert(weir, { alert: { name: 'slow', expression: '-1m:slow:cpu:max' } });
  const broken = await createAlert(weir, { alert: { name: 'broken', expression: '-1m:broken:cpu:max' } });
  await createAlert(weir);
  for (const scope of ['slow', 'broken', 'shop']) await push(weir, seriesOf(`${scope}:cpu`, { host: 'a' }, { 1: 20 }));

  let release = () => {};
  const mailed = new Promise<void>((resolve) => (release = resolve));
  weir.intercept(async (call, next, name) => {
    const input = JSON.stringify(call.input);
    const readsSeries = name === 'alert-engine' && call.operation === 'Query';
    if (call.operation === 'SendRawEmail') release();
    if (readsSeries && input.includes('slow')) await mailed;
    return readsSeries && input.includes('broken')
      ? { status: 400, body: { __type: 'ValidationException' } }
      : next(call);
  });
  await weir.advance('1m');
  expect(await subjectsOf(weir)).toEqual(['[Triggered] cpu', '[Triggered] slow']);
  expect(await ok(weir.get(`/history/job/${broken.id}?limit=5&status=FAILURE`))).toHaveLength(1);
  expect(await ok(weir.get(`/history/job/${slow.id}?limit=5&status=FAILURE`))).toEqual([]);
});

test('a dropped queue message or a failed lead only costs time', async () => {
  const weir = await startWeir();
  await createAlert(weir, { alert: { cronEntry: '1 9 * * *', expression: '-1h:shop:cpu:max' } });
  await pushCpu(weir, { 1: 20 });
  const failing = (isFailed) => async (call, next) =>
    isFailed(call) ? { status: 400, body: { __type: 'Refused' } } : next(call);

  weir.intercept(failing(({ operation }) => operation === 'SendMessageBatch'));
  await weir.advance('1m');
  expect(await weir.mail()).toEqual([]);
  weir.intercept(failing(({ input }) => JSON.stringify(input).includes('weir:incidents')));
  await weir.advance('1m');
  expect((await ok(weir.get('/leads'))).leads).toEqual([]);

  const restarted = await weir.restart();
  await restarted.advance('2m', '1m');
  expect(await restarted.mail()).toHaveLength(1);
  expect((await ok(restarted.get('/leads'))).leads).toHaveLength(1);
});
