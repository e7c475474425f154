import { describe, expect, it } from 'vitest';
import { awsError } from '../../local/aws/call.ts';
import { serve } from '../support/server.ts';
import { START_TIME, startWeir } from '../support/weir.ts';
import { fakeBroker, listen } from './fake-broker.ts';
import { healthProblems, pointsOf, putCluster } from './support.ts';

const MINUTE = 60_000;
const whole = () => ({ leader: 1, replicas: [1, 2, 3], isr: [1, 2, 3] });

describe('collection from the brokers', () => {
  it('counts lost replicas, offline partitions and elections', async () => {
    const [weir, broker] = await Promise.all([startWeir(), fakeBroker({ topics: { orders: [whole(), whole()] } })]);
    await putCluster(weir, 'prod', { bootstrapServers: broker.address });
    await weir.advance('1m');
    broker.cluster.topics = {
      orders: [
        { ...whole(), isr: [1], epoch: 2 },
        { ...whole(), leader: -1, isr: [2, 3], epoch: 1 },
      ],
      fresh: [{ ...whole(), isr: [1, 2], epoch: 9 }],
    };
    await weir.advance('1m');

    const expected = {
      'kafka.topic:out_of_sync_replicas{cluster=prod,topic=orders}': { 1: 0, 2: 3 },
      'kafka.topic:under_replicated_topic_partitions{topic=orders}': { 1: 0, 2: 2 },
      'kafka.cluster:under_replicated_topic_partitions{cluster=prod}': { 1: 0, 2: 3 },
      'kafka.cluster:offline_topic_partitions': { 1: 0, 2: 1 },
      'kafka.cluster:leader_elections': { 2: 3 },
      'kafka.cluster:active_controller_count': { 1: 1, 2: 1 },
    };
    for (const [name, points] of Object.entries(expected)) expect(await pointsOf(weir, name), name).toEqual(points);
  });

  it('marks a dead cluster down, in health too, and stores nothing else for it', async () => {
    const [weir, broker] = await Promise.all([startWeir(), fakeBroker()]);
    await putCluster(weir, 'prod', { bootstrapServers: broker.address });
    await weir.advance('1m');
    expect(await healthProblems(weir)).toEqual([]);
    broker.stop();
    await weir.advance('2m', '1m');

    expect(await pointsOf(weir, 'kafka.cluster:cluster_down{cluster=prod}')).toEqual({ 1: 0, 2: 1, 3: 1 });
    expect(await pointsOf(weir, 'kafka.cluster:offline_topic_partitions')).toEqual({ 1: 0 });
    expect(await healthProblems(weir)).toEqual([expect.stringContaining("'prod' is unreachable (port)")]);
    expect((await weir.get('/weir/v1/clusters/prod')).body.status).toMatchObject({ reachable: false });
    expect(weir.logs.filter(({ level }) => level !== 'INFO')).toMatchObject([{ cluster: 'prod', causes: ['port'] }]);

    await weir.delete('/weir/v1/clusters/prod');
    expect(await healthProblems(weir)).toEqual([]);
  });

  it('collects once however often a minute is asked for, and not at all for one long past', async () => {
    const [weir, broker] = await Promise.all([startWeir(), fakeBroker()]);
    await putCluster(weir, 'prod', { bootstrapServers: broker.address });
    await weir.local.invoke('kafka-worker', {
      operation: 'collect',
      clusterId: 'prod',
      minute: START_TIME - 5 * MINUTE,
    });
    expect(broker.cluster.groupListings).toBe(0);

    await Promise.all([1, 2, 3].map(() => weir.local.invoke('kafka-scheduler', { schedule: 'minute' })));
    await weir.settle();
    expect(broker.cluster.groupListings).toBe(1);
  });

  it('lets no silent cluster delay another, and waits for it only once while the clock is stepped', async () => {
    const weir = await startWeir({ elapsed: () => 0 });
    const [broker, silent] = await Promise.all([fakeBroker(), listen((socket) => socket.resume())]);
    let connections = 0;
    silent.server.on('connection', () => (connections += 1));
    await putCluster(weir, 'a-silent', { bootstrapServers: silent.address });
    await putCluster(weir, 'b-live', { bootstrapServers: broker.address });
    const down = (id: string) => pointsOf(weir, `kafka.cluster:cluster_down{cluster=${id}}`);
    const saves: string[] = [];
    weir.intercept(async (call, next) => {
      const reply = await next(call);
      if (String(call.input.UpdateExpression).includes('#status'))
        saves.push(/a-silent|b-live/.exec(JSON.stringify(reply))![0]);
      return reply;
    });

    await weir.local.invoke('kafka-scheduler', { schedule: 'minute' });
    await weir.settle();
    expect(saves).toEqual(['b-live', 'a-silent']);

    connections = 0;
    await weir.advance('2m', '1m');
    expect([await down('a-silent'), await down('b-live')]).toEqual([
      { 0: 1, 1: 1, 2: 1 },
      { 0: 0, 1: 0, 2: 0 },
    ]);
    expect(connections).toBe(0);
  });

  it('does not call a cluster down because Weir stopped while waiting for it', async () => {
    const [first, silent] = await Promise.all([startWeir(), listen((socket) => socket.resume())]);
    await putCluster(first, 'prod', { bootstrapServers: silent.address });
    const claimed = new Promise<void>((resolve) =>
      first.intercept((call, next) =>
        next(call).finally(() => JSON.stringify(call.input).includes('#claimant') && resolve()),
      ),
    );
    await first.local.invoke('kafka-scheduler', { schedule: 'minute' });
    await claimed;
    await first.stop();
    silent.stop();
    const weir = await first.restart();
    expect(await pointsOf(weir, 'kafka.cluster:cluster_down')).toEqual({});
  });

  it('shows in health when the worker is not collecting', async () => {
    const [weir, broker] = await Promise.all([startWeir(), fakeBroker()]);
    await putCluster(weir, 'prod', { bootstrapServers: broker.address });
    weir.intercept(async (call, next, name) =>
      name === 'kafka-worker' ? awsError(call, 'AccessDenied', 'No') : next(call),
    );
    await weir.advance('6m');
    expect(await healthProblems(weir)).toEqual([expect.stringContaining('Nothing has been collected')]);
  });
});

