import { groupBy } from '../../platform/collections.ts';
import type { Metadata } from '../client/session.ts';
import type { Findings } from '../findings.ts';
import { MAX_AGE_SEARCHES } from '../limits.ts';
import { findAges } from './ages.ts';
import type { GroupCommits } from './commits.ts';
import type { Memory } from './memory.ts';
import { EARLIEST, LATEST, type LookUp, type Partition } from './offsets.ts';
import { isDefined, type Reading, readingsOf, sum } from './reading.ts';

/** Where a group stands in one partition. */
interface Position {
  readonly partition: Partition;
  readonly committed: number;
  readonly start: number;
  readonly end: number;
}

interface Standing {
  readonly group: string;
  readonly positions: readonly Position[];
  readonly lag: number;
}

export interface GroupSurroundings {
  readonly topics: Metadata['topics'];
  readonly lookUp: LookUp;
  readonly memory: Memory;
  readonly findings: Findings;
  /** Real time, by which records are stamped. */
  readonly now: number;
}

export async function groupReadings(groups: readonly GroupCommits[], around: GroupSurroundings): Promise<Reading[]> {
  const standings = await findStandings(groups, around);
  const offsets = standings.flatMap((standing) => offsetReadings(standing, around.memory));
  return [...offsets, ...standings.flatMap(topicReadings), ...(await latencyReadings(standings, around))];
}

const lagOf = (positions: readonly Position[]): number =>
  sum(positions.map(({ committed, end }) => Math.max(0, end - committed)));

/** Leaves out a group if any of its partitions gave no offsets, since a part of its lag would pass for the whole. */
async function findStandings(
  groups: readonly GroupCommits[],
  { topics, lookUp }: GroupSurroundings,
): Promise<Standing[]> {
  const partitions = new Map(
    topics.flatMap(({ name, partitions: all }) =>
      all.map(({ partitionIndex: index, leaderId }): [string, Partition] => [
        `${name}/${index}`,
        { topic: name ?? '', index, leader: leaderId },
      ]),
    ),
  );
  // A commit may outlive its topic.
  const placed = groups.map(({ group, commits }) => ({
    group,
    commits: commits.flatMap(({ topic, index, offset }) => {
      const partition = partitions.get(`${topic}/${index}`);
      return partition ? [{ partition, committed: offset }] : [];
    }),
  }));

  const bounds = await findBounds(
    [...new Set(placed.flatMap(({ commits }) => commits.map((c) => c.partition)))],
    lookUp,
  );
  return placed.flatMap(({ group, commits }) => {
    const positions = commits.flatMap((commit) => {
      const found = bounds.get(commit.partition);
      return found ? [{ ...commit, ...found }] : [];
    });
    const lag = lagOf(positions);
    return positions.length > 0 && positions.length === commits.length ? [{ group, positions, lag }] : [];
  });
}

async function findBounds(
  partitions: readonly Partition[],
  lookUp: LookUp,
): Promise<Map<Partition, Pick<Position, 'start' | 'end'>>> {
  const starts = await lookUp(partitions.map((partition) => ({ partition, time: EARLIEST })));
  const ends = await lookUp(partitions.map((partition) => ({ partition, time: LATEST })));
  return new Map(
    partitions.flatMap((partition, i) => {
      const [start, end] = [starts[i]?.offset, ends[i]?.offset];
      return start === undefined || end === undefined ? [] : [[partition, { start, end }]];
    }),
  );
}

function offsetReadings({ group, positions, lag }: Standing, memory: Memory): Reading[] {
  // A group that has read an empty partition to its end is at its start too, and in no danger.
  const leads = positions
    .filter(({ committed, start, end }) => start < end || committed < start)
    .map(({ committed, start }) => committed - start);
  // A change in the lag means something only over the same partitions.
  const places = positions.map(({ partition }) => `${partition.topic}/${partition.index}`).sort();
  return readingsOf(
    { group },
    {
      'kafka.group:consumer_lag': lag,
      'kafka.group:consumer_lead': leads.length > 0 ? leads.reduce((a, b) => Math.min(a, b)) : undefined,
      'kafka.group:consumption_diff': memory.change(['lag', group, ...places], lag),
    },
  );
}

function topicReadings({ group, positions }: Standing): Reading[] {
  return [...groupBy(positions, ({ partition }) => partition.topic)].map(([topic, own]) => ({
    metric: 'kafka.group.topic:consumer_lag',
    tags: { group, topic },
    value: lagOf(own),
  }));
}

const isBehind = ({ committed, start, end }: Position): boolean => Math.max(committed, start) < end;

async function latencyReadings(standings: readonly Standing[], around: GroupSurroundings): Promise<Reading[]> {
  const chosen = withinSearchLimit(standings, around.findings);
  const behind = chosen.flatMap(({ positions }) => positions.filter(isBehind));
  const targets = behind.map(({ partition, committed, start }) => ({ partition, offset: Math.max(committed, start) }));
  const found = await findAges(targets, around.now, around.lookUp);
  const ageAt = new Map(behind.map((position, i) => [position, found[i]]));

  return chosen.flatMap(({ group, positions }) => {
    const ages = positions.map((position) => (isBehind(position) ? ageAt.get(position) : 0));
    if (!ages.every(isDefined)) return [];
    return readingsOf(
      { group },
      {
        'kafka.group:max_latency': ages.reduce((a, b) => Math.max(a, b)),
        'kafka.group:avg_latency': Math.round(sum(ages) / ages.length),
      },
    );
  });
}

/** The groups that are furthest behind come first. */
function withinSearchLimit(standings: readonly Standing[], findings: Findings): Standing[] {
  const chosen: Standing[] = [];
  let room = MAX_AGE_SEARCHES;
  for (const standing of standings.toSorted((a, b) => b.lag - a.lag)) {
    const searches = standing.positions.filter(isBehind).length;
    if (searches > room) continue;
    room -= searches;
    chosen.push(standing);
  }
  if (chosen.length < standings.length) {
    findings.add('limit', `Groups are behind in over ${MAX_AGE_SEARCHES} partitions, so some have no latency.`);
  }
  return chosen;
}
