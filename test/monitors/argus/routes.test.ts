import { expect, test } from 'vitest';
import { startWeir } from '../../support/weir.ts';
import { ALERT, createAlert, minute, NOTIFICATION, ok, pushCpu, ROUTING_KEY, TRIGGER } from '../support.ts';

const namesIn = (list) => list.map(({ name }) => name);

test('an alert, its parts and their links are created, sent back unchanged, and deleted', async () => {
  const weir = await startWeir();
  expect(await ok(weir.get('/alerts'))).toEqual([]);
  const notifierName = 'com.salesforce.dva.argus.service.alert.notifier.EmailNotifier';
  const notification = { notifierName, subscriptions: ['a@example.com, b@example.com'], emailSubject: 'S' };
  const { id, path, triggerId, notificationId } = await createAlert(weir, {
    alert: { enabled: undefined },
    notification,
  });
  const [trigger, link] = [`${path}/triggers/${triggerId}`, `${path}/notifications/${notificationId}/triggers`];

  expect(await ok(weir.get(path))).toMatchObject({
    id,
    enabled: false,
    shared: false,
    ownerName: 'local',
    createdDate: minute(0),
    triggersIds: [triggerId],
    notificationsIds: [notificationId],
    nextRuns: [1, 2, 3, 4, 5].map(minute),
  });
  expect(await ok(weir.get(link))).toMatchObject([{ ...TRIGGER, alertId: id, notificationIds: [notificationId] }]);
  expect(await ok(weir.get(`${path}/notifications`))).toMatchObject([
    { notifierName, subscriptions: ['a@example.com', 'b@example.com'], emailSubject: 'S', severityLevel: 5 },
  ]);
  for (const each of [path, trigger, `${path}/notifications/${notificationId}`]) {
    const fetched = await ok(weir.get(each));
    expect(await ok(weir.put(each, fetched))).toEqual(fetched);
  }
  expect(await ok(weir.put(trigger, { threshold: '12.5' }))).toMatchObject({ name: 'high', threshold: 12.5 });

  expect((await weir.post(`${link}/${triggerId}`)).status).toBe(400);
  await ok(weir.delete(`${link}/${triggerId}`));
  expect((await weir.get(`${link}/${triggerId}`)).status).toBe(404);
  await ok(weir.post(`${link}/${triggerId}`));
  await ok(weir.delete(trigger));
  expect(await ok(weir.get(`${path}/notifications`))).toMatchObject([{ triggersIds: [] }]);
  expect(await weir.delete(path)).toMatchObject({ status: 200, text: '' });
  expect((await weir.get(path)).body).toEqual({ status: 404, message: expect.any(String) });
  expect((await ok(weir.get(`/audit/entity/${id}`)))[0].message).toBe('local deleted the alert.');
  await ok(weir.post('/alerts', ALERT));
});

test('bad input is refused with its cause, and changes nothing', async () => {
  const weir = await startWeir();
  const { path } = await createAlert(weir);
  const before = await ok(weir.get(path));
  const alert = (fields) => ['/alerts', { ...ALERT, name: 'other', ...fields }];
  const trigger = (fields) => [`${path}/triggers`, { ...TRIGGER, name: 'other', ...fields }];
  const notification = (fields) => [`${path}/notifications`, { ...NOTIFICATION, name: 'other', ...fields }];

  for (const [[target, body], cause] of [
    [alert({ name: 'cpu' }), /already has an alert named/],
    [alert({ name: '${oops' }), /name is not a valid template.*column/],
    [alert({ expression: 'NOPE(-1h:a:b:max)' }), /position 1: there is no transform/],
    [alert({ cronEntry: '0 9 * * 0' }), /cronEntry/],
    [alert({ timeZone: 'Mars/Base' }), /time zone/],
    [alert({ cronEntry: undefined }), /cronEntry is required/],
    [trigger({ name: 'high' }), /already has a trigger/],
    [trigger({ type: 'BIGGER' }), /type must be one of/],
    [trigger({ type: 'BETWEEN' }), /secondaryThreshold is required/],
    [trigger({ inertia: 30_001 }), /inertia of 30001/],
    [trigger({ notificationIds: [999] }), /no notification 999/],
    [notification({ notifierName: 'constructor' }), /no notifier/],
    [notification({ subscriptions: ['nobody'] }), /must be an email address/],
    [notification({ subscriptions: [] }), /must not be empty/],
    [notification({ notifierName: 'pagerduty', subscriptions: ['[hidden]'] }), /no stored value/],
    [notification({ notifierName: 'callback', subscriptions: ['ftp://example.com'] }), /http or https/],
    [notification({ customText: '<#if x>' }), /customText is not a valid template/],
    [notification({ metricsToAnnotate: ['nope'] }), /metricsToAnnotate/],
    [notification({ cooldownPeriod: -1 }), /cooldownPeriod/],
    [notification({ severityLevel: 6 }), /severityLevel/],
  ] as [[string, object], RegExp][]) {
    expect((await weir.post(target, body)).body).toEqual({ status: 400, message: expect.stringMatching(cause) });
  }
  expect(await ok(weir.get('/alerts'))).toEqual([before]);
});

