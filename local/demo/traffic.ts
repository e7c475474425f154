/** A shop's series as functions of time. Forty minutes before the demo began, a release slowed its billing consumer. */
import { MINUTE_MS } from '../../functions/platform/time.ts';

export const CLUSTER = 'shop';
export const RELEASE_MINUTE = -40;

/** Takes the minutes since the demo began, which are negative before it. */
type Curve = (minute: number) => number;

/** A slow swell with a quick ripple, different for each `phase`. */
function around(level: number, phase: number): Curve {
  return (minute) => {
    const ripple = Math.sin(minute * 1.7 + phase * 5) * Math.sin(minute * 0.61 + phase);
    return level * (1 + 0.14 * Math.sin(minute / 23 + phase) + 0.07 * ripple);
  };
}

/** Climbs from the release, and levels off at `height`. */
const climb = (minute: number, height: number): number =>
  height * (1 - Math.exp(-Math.max(0, minute - RELEASE_MINUTE) / 25));

const spike = (minute: number, at: number, height: number): number => height * Math.exp(-(((minute - at) / 5) ** 2));

const TOPICS = { payments: 420_000, orders: 610_000, shipments: 150_000, 'page-views': 1_300_000 };
const GROUPS = { billing: 1400, 'fraud-check': 700, 'search-indexer': 2600 };
const HOSTS = { 'web-1': 210, 'web-2': 240, 'web-3': 180 };
const BROKERS = { 1: 830_000, 2: 790_000, 3: 860_000 };

interface Source {
  readonly scope: string;
  readonly metric: string;
  readonly tags: Readonly<Record<string, string>>;
  readonly curve: Curve;
}

const kafka = (component: string, name: string, metric: string, curve: Curve): Source => ({
  scope: `kafka.${component}`,
  metric,
  tags: { cluster: CLUSTER, [component]: name },
  curve,
});

const SOURCES: readonly Source[] = [
  ...Object.entries(TOPICS).flatMap(([topic, level], i) => [
    kafka('topic', topic, 'bytes_in', around(level, i)),
    kafka('topic', topic, 'bytes_out', around(level * 2, i)),
    kafka('topic', topic, 'out_of_sync_replicas', () => 0),
  ]),
  ...Object.entries(GROUPS).map(([group, level], i) =>
    kafka(
      'group',
      group,
      'consumer_lag',
      (minute) => around(level, i * 2)(minute) + climb(minute, i === 0 ? 16_000 : 0),
    ),
  ),
  ...Object.entries(BROKERS).map(([broker, level], i) => kafka('broker', broker, 'bytes_in', around(level, i))),
  kafka('cluster', CLUSTER, 'offline_topic_partitions', () => 0),
  ...Object.entries(HOSTS).map(([host, level], i): Source => {
    const trouble: Curve = (minute) => (i === 1 ? climb(minute, 520) : spike(minute, -120, i === 0 ? 380 : 60));
    const curve: Curve = (minute) => around(level, i * 2)(minute) + trouble(minute);
    return { scope: 'checkout', metric: 'latency_ms', tags: { host }, curve };
  }),
];

/** The body of a push, with a point for each minute from `first` to `last`, counted from `origin`. */
export function trafficBetween(origin: number, first: number, last: number): object[] {
  const minutes = Array.from({ length: last - first + 1 }, (_, i) => first + i);
  return SOURCES.map(({ curve, ...name }) => ({
    ...name,
    datapoints: Object.fromEntries(minutes.map((minute) => [origin + minute * MINUTE_MS, Math.round(curve(minute))])),
  }));
}
