import { listGroupsV4, offsetFetchV8 } from '@platformatic/kafka';
import { inChunks } from '../../platform/async.ts';
import { refusalOf } from '../client/diagnosis.ts';
import type { Session } from '../client/session.ts';
import type { Findings } from '../findings.ts';
import { MAX_GROUPS } from '../limits.ts';

const GROUPS_PER_REQUEST = 200;
/** Both group protocols are of the type `consumer`. A group that only commits offsets has none. */
const CONSUMER_TYPES = new Set(['consumer', '']);

export interface Commit {
  readonly topic: string;
  readonly index: number;
  readonly offset: number;
}

export interface GroupCommits {
  readonly group: string;
  readonly commits: readonly Commit[];
}

/** The consumer groups that one broker coordinates. */
export async function listGroups(session: Session, brokerId: number): Promise<string[]> {
  const { errorCode, groups } = await (await session.broker(brokerId)).send(listGroupsV4.api, [], []);
  if (errorCode !== 0) throw refusalOf(errorCode);
  return groups.filter(({ protocolType }) => CONSUMER_TYPES.has(protocolType)).map(({ groupId }) => groupId);
}

/** Of every group whose coordinator gave all its offsets. */
export async function readCommits(session: Session, findings: Findings): Promise<GroupCommits[]> {
  const listings = await Promise.all(
    (await session.brokers()).map(async ({ id }) => {
      const groups = await findings.attempt(() => listGroups(session, id), 'Consumer groups were not listed: ');
      return { id, groups: groups ?? [] };
    }),
  );
  const all = listings.flatMap(({ groups }) => groups).sort();
  if (all.length > MAX_GROUPS) findings.add('limit', `Only the first ${MAX_GROUPS} consumer groups by name are read.`);
  const kept = new Set(all.slice(0, MAX_GROUPS));

  const fetched = await Promise.all(
    listings.map(({ id, groups }) => {
      const wanted = groups.filter((group) => kept.has(group));
      return findings.attempt(() => fetchCommits(session, id, wanted, findings));
    }),
  );
  return fetched.flatMap((each) => each ?? []);
}

async function fetchCommits(
  session: Session,
  coordinator: number,
  groupIds: readonly string[],
  findings: Findings,
): Promise<GroupCommits[]> {
  const fetched: GroupCommits[] = [];
  for (const chunk of inChunks(groupIds, GROUPS_PER_REQUEST)) {
    const request = chunk.map((groupId) => ({ groupId, memberEpoch: -1, topics: null }));
    const { groups } = await (await session.broker(coordinator)).send(offsetFetchV8.api, request, false);
    for (const group of groups) {
      const codes = [group, ...group.topics.flatMap(({ partitions }) => partitions)].map(({ errorCode }) => errorCode);
      const failure = codes.find((code) => code !== 0);
      if (failure === undefined) fetched.push({ group: group.groupId, commits: commitsIn(group) });
      else findings.addFailure(refusalOf(failure), "A group's offsets were not read: ");
    }
  }
  return fetched;
}

function commitsIn({ topics }: offsetFetchV8.OffsetFetchResponseGroup): Commit[] {
  return topics.flatMap(({ name, partitions }) =>
    partitions
      .filter(({ committedOffset }) => committedOffset >= 0n)
      .map(({ partitionIndex, committedOffset }) => ({
        topic: name,
        index: partitionIndex,
        offset: Number(committedOffset),
      })),
  );
}