describe('collection from exporters', () => {
  const count = (name: string, value: number, topic?: string) =>
    `kafka_server_BrokerTopicMetrics_Count{name="${name}PerSec"${topic ? `,topic="${topic}"` : ''}} ${value}`;
  const bytesIn = (value: number) => [count('BytesIn', value), count('BytesIn', value, 'orders')];

  /** Two brokers with an exporter each. A page that is undefined answers 500. */
  async function setUp() {
    const topics = { orders: [whole()], idle: [whole()] };
    const [weir, broker] = await Promise.all([startWeir(), fakeBroker({ brokerIds: [1, 2], topics })]);
    let pages: (string[] | undefined)[] = [];
    const { url, port } = await serve((request, response) => {
      const page = pages[request.url === '/metrics' ? 0 : 1];
      response.writeHead(page ? 200 : 500).end(page?.join('\n'));
    });
    const prometheus = { port, endpoints: [{ broker: 2, url: `${url}/second` }] };
    await putCluster(weir, 'prod', { bootstrapServers: broker.address, prometheus });
    const tick = (...next: typeof pages) => ((pages = next), weir.advance('1m'));
    return { weir, tick };
  }

  it('turns counters into rates, and gives no total that lacks a part or spans a restart', async () => {
    const { weir, tick } = await setUp();
    await tick([...bytesIn(600), count('TotalProduceRequests', 5)], bytesIn(60));
    await tick([...bytesIn(1200), count('TotalProduceRequests', 35)], bytesIn(180));
    await tick(bytesIn(9000), bytesIn(0));
    await tick(bytesIn(9060), undefined);

    expect(await pointsOf(weir, 'kafka.broker:bytes_in{broker=1}')).toEqual({ 2: 10, 3: 130, 4: 1 });
    expect(await pointsOf(weir, 'kafka.broker:bytes_in{broker=2}')).toEqual({ 2: 2 });
    expect(await pointsOf(weir, 'kafka.broker:production_requests{broker=1}')).toEqual({ 2: 30 });
    expect(await pointsOf(weir, 'kafka.topic:bytes_in{topic=orders}')).toEqual({ 2: 12 });
    expect(await pointsOf(weir, 'kafka.topic:bytes_in{topic=idle}')).toEqual({ 2: 0 });
    expect(await pointsOf(weir, 'kafka.topic:bytes_out')).toEqual({});
    expect(await healthProblems(weir)).toEqual([expect.stringContaining('is missing some metrics (prometheus)')]);
  });

  it("reads latencies, controllers and ZooKeeper, under the example rules' names", async () => {
    const { weir, tick } = await setUp();
    const page = (isController: number, unclean: number, disconnects: number) => [
      'kafka_network_requestmetrics_totaltimems_count{request="Produce",} 4.0',
      'kafka_network_requestmetrics_totaltimems{request="Produce",quantile="0.999",} 81.5',
      'kafka_network_requestmetrics_totaltimems_count{request="FetchConsumer",} 0.0',
      'kafka_network_requestmetrics_totaltimems{request="FetchConsumer",quantile="0.50",} 0.0',
      `kafka_controller_kafkacontroller_activecontrollercount ${isController}`,
      `kafka_controller_controllerstats_uncleanleaderelections_total ${unclean}`,
      'kafka_server_sessionexpirelistener_zookeepersyncconnects_total 1',
      `kafka_server_sessionexpirelistener_zookeeperdisconnects_total ${disconnects}`,
      `kafka_server_sessionexpirelistener_zookeeperexpires_total ${disconnects}`,
    ];
    await tick(page(1, 3, 0), page(0, 0, 0));
    await tick(page(1, 5, 0), page(1, 1, 1));

    expect(await pointsOf(weir, 'kafka.broker:production_latency{broker=2,percentile=99.9}')).toEqual({
      1: 81.5,
      2: 81.5,
    });
    expect(await pointsOf(weir, 'kafka.broker:fetch_latency')).toEqual({});
    expect(await pointsOf(weir, 'kafka.cluster:active_controller_count')).toEqual({ 1: 1, 2: 2 });
    expect(await pointsOf(weir, 'kafka.cluster:unclean_elections')).toEqual({ 2: 3 });
    expect(await pointsOf(weir, 'kafka.cluster:zookeeper_status')).toEqual({ 1: 1, 2: 0 });
    expect(await pointsOf(weir, 'kafka.cluster:zookeeper_expires')).toEqual({ 2: 1 });
  });
});

