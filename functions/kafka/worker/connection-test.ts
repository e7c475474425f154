import { describeClusterV0 } from '@platformatic/kafka';
import { refusalOf } from '../client/diagnosis.ts';
import type { Session } from '../client/session.ts';
import { recentTimeouts } from '../client/timeouts.ts';
import type { Visit } from '../client/visit.ts';
import { listGroups } from '../collect/commits.ts';
import { Memory } from '../collect/memory.ts';
import { sum } from '../collect/reading.ts';
import { makeContact, outsideReadings } from '../collect/sample.ts';
import { Findings } from '../findings.ts';
import type { Broker, ConnectionReport } from '../protocol.ts';
import { alterConfigs, describeConfigs } from './configs.ts';

/** The bit of Kafka's operation Describe in a set of authorized operations. */
const MAY_DESCRIBE = 1 << 8;

/** Tries all that collection and configuration will do, and changes nothing. */
export async function testConnection(visit: Visit): Promise<ConnectionReport> {
  recentTimeouts(visit.runtime).forget(visit.cluster);
  const [problems, warnings] = [new Findings(), new Findings()];
  const contact = await problems.attempt(() => makeContact(visit));
  if (!contact) return { ok: false, problems: problems.all, warnings: [] };

  const { session, brokers, metadata } = contact;
  const [groupCounts] = await Promise.all([
    Promise.all(brokers.map((broker) => countGroups(session, broker, problems))),
    outsideReadings(visit, contact, { memory: new Memory(), findings: problems }),
    problems.attempt(() => checkMayDescribe(session, problems)),
    checkConfigRights(session, brokers, warnings),
  ]);
  if (metadata.topics.length === 0) {
    warnings.add('authorization', 'Weir sees no topic. If the cluster has some, allow Describe on them.');
  }
  return {
    ok: problems.all.length === 0,
    problems: problems.all,
    warnings: warnings.all,
    kafkaClusterId: metadata.clusterId ?? null,
    brokers,
    topics: metadata.topics.length,
    groups: sum(groupCounts),
  };
}

/** A bootstrap server may answer while the addresses that the brokers advertise lead nowhere. */
async function countGroups(session: Session, { id }: Broker, problems: Findings): Promise<number> {
  const groups = await problems.attempt(() => listGroups(session, id), `Broker ${id}, at the address it advertises: `);
  return groups?.length ?? 0;
}

/** Kafka refuses nothing for want of this right. It only leaves out the groups. */
async function checkMayDescribe(session: Session, problems: Findings): Promise<void> {
  const link = await session.anyBroker();
  if (!link.supports(describeClusterV0.api)) return;
  const { errorCode, errorMessage, clusterAuthorizedOperations } = await link.send(describeClusterV0.api, true, 1);
  if (errorCode !== 0) throw refusalOf(errorCode, errorMessage);
  if ((clusterAuthorizedOperations & MAY_DESCRIBE) === 0) {
    problems.add(
      'authorization',
      'Weir is not allowed Describe on the cluster, so it may not see every consumer group.',
    );
  }
}

async function checkConfigRights(session: Session, [broker]: readonly Broker[], warnings: Findings): Promise<void> {
  if (!broker) return;
  const resource = { type: 'broker', id: broker.id } as const;
  const read = (): Promise<unknown> => describeConfigs(session, [resource], ['log.dirs']);
  const change = (): Promise<void> => alterConfigs(session, resource, [], true);
  await warnings.attempt(read, 'Configuration cannot be read, which needs DescribeConfigs on the cluster: ');
  await warnings.attempt(change, 'Configuration cannot be changed, which needs AlterConfigs on the cluster: ');
}
