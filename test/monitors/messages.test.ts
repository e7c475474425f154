import { expect, test } from 'vitest';
import { groupReadings } from '../../functions/kafka/collect/groups.ts';
import { EARLIEST } from '../../functions/kafka/collect/offsets.ts';
import { Findings } from '../../functions/kafka/findings.ts';
import { putCluster } from '../kafka/support.ts';
import { startWeir } from '../support/weir.ts';
import { createAlert, createPair, LAG_TRIGGER, lagOf, ok, push, pushCpu, seriesOf, TOPIC_TRIGGER } from './support.ts';

const DESCRIBING_TEMPLATE = [
  ['${alert.name?upper_case}', 'ALERT-123-argus.core'],
  ['${alert.expression}', '-1h:argus.core:alert.evaluation.kpi{host=*,tagA=*}:avg'],
  ['${alert.cronEntry}', '* * * * *'],
  ["${alert.enabled?then('alert enabled', 'alert not enabled')}", 'alert enabled'],
  ['${trigger.name}', 'trigger-argus.core-alert.evaluation.kpi-bar-baz'],
  ['${trigger.type}', 'GREATER_THAN'],
  ['${trigger.threshold}', '60'],
  ['${trigger.secondaryThreshold}', '0'],
  ['${trigger.inertia}', '10,000'],
  ['${triggerValue}', '240,000'],
  ["${triggerTimestamp?datetime?iso('GMT')}", '2027-01-04T09:01:00Z'],
  ['${notification.name?cap_first}', 'New-notification'],
  ['${notification.cooldownPeriod}', '10'],
  ["${notification.SRActionable?then('SR Actionable','Not SR Actionable')}", 'Not SR Actionable'],
  ['${notification.severityLevel}', '2'],
];

const CONDITIONAL_TEMPLATE = [
  ['<#if trigger.threshold <= 4> low </#if>,', ' low ,'],
  ['<#if (trigger.secondaryThreshold == 7.1)> 7.1 </#if>,', ' 7.1 ,'],
  [
    '<#if trigger.inertia == 5 && (trigger.threshold > 5)> both <#elseif  (trigger.threshold > 5)>high <#elseif trigger.inertia == 5> five </#if>,',
    ' five ,',
  ],
  ["<#if trigger.name?matches('trigger_name') && triggerValue < 2.0> matches </#if>,", ' matches ,'],
  ['<#if triggerValue?round == 2> rounded </#if>,', ' rounded ,'],
  ["<#assign dt = triggerTimestamp?datetime> at ${dt?iso('GMT')},", ' at 2027-01-04T09:01:00Z,'],
  [" or ${dt?iso('GMT-02:30')}", ' or 2027-01-04T06:31:00-02:30'],
];

const column = (rows: string[][], index: number) => rows.map((row) => row[index]).join('\n');

test("the two worked templates of Argus's guide give its output", async () => {
  const weir = await startWeir();
  await createAlert(weir, {
    alert: { name: 'alert-123-${scope}', expression: '-1h:argus.core:alert.evaluation.kpi{host=*,tagA=*}:avg' },
    trigger: { name: 'trigger-${scope}-${metric}-${tag.host}-${tag.tagA}', threshold: 60, inertia: 10_000 },
    notification: {
      name: 'new-notification',
      cooldownPeriod: 10,
      severityLevel: 2,
      customText: column(DESCRIBING_TEMPLATE, 0),
    },
  });
  await createAlert(weir, {
    alert: { expression: '-1h:shop:cpu:max' },
    trigger: { name: 'trigger_name', threshold: 1, secondaryThreshold: 7.1, inertia: 5 },
    notification: { customText: column(CONDITIONAL_TEMPLATE, 0) },
  });
  await push(weir, seriesOf('argus.core:alert.evaluation.kpi', { host: 'bar', tagA: 'baz' }, { 0: 61, 1: 240_000 }));
  await pushCpu(weir, { 0: 1.5, 1: 1.9 });
  await weir.advance('1m');
  const texts = (await weir.mail()).map(({ text }) => text).join('');
  expect(texts).toContain(column(DESCRIBING_TEMPLATE, 1));
  expect(texts).toContain(column(CONDITIONAL_TEMPLATE, 1));
});

