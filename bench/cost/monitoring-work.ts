import { strictEqual } from 'node:assert';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { inChunks, mapConcurrently } from '../../functions/platform/async.ts';
import { HOUR_MS } from '../../functions/platform/time.ts';
import { type MeteredWeir, SAMPLE_MINUTES, withMeteredWeir } from './metered-weir.ts';
import { minus, times, type Usage } from './usage.ts';

const SERIES_PER_PUSH = 1000;
const THRESHOLD = 1_000_000;
/** Of each alert. Only after this long does it read as much as it ever will. */
const LOOK_BACK_MINUTES = 5;

export interface Monitoring {
  readonly clusters: number;
  readonly seriesPerCluster: number;
  readonly triggersPerCluster: number;
  /** Pushed each minute. */
  readonly series: number;
  /** Each is evaluated every minute, on a series of its own. */
  readonly alerts: number;
}

export interface MonitoringUsage {
  /** Beyond an idle minute. */
  readonly minute: Usage;
  /** Beyond its minutes: series' names are stored anew each day. */
  readonly day: Usage;
}

const range = (length: number): number[] => Array.from({ length }, (_, i) => i);

/**
 * Runs the monitoring at its full size. The brokers hang up, so what a collection would have read from them is pushed
 * instead, which stores it in the same way and costs one request more.
 */
export async function measureMonitoring(load: Monitoring, idleMinute: Usage): Promise<MonitoringUsage> {
  const brokers = createServer((socket) => socket.destroy());
  await once(brokers.listen(0, '127.0.0.1'), 'listening');
  try {
    return await withMeteredWeir(async (weir) => {
      const pushCalm = (): Promise<void> => push(weir, load, 0);
      await addClusters(weir, load, `127.0.0.1:${(brokers.address() as AddressInfo).port}`);
      const firstPush = await weir.usageOf(pushCalm);
      await weir.passMinutes(1);
      const secondPush = await weir.usageOf(pushCalm);
      await weir.passMinutes(1);
      await weir.passMinutes(LOOK_BACK_MINUTES - 2, pushCalm);

      await mapConcurrently(range(load.alerts), 8, (host) => addAlert(weir, host));
      await weir.passMinutes(1, pushCalm);
      return { minute: minus(await weir.usagePerMinute(pushCalm), idleMinute), day: minus(firstPush, secondPush) };
    });
  } finally {
    brokers.close();
  }
}

/** An alert that fires and sends a mail, beyond its evaluations. */
export function measureFiring(): Promise<Usage> {
  const load = { clusters: 0, seriesPerCluster: 0, triggersPerCluster: 0, series: 1, alerts: 1 };
  return withMeteredWeir(async (weir) => {
    await addAlert(weir, 0);
    await weir.passMinutes(LOOK_BACK_MINUTES, () => push(weir, load, 0));
    const calm = await weir.usagePerMinute(() => push(weir, load, 0));
    const stormy = await weir.usagePerMinute((minute) => push(weir, load, minute === 0 ? 1 : 0));
    const firing = times(SAMPLE_MINUTES, minus(stormy, calm));
    strictEqual(firing.mails, 1);
    return firing;
  });
}

async function addClusters(weir: MeteredWeir, load: Monitoring, bootstrapServers: string): Promise<void> {
  for (const cluster of range(load.clusters)) {
    const clusterId = `c${cluster}`;
    await weir.call(`/weir/v1/clusters/${clusterId}`, { bootstrapServers }, 'PUT');
    for (const group of range(load.triggersPerCluster)) {
      const lag = { metric: 'CONSUMER_LAG', condition: 'GREATER_THAN', longValue: `${THRESHOLD}` };
      await weir.call('/2.0/alerts/triggers', {
        name: `${clusterId} g${group}`,
        clusterId,
        group: `g${group}`,
        ...lag,
      });
    }
  }
}

async function addAlert(weir: MeteredWeir, host: number): Promise<void> {
  const name = `h${host}`;
  const expression = `-${LOOK_BACK_MINUTES}m:shop:requests{host=${name}}:max`;
  const alert = { name, expression, cronEntry: '* * * * *', enabled: true };
  const { id } = await weir.call<{ id: number }>('/alerts', alert);
  const trigger = { name: 'high', type: 'GREATER_THAN', threshold: THRESHOLD };
  const triggersIds = (await weir.call<{ id: number }[]>(`/alerts/${id}/triggers`, trigger)).map((each) => each.id);
  const mail = { notifierName: 'email', subscriptions: ['ops@example.com'], cooldownPeriod: HOUR_MS };
  await weir.call(`/alerts/${id}/notifications`, { name: 'ops', triggersIds, ...mail });
}

/** A point for every series. The first `spikes` hosts are over the threshold. */
async function push(weir: MeteredWeir, load: Monitoring, spikes: number): Promise<void> {
  // Five digits that differ from series to series and from minute to minute, since steady values compress better.
  const pointOf = (i: number, base = 0): object => ({ [weir.now]: base + ((i * i * 7919 + weir.now / 1000) % 99_991) });
  const hosts = range(load.series).map((i) => ({
    scope: 'shop',
    metric: 'requests',
    tags: { host: `h${i}` },
    datapoints: pointOf(i, i < spikes ? 2 * THRESHOLD : 0),
  }));
  const clusters = range(load.clusters).map((cluster) =>
    range(load.seriesPerCluster).map((i) => ({
      scope: 'kafka.group',
      metric: 'consumer_lag',
      tags: { cluster: `c${cluster}`, group: `g${i}` },
      datapoints: pointOf(i),
    })),
  );
  for (const series of [...inChunks(hosts, SERIES_PER_PUSH), ...clusters]) {
    await weir.call('/collection/metrics', series);
    await weir.settle();
  }
}