test('owners and operators write, and others read or clone only what is shared', async () => {
  const weir = await startWeir({ auth: true });
  const [ann, bob] = [
    await weir.withKey({ role: 'writer', owner: 'ann' }),
    await weir.withKey({ role: 'writer', owner: 'bob' }),
  ];
  const reader = await weir.withKey({ role: 'reader' });
  const notification = { notifierName: 'pagerduty', subscriptions: [ROUTING_KEY] };
  const { id, path } = await createAlert(ann, { notification });
  await ok(ann.post('/alerts', { ...ALERT, name: 'private' }));

  for (const each of [
    path,
    `${path}/triggers`,
    `${path}/clone?alertname=x`,
    `/audit/entity/${id}`,
    `/history/job/${id}?limit=1`,
  ]) {
    expect((await bob.get(each)).status).toBe(403);
  }
  expect(await ok(bob.get('/alerts?ownername=ann'))).toEqual([]);
  expect((await bob.post('/alerts', { ...ALERT, ownerName: 'ann' })).status).toBe(403);
  expect((await reader.post('/alerts', ALERT)).status).toBe(403);

  expect(await ok(weir.put(path, { shared: true }))).toMatchObject({ ownerName: 'ann', shared: true });
  expect(namesIn(await ok(reader.get('/alerts/shared/meta')))).toEqual(['cpu']);
  expect(await ok(bob.get('/alerts?shared=false'))).toEqual([]);
  expect((await bob.delete(path)).status).toBe(403);
  expect(await ok(bob.get('/alerts/meta/privileged/count'))).toEqual({ value: 0 });
  expect(namesIn(await ok(weir.get('/alerts/meta/privileged')))).toEqual(['private']);
  expect(namesIn(await ok(ann.get('/alerts/meta/user?pagesize=1&pagenumber=2&sortfield=name&sortorder=desc')))).toEqual(
    ['cpu'],
  );
  expect(await ok(ann.get('/alerts/meta/user/count?searchtext=PRIV'))).toEqual({ value: 1 });

  for (const [client, ownerName, subscriptions] of [
    [bob, 'bob', []],
    [ann, 'ann', ['[hidden]']],
  ] as const) {
    const clone = await ok(client.get(`${path}/clone?alertname=copy`));
    expect(clone).toMatchObject({ name: 'copy', ownerName, expression: ALERT.expression });
    expect(await ok(client.get(`/alerts/${clone.id}/notifications`))).toMatchObject([
      { id: clone.notificationsIds[0], subscriptions, triggersIds: clone.triggersIds },
    ]);
  }
});

test('edits that race are all kept, and a name is given out once', async () => {
  const weir = await startWeir();
  const answers = await Promise.all([1, 2, 3, 4].map(() => weir.post('/alerts', ALERT)));
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 400, 400, 400]);
  const [{ id }] = await ok(weir.get('/alerts'));
  await Promise.all(['a', 'b', 'c', 'd'].map((name) => ok(weir.post(`/alerts/${id}/triggers`, { ...TRIGGER, name }))));
  expect(await ok(weir.get(`/alerts/${id}/triggers`))).toHaveLength(4);
});

test('a backtest and a preview show what would happen, and send nothing', async () => {
  const weir = await startWeir();
  await pushCpu(weir, { [-5]: 1, [-4]: 20, [-3]: 21, [-2]: 1, [-1]: 1, 0: 1 });
  const trial = { ...ALERT, triggers: [TRIGGER], cooldownPeriod: 600_000, start: minute(-6) };
  expect(await ok(weir.post('/alerts/backtest', trial))).toMatchObject({
    evaluations: 6,
    events: [
      { time: minute(-4), event: 'fired', trigger: 'high', series: 'shop:cpu{host=a}', value: 20 },
      { time: minute(-2), event: 'recovered' },
    ],
  });
  expect((await weir.post('/alerts/backtest', { ...trial, start: 0 })).text).toMatch(/at most 10080 evaluations/);

  const notification = { customText: '${tag.host} at ${triggerValue}', emailSubject: '${nothing}' };
  const series = { scope: 's', metric: 'm', tags: { host: 'a' } };
  expect(await ok(weir.post('/alerts/preview', { notification, series, value: 1234.5 }))).toMatchObject({
    customText: 'a at 1,234.5',
    notes: [expect.stringContaining('subject could not be rendered')],
  });
  expect(await weir.mail()).toEqual([]);
});
