import type { Session } from '../client/session.ts';
import type { ClusterDescription } from '../protocol.ts';

export async function describeCluster(session: Session): Promise<ClusterDescription> {
  const { clusterId, topics } = await session.metadata();
  return {
    kafkaClusterId: clusterId ?? null,
    brokers: await session.brokers(),
    topics: topics
      .map(({ name, isInternal, partitions }) => ({ name: name ?? '', isInternal, partitions: partitions.length }))
      .sort((a, b) => (a.name < b.name ? -1 : 1)),
  };
}