test('a name cannot pass for a line of a message, and the custom text keeps its lines', async () => {
  const weir = await startWeir();
  const name = 'a\nForged: 1\u2028Forged: 2';
  const { id } = await createAlert(weir, {
    alert: { name },
    trigger: { name },
    notification: { name, customText: 'one\n\ttwo' },
  });
  await createPair(weir, { ...LAG_TRIGGER, name });
  await push(weir, lagOf({ 0: 500 }), seriesOf('shop:cpu', { host: 'a' }, { 1: 20 }));
  await weir.settle();
  await weir.advance('1m');
  const [kafka, metric] = await weir.mail();
  const [history] = await ok(weir.get(`/history/job/${id}?limit=1`));
  for (const text of [kafka.text, metric.text, history.message]) {
    expect(text).toContain('a Forged: 1 Forged: 2');
    expect(text).not.toMatch(/^Forged/m);
  }
  expect(metric.text).toContain('\none\n\ttwo\n');
});

test('a message about a group lists the changes of the topics that the collector found it reading', async () => {
  const weir = await startWeir();
  await putCluster(weir, 'prod', {});
  for (const topic of ['orders', 'refunds', 'other']) {
    await ok(weir.post(`/subjects/${topic}-value/versions`, { schema: '"string"' }));
    await weir.put(`/v3/clusters/prod/topics/${topic}/configs/retention.ms`, { value: `${topic.length}000` });
  }
  await weir.settle();
  await createPair(weir);

  const partitions = [0, 1].map((partitionIndex) => ({ partitionIndex, leaderId: 1 }));
  const commits = [
    { topic: 'orders', index: 0, offset: 100 },
    { topic: 'orders', index: 1, offset: 200 },
    { topic: 'refunds', index: 0, offset: 300 },
  ];
  const readings = await groupReadings([{ group: 'billing', commits }], {
    topics: ['orders', 'refunds', 'other'].map((name) => ({ name, partitions })),
    lookUp: async (queries) => queries.map(({ time }) => ({ offset: time === EARLIEST ? 0 : 300, time: 0 })),
    memory: { change: () => undefined },
    findings: new Findings(),
    now: 0,
  });
  expect(readings.filter(({ tags }) => tags?.topic).map(({ value }) => value)).toEqual([300, 0]);
  await push(
    weir,
    ...readings.map(({ metric, tags, value }) => seriesOf(metric, { cluster: 'prod', ...tags }, { 0: value })),
  );

  const [{ text }] = await weir.mail();
  expect(text.match(/(?<=schema )\S+/g)?.sort()).toEqual(['orders-value', 'refunds-value']);
  expect(text.match(/(?<=retention.ms set to )\d+/g)?.sort()).toEqual(['6000', '7000']);
});

test('what a firing leaves for every reader names no subject, though its message does', async () => {
  const weir = await startWeir({ auth: true });
  await createPair(weir, TOPIC_TRIGGER);
  const { id } = await createAlert(weir, {
    alert: { shared: true, expression: '-5m:kafka.topic:bytes_in{topic=*}:max' },
  });
  for (const schema of ['"string"', '"int"']) await weir.post('/subjects/orders-value/versions', { schema });
  await push(weir, seriesOf('kafka.topic:bytes_in', { cluster: 'prod', topic: 'orders' }, { 0: 500 }));
  await weir.advance('1m');
  expect((await weir.mail()).map(({ text }) => text.includes('orders-value'))).toEqual([true, true]);

  const reader = await weir.withKey({ role: 'reader', subjectPrefix: 'billing' });
  const records = [
    '/leads',
    '/weir/v1/firing',
    '/2.0/alerts/history',
    `/history/job/${id}?limit=9`,
    `/audit/entity/${id}`,
  ];
  for (const path of records) {
    const text = JSON.stringify(await ok(reader.get(path)));
    expect([text.includes('orders'), text.includes('orders-value')], path).toEqual([true, false]);
  }
  const own = await ok(reader.get('/metrics?expression=-1h:weir.registry:*:none'));
  expect(own.map(({ tags }) => tags)).toEqual([{}, {}]);
});
