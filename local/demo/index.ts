/** `weir local --demo`: a small shop with something in every area of the console, made through the public API. */
import { existsSync, readdirSync } from 'node:fs';
import { DAY_MS, MINUTE_MS } from '../../functions/platform/time.ts';
import type { LocalWeir } from '../index.ts';
import type { AdminKey } from '../secrets/first-key.ts';
import { addDigest, addKafkaAlerts, addMetricAlert } from './alerts.ts';
import { type Call, callerOf } from './call.ts';
import { addSchemas } from './schemas.ts';
import { CLUSTER, RELEASE_MINUTE, trafficBetween } from './traffic.ts';

const HISTORY_MINUTES = 6 * 60;
const FEED_CHECK_MS = 10_000;

/** Ask before Weir starts, which writes to the folder. */
export const isFresh = (folder: string): boolean => !existsSync(folder) || readdirSync(folder).length === 0;

export interface Demo {
  /** Pushes the points of the minutes that have passed on Weir's clock. */
  feed(): Promise<void>;
}

export async function fillDemo({ url, host }: LocalWeir, key: AdminKey | undefined): Promise<Demo> {
  const call = callerOf(url, key);
  const origin = host.now() - (host.now() % MINUTE_MS);
  let fedUntil = -1;

  async function feed(): Promise<void> {
    const minute = Math.floor((host.now() - origin) / MINUTE_MS);
    const first = Math.max(fedUntil + 1, minute - HISTORY_MINUTES);
    fedUntil = minute;
    if (first <= minute) await call('POST', '/collection/metrics', trafficBetween(origin, first, minute));
  }

  await addSchemas(call);
  await addConfiguration(call);
  await addDigest(call);
  await addPast(call, origin);
  // Triggers check whatever arrives, so the past is dealt with before there are any.
  await call('POST', '/_local/clock', { advance: '0s' });
  await addKafkaAlerts(call);
  await addMetricAlert(call);
  await feed();
  return { feed };
}

/** Fills Weir, and then keeps the charts moving and the alerts firing until it is stopped. */
export async function runDemo(weir: LocalWeir, key: AdminKey | undefined, stopped: Promise<unknown>): Promise<void> {
  const demo = await fillDemo(weir, key);
  console.log(`The demo is ready at ${weir.url}/ui/`);
  const report = ({ message }: Error): void => console.error(`The demo's series have a gap: ${message}`);
  const timer = setInterval(() => void demo.feed().catch(report), FEED_CHECK_MS);
  await stopped;
  clearInterval(timer);
}

async function addPast(call: Call, origin: number): Promise<void> {
  await call('POST', '/collection/metrics', trafficBetween(origin, -HISTORY_MINUTES, -1));
  const release = {
    source: 'deploys',
    id: 'billing-2.4.0',
    type: 'DEPLOYMENT',
    timestamp: origin + RELEASE_MINUTE * MINUTE_MS,
    fields: { service: 'billing', version: '2.4.0' },
  };
  await call('POST', '/collection/annotations', [
    { ...release, scope: 'checkout', metric: 'latency_ms' },
    { ...release, scope: 'kafka.group', metric: 'consumer_lag', tags: { group: 'billing' } },
  ]);
}

/** The cluster names no brokers, so nothing is dialled. */
async function addConfiguration(call: Call): Promise<void> {
  const staticConfig = { 'log.retention.hours': '72', 'num.io.threads': '8', 'min.insync.replicas': '2' };
  await call('PUT', `/weir/v1/clusters/${CLUSTER}`, { staticConfig });
  for (const [path, value] of [
    ['broker-configs/log.cleaner.threads', 2],
    ['brokers/2/configs/num.io.threads', 16],
    ['topics/page-views/configs/retention.ms', DAY_MS],
    ['topics/payments/configs/retention.ms', 30 * DAY_MS],
  ]) {
    await call('PUT', `/v3/clusters/${CLUSTER}/${path}`, { value });
  }
  await call('PUT', '/weir/v1/settings/metrics.retention.days', { value: 30 });
  await call('POST', '/weir/v1/keys', { owner: 'payments-team', role: 'writer', subjectPrefix: 'payments' });
  await call('POST', '/weir/v1/keys', { owner: 'analytics-team', role: 'reader' });
}
