/** Times one minute's evaluation of many alerts, each on a series of its own. The arguments are the sizes to try. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { inChunks, mapConcurrently } from '../functions/platform/async.ts';
import { isoTime, MINUTE_MS } from '../functions/platform/time.ts';

const START = Date.parse('2027-01-04T09:00:00Z');
const BUDGET_SECONDS = 60;
/** One series in this many is over the threshold. */
const FIRING_EVERY = 100;
const SERIES_PER_PUSH = 2500;

type Call = <Answer>(path: string, body?: object) => Promise<Answer>;
type Counts = Readonly<Record<string, number>>;

function clientOf(url: string): Call {
  return async <Answer>(path: string, body?: object) => {
    const response = await fetch(url + path, body && { method: 'POST', body: JSON.stringify(body) });
    if (!response.ok) throw new Error(`${path} answered ${response.status}: ${await response.text()}`);
    return (await response.json()) as Answer;
  };
}

async function withWeir<Result>(work: (call: Call) => Promise<Result>): Promise<Result> {
  const data = mkdtempSync(join(tmpdir(), 'weir-bench-'));
  const command = process.env.WEIR_BIN ?? 'dist/bin/weir.js';
  const args = [command, 'local', '--port', '0', '--data', data, '--clock', isoTime(START)];
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  const ended = once(child, 'exit');
  try {
    const url = await new Promise<string>((resolve, reject) => {
      child.stdout.on('data', (text) => /http:\/\/127\.0\.0\.1:\d+/.exec(String(text))?.map(resolve));
      ended.then(() => reject(new Error('weir local did not start')), reject);
    });
    return await work(clientOf(url));
  } finally {
    child.kill();
    await ended;
    rmSync(data, { recursive: true, force: true });
  }
}

async function createAlert(call: Call, host: number): Promise<number> {
  const expression = `-5m:shop:cpu{host=h${host}}:max`;
  const { id } = await call<{ id: number }>('/alerts', {
    name: `h${host}`,
    expression,
    cronEntry: '* * * * *',
    enabled: true,
  });
  const triggers = await call<{ id: number }[]>(`/alerts/${id}/triggers`, {
    name: 'high',
    type: 'GREATER_THAN',
    threshold: 90,
  });
  const notification = { name: 'ops', notifierName: 'email', subscriptions: ['ops@example.com'] };
  await call(`/alerts/${id}/notifications`, { ...notification, triggersIds: triggers.map((trigger) => trigger.id) });
  return id;
}

async function pushPoints(call: Call, hosts: readonly number[]): Promise<void> {
  for (const minute of [-3, -2, -1, 0, 1]) {
    const series = hosts.map((host) => {
      const datapoints = { [START + minute * MINUTE_MS]: host % FIRING_EVERY === 0 ? 99 : host % 50 };
      return { scope: 'shop', metric: 'cpu', tags: { host: `h${host}` }, datapoints };
    });
    for (const batch of inChunks(series, SERIES_PER_PUSH)) await call('/collection/metrics', batch);
  }
}

async function requireEvaluated(call: Call, ids: readonly number[]): Promise<void> {
  const mail = await call<unknown[]>('/_local/mail');
  if (mail.length !== Math.ceil(ids.length / FIRING_EVERY)) throw new Error(`${mail.length} mails were sent`);
  for (const id of ids.filter((_, i) => i % 97 === 1)) {
    const history = await call<unknown[]>(`/history/job/${id}?limit=2&status=SUCCESS`);
    if (history.length !== 1) throw new Error(`Alert ${id} has ${history.length} evaluations`);
  }
}

async function measure(call: Call, size: number): Promise<Counts> {
  const hosts = Array.from({ length: size }, (_, host) => host);
  const ids = await mapConcurrently(hosts, 8, (host) => createAlert(call, host));
  await pushPoints(call, hosts);

  const before = await call<Counts>('/_local/calls');
  const startedAt = performance.now();
  await call('/_local/clock', { advance: '1m' });
  const seconds = Math.round((performance.now() - startedAt) / 100) / 10;
  const after = await call<Counts>('/_local/calls');
  await requireEvaluated(call, ids);

  const spent = (name: string): number => (after[name] ?? 0) - (before[name] ?? 0);
  const awsCalls = Object.keys(after).reduce((sum, name) => sum + (name.includes(':') ? spent(name) : 0), 0);
  return { alerts: size, seconds, awsCalls, readUnits: spent('readUnits'), writeUnits: spent('writeUnits') };
}

for (const size of process.argv.length > 2 ? process.argv.slice(2).map(Number) : [1000, 3000, 10_000]) {
  const result = await withWeir((call) => measure(call, size));
  console.log(JSON.stringify(result));
  if ((result.seconds ?? 0) > BUDGET_SECONDS) process.exitCode = 1;
}
