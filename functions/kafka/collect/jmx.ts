import { groupBy } from '../../platform/collections.ts';
import { MINUTE_MS } from '../../platform/time.ts';
import type { MetricName } from '../sources.ts';
import type { Sample } from './exposition.ts';
import type { Memory } from './memory.ts';
import { isDefined, type Layout, type Reading, readingsOf, type SourceResult, sum } from './reading.ts';
import type { Scrape } from './scraper.ts';

const SECOND_MS = 1000;

const TRAFFIC = [
  { bean: 'brokertopicmetrics.bytesin', metric: 'bytes_in', brokerUnitMs: SECOND_MS },
  { bean: 'brokertopicmetrics.bytesout', metric: 'bytes_out', brokerUnitMs: SECOND_MS },
  { bean: 'brokertopicmetrics.totalproducerequests', metric: 'production_requests', brokerUnitMs: MINUTE_MS },
] as const;
const LATENCIES = [
  { request: 'Produce', metric: 'kafka.broker:production_latency' },
  { request: 'FetchConsumer', metric: 'kafka.broker:fetch_latency' },
] as const;
const PERCENTILES = ['50', '95', '99', '99.9'];

const REQUEST_TIME = 'requestmetrics.totaltimems';
const ACTIVE_CONTROLLERS = 'kafkacontroller.activecontrollercount';
const UNCLEAN_ELECTIONS = 'controllerstats.uncleanleaderelections';
const ZOOKEEPER_CONNECTS = 'sessionexpirelistener.zookeepersyncconnects';
const ZOOKEEPER_DISCONNECTS = 'sessionexpirelistener.zookeeperdisconnects';
const ZOOKEEPER_EXPIRES = 'sessionexpirelistener.zookeeperexpires';

/** The MBean that an exporter must show for each metric. A topic's counters appear only with its first traffic. */
const NEEDED: readonly (readonly [MetricName, string])[] = [
  ...TRAFFIC.flatMap(({ bean, metric }) => [
    [`kafka.broker:${metric}`, bean] as const,
    [`kafka.topic:${metric}`, bean] as const,
  ]),
  ...LATENCIES.map(({ metric }) => [metric, REQUEST_TIME] as const),
  ['kafka.cluster:unclean_elections', UNCLEAN_ELECTIONS],
  ['kafka.cluster:zookeeper_status', ZOOKEEPER_CONNECTS],
  ['kafka.cluster:zookeeper_expires', ZOOKEEPER_EXPIRES],
];

/** One JVM that answered. */
class Node {
  readonly url: string;
  readonly broker: number | undefined;
  readonly #byBean: ReadonlyMap<string, readonly Sample[]>;

  constructor({ url, broker, samples = [] }: Scrape) {
    this.url = url;
    this.broker = broker;
    this.#byBean = groupBy(samples, ({ bean }) => bean);
  }

  has(bean: string): boolean {
    return this.#byBean.has(bean);
  }

  /** Of the whole node, as opposed to one topic. */
  read(bean: string, attribute = 'count', request?: string): number | undefined {
    return this.#byBean
      .get(bean)
      ?.find((each) => each.attribute === attribute && each.request === request && each.topic === undefined)?.value;
  }

  topicCounts(bean: string): Sample[] {
    return (this.#byBean.get(bean) ?? []).filter(
      ({ attribute, topic }) => attribute === 'count' && topic !== undefined,
    );
  }
}

/** A total is given only when every part of it was read. Without a layout, no broker can be known to be missing. */
export function jmxReadings(scrapes: readonly Scrape[], layout: Layout | undefined, memory: Memory): SourceResult {
  const nodes = scrapes.filter(({ samples }) => samples).map((scrape) => new Node(scrape));
  const brokers = nodes.filter(({ broker }) => broker !== undefined);
  const expected = layout?.brokerIds ?? scrapes.map(({ broker }) => broker).filter(isDefined);
  const hasAllBrokers = expected.every((id) => brokers.some(({ broker }) => broker === id));
  const hasAllNodes = hasAllBrokers && nodes.length > 0 && nodes.length === scrapes.length;
  return {
    readings: [
      ...brokers.flatMap((node) => [...brokerTraffic(node, memory), ...brokerLatencies(node)]),
      ...(hasAllBrokers ? topicTraffic(brokers, layout?.topics ?? [], memory) : []),
      ...(hasAllBrokers ? zooKeeperReadings(brokers, memory) : []),
      ...(hasAllNodes ? controllerReadings(nodes, memory) : []),
    ],
    lacking: hasAllNodes
      ? NEEDED.filter(([, bean]) => !nodes.some((node) => node.has(bean))).map(([name]) => name)
      : [],
  };
}

