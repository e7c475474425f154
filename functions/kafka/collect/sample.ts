import type { Metadata, Session } from '../client/session.ts';
import { openSession, type Visit } from '../client/visit.ts';
import type { Findings } from '../findings.ts';
import type { Broker } from '../protocol.ts';
import { readCommits } from './commits.ts';
import { groupReadings } from './groups.ts';
import { jmxReadings } from './jmx.ts';
import type { Memory } from './memory.ts';
import { offsetLookUp } from './offsets.ts';
import { countControllers, partitionReadings } from './partitions.ts';
import { type Reading, readingsOf, type SourceResult } from './reading.ts';
import { scrapeAll } from './scraper.ts';

export interface Notes {
  readonly memory: Memory;
  readonly findings: Findings;
}

export interface Contact {
  readonly session: Session;
  readonly brokers: readonly Broker[];
  readonly metadata: Metadata;
}

export async function makeContact(visit: Visit): Promise<Contact> {
  const session = await openSession(visit);
  return { session, brokers: await session.brokers(), metadata: await session.metadata() };
}

/** Everything that the cluster's sources give now. Exporters that are named are read even if no broker answered. */
export async function sampleCluster(visit: Visit, contact: Contact | undefined, notes: Notes): Promise<SourceResult> {
  const [fromBrokers, { readings, lacking }] = await Promise.all([
    contact ? adminReadings(contact, notes) : [],
    outsideReadings(visit, contact, notes),
  ]);
  // Of two readings for one series the last is stored, so the exporters' count of controllers beats the brokers'.
  return { readings: [...fromBrokers, ...readings], lacking };
}

async function adminReadings({ session, metadata }: Contact, { memory, findings }: Notes): Promise<Reading[]> {
  const commits = await readCommits(session, findings);
  const lookUp = offsetLookUp(session, findings);
  const groups = await groupReadings(commits, { topics: metadata.topics, lookUp, memory, findings, now: Date.now() });
  // Last, because without a controller the broker holds this request, and with it the connection.
  const controllers = await findings.attempt(
    () => countControllers(session, metadata),
    'The controller was not found: ',
  );
  return [
    ...partitionReadings(metadata, memory),
    ...groups,
    ...readingsOf(undefined, { 'kafka.cluster:active_controller_count': controllers }),
  ];
}

/** From the exporters or from CloudWatch. */
export async function outsideReadings(visit: Visit, contact: Contact | undefined, notes: Notes): Promise<SourceResult> {
  const { prometheus, cloudWatch } = visit.cluster;
  const layout = contact && {
    brokerIds: contact.brokers.map(({ id }) => id),
    topics: contact.metadata.topics.flatMap(({ name }) => name ?? []),
  };
  if (prometheus) {
    const scrapes = await scrapeAll(visit, prometheus, contact?.brokers ?? [], notes.findings);
    // With a port, only the brokers' own answer says which exporters there are.
    const isListKnown = layout !== undefined || prometheus.port === undefined;
    return jmxReadings(isListKnown ? scrapes : [], layout, notes.memory);
  }
  if (!cloudWatch || !layout) return { readings: [], lacking: [] };
  const { cloudWatchReadings } = await import('./cloudwatch.ts');
  return cloudWatchReadings(visit, cloudWatch, layout.brokerIds, notes);
}
