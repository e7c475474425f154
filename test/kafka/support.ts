import { expect } from 'vitest';
import { START_TIME, type TestWeir } from '../support/weir.ts';

export async function putCluster(weir: TestWeir, id: string, definition: object) {
  const { status, text, body } = await weir.put(`/weir/v1/clusters/${id}`, definition);
  expect(status, text).toBe(200);
  return body;
}

/** Saves the definition, and gives the report of its connection test. */
export async function tryCluster(weir: TestWeir, definition: object) {
  await putCluster(weir, 'tried', definition);
  return (await weir.post('/weir/v1/clusters/tried/test')).body;
}

/** One series' values by their minute, counted from the start of the test. `name` is like `kafka.topic:bytes_in{…}`. */
export async function pointsOf(weir: TestWeir, name: string): Promise<Record<number, number>> {
  const { status, text, body } = await weir.get(`/metrics?expression=${encodeURIComponent(`-1d:${name}:max`)}`);
  expect(status, text).toBe(200);
  const points = Object.entries(body[0]?.datapoints ?? {});
  return Object.fromEntries(points.map(([time, value]) => [(Number(time) - START_TIME) / 60_000, Number(value)]));
}

export async function healthProblems(weir: TestWeir): Promise<string[]> {
  return (await weir.get('/weir/v1/health')).body.checks.find(({ name }) => name === 'clusters').problems;
}
