import { CloudWatchClient, GetMetricDataCommand, type MetricDataQuery } from '@aws-sdk/client-cloudwatch';
import { inChunks } from '../../platform/async.ts';
import { addTo } from '../../platform/collections.ts';
import { oncePerRuntime } from '../../platform/runtime.ts';
import { MINUTE_MS } from '../../platform/time.ts';
import type { Visit } from '../client/visit.ts';
import type { CloudWatchSource } from '../clusters/cluster.ts';
import type { Findings } from '../findings.ts';
import { SCRAPE_TIMEOUT_MS } from '../limits.ts';
import type { MetricName } from '../sources.ts';
import type { Memory } from './memory.ts';
import { isDefined, type Reading, type SourceResult, sum } from './reading.ts';

const QUERIES_PER_REQUEST = 500;
/** MSK's points arrive a few minutes late. */
const LOOK_BACK_MS = 10 * MINUTE_MS;
const NOTHING: SourceResult = { readings: [], lacking: [] };

const BYTES = [
  { mskName: 'BytesInPerSec', metric: 'bytes_in' },
  { mskName: 'BytesOutPerSec', metric: 'bytes_out' },
] as const;

const clientOf = oncePerRuntime((runtime) => new CloudWatchClient(runtime.aws));

/** One of Weir's series, made from one MSK metric on some brokers. */
interface Recipe extends Pick<Reading, 'tags'> {
  readonly metric: MetricName;
  readonly mskName: string;
  readonly brokerIds: readonly number[];
  readonly topic?: string;
  readonly combine: (values: readonly number[]) => number;
}

type Points = ReadonlyMap<number, number>;

function recipesFor({ topics = [] }: CloudWatchSource, brokerIds: readonly number[]): Recipe[] {
  const traffic = BYTES.flatMap(({ mskName, metric }): Recipe[] => [
    ...brokerIds.map((id) => ({
      metric: `kafka.broker:${metric}` as const,
      tags: { broker: `${id}` },
      mskName,
      brokerIds: [id],
      combine: sum,
    })),
    ...topics.map((topic) => ({
      metric: `kafka.topic:${metric}` as const,
      tags: { topic },
      mskName,
      brokerIds,
      topic,
      combine: sum,
    })),
  ]);
  const allConnected = (states: readonly number[]): number => Number(states.every((state) => state === 1));
  return [
    ...traffic,
    { metric: 'kafka.cluster:zookeeper_status', mskName: 'ZooKeeperSessionState', brokerIds, combine: allConnected },
  ];
}

export async function cloudWatchReadings(
  visit: Visit,
  source: CloudWatchSource,
  brokerIds: readonly number[],
  { memory, findings }: { readonly memory: Memory; readonly findings: Findings },
): Promise<SourceResult> {
  const recipes = recipesFor(source, brokerIds);
  const queries = recipes.map((recipe, r) => recipe.brokerIds.map((id) => queryOf(`m${r}_${id}`, source, recipe, id)));
  const points = await fetchPoints(visit, queries.flat()).catch((error: unknown) => {
    const why = error instanceof Error ? `${error.name}: ${error.message}` : 'no reason given';
    findings.add('cloudwatch', `CloudWatch was not read (${why}). In a VPC it needs the monitoring endpoint or a NAT.`);
  });
  if (!points) return NOTHING;
  if (points.size === 0) {
    findings.add('cloudwatch', `CloudWatch has no recent points for the MSK cluster ${source.clusterName}.`);
    return NOTHING;
  }

  // A broker that holds none of a topic's partitions has no points for it at all.
  const parts = queries.map((group) => group.map(({ Id = '' }) => points.get(Id)).filter(isDefined));
  const supplied = new Set<MetricName>(recipes.filter((_, r) => parts[r]?.length).map(({ metric }) => metric));
  return {
    readings: recipes.flatMap((recipe, r) => newReadings(recipe, parts[r] ?? [], memory)),
    lacking: [...new Set(recipes.map(({ metric }) => metric))].filter((metric) => !supplied.has(metric)),
  };
}

/** The minutes for which every part has a point and that are not yet stored. At first, only the newest. */
function newReadings({ metric, tags, combine }: Recipe, parts: readonly Points[], memory: Memory): Reading[] {
  const complete = [...(parts[0]?.keys() ?? [])].filter((time) => parts.every((part) => part.has(time)));
  if (complete.length === 0) return [];
  const name = ['stored', metric, ...Object.values(tags ?? {})];
  const newest = Math.max(...complete);
  const storedUntil = memory.recall(name) ?? newest - 1;
  memory.note(name, Math.max(newest, storedUntil));
  return complete
    .filter((time) => time > storedUntil)
    .map((time) => ({ metric, tags, time, value: combine(parts.map((part) => part.get(time)).filter(isDefined)) }));
}

function queryOf(Id: string, { clusterName }: CloudWatchSource, recipe: Recipe, brokerId: number): MetricDataQuery {
  const Dimensions = [
    { Name: 'Cluster Name', Value: clusterName },
    { Name: 'Broker ID', Value: `${brokerId}` },
    ...(recipe.topic === undefined ? [] : [{ Name: 'Topic', Value: recipe.topic }]),
  ];
  const Metric = { Namespace: 'AWS/Kafka', MetricName: recipe.mskName, Dimensions };
  return { Id, MetricStat: { Metric, Period: MINUTE_MS / 1000, Stat: 'Average' } };
}

/** By the ID of each query that has any. */
async function fetchPoints({ runtime, deadline }: Visit, queries: MetricDataQuery[]): Promise<Map<string, Points>> {
  const end = Math.floor(runtime.now() / MINUTE_MS) * MINUTE_MS;
  const window = { StartTime: new Date(end - LOOK_BACK_MS), EndTime: new Date(end) };
  const abortSignal = AbortSignal.any([deadline, AbortSignal.timeout(SCRAPE_TIMEOUT_MS)]);
  const found = new Map<string, [number, number][]>();
  for (const MetricDataQueries of inChunks(queries, QUERIES_PER_REQUEST)) {
    let NextToken: string | undefined;
    do {
      const command = new GetMetricDataCommand({ ...window, MetricDataQueries, NextToken });
      const page = await clientOf(runtime).send(command, { abortSignal });
      for (const { Id = '', StatusCode, Timestamps = [], Values = [] } of page.MetricDataResults ?? []) {
        const isWhole = StatusCode === 'Complete' || (StatusCode === 'PartialData' && page.NextToken);
        if (!isWhole) throw new Error(`a query ended with the status ${StatusCode}`);
        for (const [i, time] of Timestamps.entries()) addTo(found, Id, [time.getTime(), Values[i] ?? NaN]);
      }
      NextToken = page.NextToken;
    } while (NextToken);
  }
  return new Map([...found].map(([id, entries]) => [id, new Map(entries)]));
}