function brokerTraffic(node: Node, memory: Memory): Reading[] {
  return TRAFFIC.flatMap(({ bean, metric, brokerUnitMs }) => {
    const count = node.read(bean);
    const rate = count === undefined ? undefined : memory.rate([bean, node.url], count, brokerUnitMs);
    return readingsOf({ broker: `${node.broker}` }, { [`kafka.broker:${metric}`]: rate });
  });
}

function brokerLatencies(node: Node): Reading[] {
  // Until a first request, every percentile reads 0.
  return LATENCIES.filter(({ request }) => node.read(REQUEST_TIME, 'count', request) !== 0).flatMap(
    ({ request, metric }) =>
      PERCENTILES.flatMap((percentile) => {
        const value = node.read(REQUEST_TIME, percentile.replace('.', ''), request);
        return readingsOf({ broker: `${node.broker}`, percentile }, { [metric]: value });
      }),
  );
}

function topicTraffic(brokers: readonly Node[], topics: readonly string[], memory: Memory): Reading[] {
  // Sums over different brokers cannot be compared.
  const members = brokers.map(({ url }) => url).sort();
  return TRAFFIC.flatMap(({ bean, metric }) => {
    const counts = brokers.flatMap((node) => node.topicCounts(bean));
    // A topic with no counter has had no traffic, unless the exporter's rules drop every topic's.
    const isIdle = brokers.length > 0 && brokers.every((node) => node.read(bean) === 0);
    const totals = new Map(counts.length > 0 || isIdle ? topics.map((topic) => [topic, 0]) : []);
    for (const { topic = '', value } of counts) totals.set(topic, (totals.get(topic) ?? 0) + value);

    // The other brokers' growth could hide that one restarted.
    const wasReset = brokers.some((node) => (node.read(bean) ?? Infinity) < (memory.recall([bean, node.url]) ?? 0));
    const context = [bean, ...members].join(' ');
    return [...totals].flatMap(([topic, total]) => {
      const rate = memory.rate([context, 'topic', topic], total, SECOND_MS);
      return readingsOf({ topic }, { [`kafka.topic:${metric}`]: wasReset ? undefined : rate });
    });
  });
}

/** How far a counter rose on all the nodes that have it. */
function totalGrowth(nodes: readonly Node[], bean: string, memory: Memory): number | undefined {
  const growths = nodes.flatMap((node) => {
    const count = node.read(bean);
    return count === undefined ? [] : [memory.growth([bean, node.url], count)];
  });
  return growths.length > 0 && growths.every(isDefined) ? sum(growths) : undefined;
}

function zooKeeperReadings(brokers: readonly Node[], memory: Memory): Reading[] {
  // The session's state is text, which the exporter leaves out. A broker is connected if it last connected.
  const connected = brokers.flatMap((node) => {
    const [connects, disconnects] = [node.read(ZOOKEEPER_CONNECTS), node.read(ZOOKEEPER_DISCONNECTS)];
    return connects === undefined || disconnects === undefined ? [] : [connects > disconnects];
  });
  return readingsOf(undefined, {
    'kafka.cluster:zookeeper_status': connected.length > 0 ? Number(connected.every(Boolean)) : undefined,
    'kafka.cluster:zookeeper_expires': totalGrowth(brokers, ZOOKEEPER_EXPIRES, memory),
  });
}

function controllerReadings(nodes: readonly Node[], memory: Memory): Reading[] {
  const counts = nodes.map((node) => node.read(ACTIVE_CONTROLLERS, 'value')).filter(isDefined);
  return readingsOf(undefined, {
    'kafka.cluster:active_controller_count': counts.length > 0 ? sum(counts) : undefined,
    'kafka.cluster:unclean_elections': totalGrowth(nodes, UNCLEAN_ELECTIONS, memory),
  });
}