describe('collection from CloudWatch', () => {
  /** `stored` has values by minute, under names like `BytesInPerSec orders-msk 1 topic`. It answers a query a page. */
  async function setUp(stored: Record<string, Record<number, number>>) {
    const [weir, broker] = await Promise.all([startWeir(), fakeBroker({ brokerIds: [1, 2, 3] })]);
    weir.intercept(async (call, next) => {
      if (call.service !== 'cloudwatch') return next(call);
      const { MetricDataQueries, StartTime, EndTime, NextToken = '0' } = JSON.parse(JSON.stringify(call.input));
      const { Id, MetricStat } = MetricDataQueries[NextToken];
      const { MetricName, Dimensions } = MetricStat.Metric;
      const points = Object.entries(stored[[MetricName, ...Dimensions.map(({ Value }) => Value)].join(' ')] ?? {})
        .map(([minute, value]) => [START_TIME / 1000 + Number(minute) * 60, value] as const)
        .filter(([time]) => time >= StartTime && time < EndTime)
        .reverse();
      const result = {
        Id,
        StatusCode: 'Complete',
        Timestamps: points.map(([t]) => t),
        Values: points.map(([, v]) => v),
      };
      const following = Number(NextToken) + 1;
      const rest = following < MetricDataQueries.length ? { NextToken: `${following}` } : {};
      return { status: 200, body: { MetricDataResults: [result], ...rest } };
    });
    await putCluster(weir, 'prod', {
      bootstrapServers: broker.address,
      cloudWatch: { clusterName: 'msk', topics: ['t'] },
    });
    return weir;
  }

  it('files late points under their own minutes, and sums a topic once all its brokers have reported', async () => {
    const stored = {
      'BytesInPerSec msk 1': { [-2]: 1, [-1]: 2, 0: 3, 1: 4 },
      'BytesInPerSec msk 1 t': { [-1]: 10, 0: 20, 1: 30 },
      'BytesInPerSec msk 2 t': { [-1]: 1 } as Record<number, number>,
      'ZooKeeperSessionState msk 1': { 0: 1, 1: 1 },
      'ZooKeeperSessionState msk 2': { 0: 1, 1: 0 },
    };
    const weir = await setUp(stored);
    await weir.advance('1m');
    Object.assign(stored['BytesInPerSec msk 2 t'], { 0: 2, 1: 3 });
    await weir.advance('1m');

    expect(await pointsOf(weir, 'kafka.broker:bytes_in{broker=1}')).toEqual({ 0: 3, 1: 4 });
    expect(await pointsOf(weir, 'kafka.broker:bytes_in{broker=2}')).toEqual({});
    expect(await pointsOf(weir, 'kafka.topic:bytes_in{topic=t}')).toEqual({ [-1]: 11, 0: 22, 1: 33 });
    expect(await pointsOf(weir, 'kafka.cluster:zookeeper_status')).toEqual({ 0: 1, 1: 0 });
  });

  it('reports a name with no points and a refusal, and still collects from the brokers', async () => {
    const weir = await setUp({});
    const problems = async () => (await weir.post('/weir/v1/clusters/prod/test')).body.problems;
    expect(await problems()).toEqual([{ cause: 'cloudwatch', message: expect.stringContaining('no recent points') }]);

    weir.intercept(async (call, next) =>
      call.service === 'cloudwatch' ? awsError(call, 'AccessDenied', 'No') : next(call),
    );
    expect(await problems()).toEqual([{ cause: 'cloudwatch', message: expect.stringContaining('AccessDenied') }]);
    await weir.advance('1m');
    expect(await pointsOf(weir, 'kafka.broker:bytes_in')).toEqual({});
    expect(await pointsOf(weir, 'kafka.cluster:cluster_down')).toEqual({ 1: 0 });
  });
});
