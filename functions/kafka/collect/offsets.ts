import { listOffsetsV5 } from '@platformatic/kafka';
import { addTo, groupBy } from '../../platform/collections.ts';
import type { Session } from '../client/session.ts';
import type { Findings } from '../findings.ts';

/** In place of a time: the high watermark, and the start of the log. */
export const LATEST = -1;
export const EARLIEST = -2;

const AS_CLIENT = -1;
const READ_UNCOMMITTED = 0;

/** There is one object for each partition, so it serves as a key. */
export interface Partition {
  readonly topic: string;
  readonly index: number;
  /** Negative while the partition is offline. */
  readonly leader: number;
}

export interface Lookup {
  readonly partition: Partition;
  readonly time: number;
}

/** The first record written at the time or later. Both are -1 if there is none. */
export interface Mark {
  readonly offset: number;
  readonly time: number;
}

/** Answers in order, with undefined for each lookup that failed. */
export type LookUp = (lookups: readonly Lookup[]) => Promise<(Mark | undefined)[]>;

const placeOf = (topic: string, index: number): string => `${topic}/${index}`;
const keyOf = ({ partition, time }: Lookup): string => `${placeOf(partition.topic, partition.index)}@${time}`;

/** Kafka's ListOffsets, at each partition's leader. It needs only the right to describe the topic. */
export function offsetLookUp(session: Session, findings: Findings): LookUp {
  return async (lookups) => {
    const distinct = new Map(
      lookups.filter(({ partition }) => partition.leader >= 0).map((each) => [keyOf(each), each]),
    );
    const marks = new Map<string, Mark>();
    const askLeader = async (leader: number, batch: readonly Lookup[]): Promise<void> => {
      for (const layer of inLayers(batch)) await ask(session, leader, layer, marks);
    };
    const byLeader = groupBy(distinct.values(), ({ partition }) => partition.leader);
    await Promise.all([...byLeader].map(([leader, batch]) => findings.attempt(() => askLeader(leader, batch))));
    return lookups.map((lookup) => marks.get(keyOf(lookup)));
  };
}

/** A request may name a partition only once. */
function inLayers(lookups: readonly Lookup[]): Lookup[][] {
  const layers = new Map<number, Lookup[]>();
  for (const ofPartition of groupBy(lookups, ({ partition }) => partition).values()) {
    for (const [depth, lookup] of ofPartition.entries()) addTo(layers, depth, lookup);
  }
  return [...layers.values()];
}

async function ask(
  session: Session,
  leader: number,
  layer: readonly Lookup[],
  marks: Map<string, Mark>,
): Promise<void> {
  const request = [...groupBy(layer, ({ partition }) => partition.topic)].map(([name, lookups]) => ({
    name,
    partitions: lookups.map(({ partition, time }) => ({
      partitionIndex: partition.index,
      currentLeaderEpoch: -1,
      timestamp: BigInt(time),
    })),
  }));
  const { topics } = await (await session.broker(leader)).send(listOffsetsV5.api, AS_CLIENT, READ_UNCOMMITTED, request);

  const asked = new Map(layer.map((lookup) => [placeOf(lookup.partition.topic, lookup.partition.index), lookup]));
  for (const { name, partitions } of topics) {
    for (const { partitionIndex, errorCode, offset, timestamp } of partitions) {
      const lookup = asked.get(placeOf(name, partitionIndex));
      if (lookup && errorCode === 0) marks.set(keyOf(lookup), { offset: Number(offset), time: Number(timestamp) });
    }
  }
}
