import { groupBy } from '../../platform/collections.ts';
import { type Expression, type Key, pack, type Packed, sortable } from '../../platform/dynamodb/index.ts';
import { type MetricName, pairsOf, type SeriesHeading, type TimeRange } from '../series.ts';
import { bloomFilterOf } from './bloom.ts';
import { between, type Cohort, dayOf, type Frame, type ManifestItem, manifestKey, metricKeyOf } from './layout.ts';

/**
 * Every roster is on the shelf `ALL`. One with few tags is also on a shelf for each (`key=value`), and any other on
 * `BROAD`. So a series can be found by a tag even when thousands of hosts each push their own.
 */
export const ALL = 'all';
export const BROAD = 'broad';
const MAX_TAG_SHELVES = 24;
/** Leaves room for the rest of a roster within one write unit. */
const MAX_INLINE_BYTES = 600;

export interface Member {
  readonly slot: number;
  readonly heading: SeriesHeading;
}

export interface RosterItem extends Key, Frame {
  readonly cohortId: string;
  /** The metric's series, when they are few. */
  readonly members?: Packed<readonly Member[]>;
  /** Otherwise a Bloom filter of their tags, which says whether the manifest is worth reading. */
  readonly tagFilter?: Uint8Array;
}

export const asMembers = (headings: readonly SeriesHeading[]): Member[] =>
  headings.map((heading, slot) => ({ heading, slot }));

export const byMetric = (members: readonly Member[]): Map<string, Member[]> =>
  groupBy(members, ({ heading }) => metricKeyOf(heading));

export const distinctPairsOf = (members: readonly Member[]): string[] => [
  ...new Set(members.flatMap(({ heading }) => pairsOf(heading.tags))),
];

export function manifestOf({ id, frame, members }: Cohort): ManifestItem {
  return { ...manifestKey(id), members: pack(members), expiresAt: frame.expiresAt };
}

export function rosterItemsFor({ id, frame, members: headings }: Cohort): RosterItem[] {
  const sk = `${dayOf(frame.start) === dayOf(frame.end) ? oneDay(frame.end) : severalDays(frame.end)}#${id}`;
  return [...byMetric(asMembers(headings))].flatMap(([metricKey, members]) => {
    const pairs = distinctPairsOf(members);
    const isNarrow = pairs.length <= MAX_TAG_SHELVES;
    const packed = isNarrow ? pack<readonly Member[]>(members) : undefined;
    const summary =
      packed && packed.length <= MAX_INLINE_BYTES ? { members: packed } : { tagFilter: bloomFilterOf(pairs) };
    const shelves = [ALL, ...(isNarrow ? pairs : [BROAD])];
    return shelves.map((shelf) => ({ pk: partitionOf(metricKey, shelf), sk, cohortId: id, ...frame, ...summary }));
  });
}

/** The queries that find the rosters on a shelf whose frames may overlap the range. */
export function rosterQueries(name: MetricName, shelf: string, { start, end }: TimeRange, now: number): Expression[] {
  const partition = partitionOf(metricKeyOf(name), shelf);
  if (dayOf(end) >= dayOf(now)) return [between(partition, severalDays(start), oneDay(start))];
  return [
    between(partition, severalDays(start), severalDays(Number.MAX_SAFE_INTEGER)),
    between(partition, oneDay(end), oneDay(start)),
  ];
}

const partitionOf = (metricKey: string, shelf: string): string => `rosters#${metricKey}#${shelf}`;

// Frames of several days rise by their last day, then frames of one day fall, so the recent of both kinds are adjacent.
const severalDays = (end: number): string => `a#${sortable(dayOf(end))}`;
const oneDay = (time: number): string => `b#${sortable(Number.MAX_SAFE_INTEGER - dayOf(time))}`;
