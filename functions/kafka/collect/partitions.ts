import { describeQuorumV2 } from '@platformatic/kafka';
import type { Metadata, Session } from '../client/session.ts';
import type { Memory } from './memory.ts';
import { isDefined, type Reading, readingsOf, sum } from './reading.ts';

const METADATA_LOG = [{ topicName: '__cluster_metadata', partitions: [{ partitionIndex: 0 }] }];

/** The state of replication, for each topic and for the cluster. */
export function partitionReadings({ topics }: Pick<Metadata, 'topics'>, memory: Memory): Reading[] {
  const states = topics
    .filter(({ errorCode }) => errorCode === 0)
    .map(({ name, partitions }) => {
      const missing = partitions.map(({ replicaNodes, isrNodes }) =>
        Math.max(0, replicaNodes.length - isrNodes.length),
      );
      const epochs = sum(partitions.map(({ leaderEpoch }) => leaderEpoch));
      return {
        topic: name ?? '',
        outOfSync: sum(missing),
        underReplicated: missing.filter((count) => count > 0).length,
        offline: partitions.filter(({ leaderId }) => leaderId < 0).length,
        // Each election raises its partition's leader epoch, so even one that was undone within the minute counts.
        elections: memory.growth(['epochs', name ?? ''], epochs),
      };
    });

  const wasSeenBefore = memory.change(['metadata'], 0) !== undefined;
  const forCluster = readingsOf(undefined, {
    'kafka.cluster:under_replicated_topic_partitions': sum(states.map(({ underReplicated }) => underReplicated)),
    'kafka.cluster:offline_topic_partitions': sum(states.map(({ offline }) => offline)),
    'kafka.cluster:leader_elections': wasSeenBefore
      ? sum(states.map(({ elections }) => elections).filter(isDefined))
      : undefined,
  });
  const forTopics = states.flatMap(({ topic, outOfSync, underReplicated }) =>
    readingsOf(
      { topic },
      {
        'kafka.topic:out_of_sync_replicas': outOfSync,
        'kafka.topic:under_replicated_topic_partitions': underReplicated,
      },
    ),
  );
  return [...(states.length === topics.length ? forCluster : []), ...forTopics];
}

/** Under KRaft, metadata names any live broker as the controller, so the quorum itself is asked where it can be. */
export async function countControllers(session: Session, { controllerId }: Metadata): Promise<number> {
  const link = await session.anyBroker();
  const quorum = link.supports(describeQuorumV2.api) ? await link.send(describeQuorumV2.api, METADATA_LOG) : undefined;
  const leaderId = quorum?.topics[0]?.partitions[0]?.leaderId ?? controllerId;
  return leaderId >= 0 ? 1 : 0;
}
