import { expect } from 'vitest';
import type { Client } from '../support/http.ts';
import { START_TIME, type TestWeir } from '../support/weir.ts';

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Minute 0 of the tests' tables. The clock stands at minute 10. */
export const ORIGIN = START_TIME - 10 * MINUTE;

export type ByMinute = Record<number, number>;

export const atMinutes = (values: ByMinute) =>
  Object.fromEntries(Object.entries(values).map(([minute, value]) => [ORIGIN + Number(minute) * MINUTE, value]));

export const item = (metric: string, values: ByMinute, tags: Record<string, string> = {}, more: object = {}) => ({
  scope: 'shop',
  metric,
  tags,
  datapoints: atMinutes(values),
  ...more,
});

export const times = <Item>(length: number, make: (i: number) => Item) => Array.from({ length }, (_, i) => make(i));

/** One point for each of `count` hosts. */
export const fleet = (count: number, time: number, valueOf = (i: number) => i, metric = 'load') =>
  times(count, (i) => ({ scope: 'shop', metric, tags: { host: `h${i}` }, datapoints: { [time]: valueOf(i) } }));

export async function push(client: Client, items: object[]) {
  const { status, body } = await client.post('/collection/metrics', items);
  expect([status, body]).toEqual([
    200,
    { Success: `${items.length} metrics`, Error: '0 metrics', 'Error Messages': [] },
  ]);
}

export const pathFor = (route: string, ...expressions: string[]) =>
  `${route}?${expressions.map((text) => `expression=${encodeURIComponent(text)}`).join('&')}`;

export const ask = (client: Client, ...expressions: string[]) => client.get(pathFor('/metrics', ...expressions));

/** The answer as `[identity, {minute: value}]` for each series. */
export async function read(client: Client, ...expressions: string[]) {
  const { status, text, body } = await ask(client, ...expressions);
  expect(status, text.slice(0, 300)).toBe(200);
  return body.map(({ scope, metric, tags, datapoints }) => {
    const pairs = Object.entries<string>(tags).map(([key, value]) => `${key}=${value}`);
    const points = Object.entries(datapoints).map(([time, value]) => [(Number(time) - ORIGIN) / MINUTE, value]);
    return [`${scope}:${metric}${pairs.length > 0 ? `{${pairs.join(',')}}` : ''}`, Object.fromEntries(points)];
  });
}

/** What the metrics function's AWS calls came to during some work. */
export async function costOf(weir: TestWeir, work: () => Promise<unknown>) {
  const calls = async (): Promise<Record<string, number>> => (await weir.get('/_local/calls?function=metrics')).body;
  const before = await calls();
  await work();
  return Object.fromEntries(Object.entries(await calls()).map(([name, count]) => [name, count - (before[name] ?? 0)]));
}

/** Numbers from 0 to 1, the same on each run. */
export const noise = (i: number) => Math.abs(Math.sin(i + 1) * 43_758.5453) % 1;
