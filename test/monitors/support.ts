import { expect } from 'vitest';
import type { Answer, Client } from '../support/http.ts';
import { START_TIME, type TestWeir } from '../support/weir.ts';

export const MINUTE = 60_000;
export const ROUTING_KEY = 'k'.repeat(32);
export const minute = (count: number) => START_TIME + count * MINUTE;

export async function ok(request: Promise<Answer>) {
  const { status, text: raw, body } = await request;
  expect(status, raw).toBe(200);
  return body;
}

/** Values by minute since the start. */
export function seriesOf(name: string, tags: object, values: Record<number, number>) {
  const [scope, metric] = name.split(':');
  const datapoints = Object.fromEntries(Object.entries(values).map(([at, value]) => [minute(Number(at)), value]));
  return { scope, metric, tags, datapoints };
}

export async function push(client: Client, ...series: object[]) {
  expect((await ok(client.post('/collection/metrics', series)))['Error Messages']).toEqual([]);
}

export const pushCpu = (client: Client, values: Record<number, number>, host = 'a') =>
  push(client, seriesOf('shop:cpu', { host }, values));

export const lagOf = (values: Record<number, number>, group = 'billing') =>
  seriesOf('kafka.group:consumer_lag', { cluster: 'prod', group }, values);

export const ALERT = { name: 'cpu', expression: '-30s:shop:cpu{host=*}:max', cronEntry: '* * * * *', enabled: true };
export const TRIGGER = { name: 'high', type: 'GREATER_THAN', threshold: 10 };
export const NOTIFICATION = { name: 'ops', notifierName: 'email', subscriptions: ['ops@example.com'] };

/** An enabled every-minute alert on the latest point, with one trigger linked to one notification. */
export async function createAlert(client: Client, { alert = {}, trigger = {}, notification = {} } = {}) {
  const { id } = await ok(client.post('/alerts', { ...ALERT, ...alert }));
  const path = `/alerts/${id}`;
  const [{ id: triggerId }] = await ok(client.post(`${path}/triggers`, { ...TRIGGER, ...trigger }));
  const [{ id: notificationId }] = await ok(client.post(`${path}/notifications`, { ...NOTIFICATION, ...notification }));
  await ok(client.post(`${path}/notifications/${notificationId}/triggers/${triggerId}`));
  return { id, path, triggerId, notificationId };
}

export const LAG_TRIGGER = {
  name: 'billing behind',
  clusterId: 'prod',
  group: 'billing',
  metric: 'CONSUMER_LAG',
  condition: 'GREATER_THAN',
  longValue: '100',
};
export const TOPIC_TRIGGER = {
  name: 'busy',
  clusterId: 'prod',
  topicSelector: { match: 'BEGINS_WITH', name: 'orders' },
  topicMetric: 'BYTES_IN',
  condition: 'GREATER_THAN',
  longValue: 100,
};
export const ACTION = { name: 'tell ops', enabled: true, maxSendRate: 1000, intervalMs: '60000' };
export const EMAIL = { email: { address: 'ops@example.com', subject: 'Kafka' } };

export async function createPair(client: Client, trigger: object = LAG_TRIGGER, action: object = EMAIL) {
  const made = await ok(client.post('/2.0/alerts/triggers', trigger));
  return {
    trigger: made,
    action: await ok(client.post('/2.0/alerts/actions', { ...ACTION, triggerGuid: [made.guid], ...action })),
  };
}

export const subjectsOf = async (weir: TestWeir) => (await weir.mail()).map(({ subject }) => subject);
