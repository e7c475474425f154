import { groupBy, inRuns } from '../../platform/collections.ts';
import { DAY_MS, epochSeconds, MINUTE_MS } from '../../platform/time.ts';
import {
  compareText,
  covers,
  extentOf,
  headingOf,
  keyOf,
  type Series,
  type SeriesHeading,
  spanning,
  type TimeRange,
} from '../series.ts';
import { type Cohort, dayOf, digestOf, type Frame } from './layout.ts';
import { keptUntil, type Retention } from './retention.ts';

/** A larger cohort is cheaper to write, and dearer to read for the sake of one series. */
const COHORT_SIZE = 256;
/** A longer name counts as several members, so that a manifest stays well within DynamoDB's 400 KB. */
const NAME_BYTES_PER_MEMBER = 768;
const SHORTEST_SPREAD_MS = 5 * MINUTE_MS;

/** A block costs a write unit however little it holds, so a push that needs many sparse ones forms a new cohort. */
const SPARSE_BELOW = 32;
const MAX_SPARSE_BLOCKS = 4;
/** Pushes of ever-changing selections would otherwise form new cohorts without end. */
const MAX_MOVES_PER_DAY = 4;
const MAX_SEATS_REMEMBERED = 200_000;

export interface Placement {
  readonly cohortId: string;
  readonly entries: readonly { readonly series: Series; readonly slot: number }[];
}

interface Seat {
  readonly cohort: Pick<Cohort, 'id' | 'frame'>;
  readonly slot: number;
  readonly moves: number;
}

interface Seated {
  readonly series: Series;
  readonly seat: Seat;
}

type Group = readonly [Seated, ...Seated[]];

const seatKeyOf = (heading: SeriesHeading): string =>
  `${keyOf(heading)}\n\n${heading.displayName ?? ''}\n${heading.units ?? ''}`;

/**
 * Chooses the cohort and slot of each series, from memory alone. A cohort's ID is a digest of all that defines it, so
 * writers that know nothing of each other put like pushes in the same cohorts.
 */
export class Placer {
  readonly #seats = new Map<string, Seat>();
  #day = -1;

  /** The cohorts in `founded` must be stored before their blocks are. */
  place(pushed: readonly Series[], retention: Retention): { placements: Placement[]; founded: Cohort[] } {
    // Starting afresh each day leaves behind the series that have stopped, and gathers those that began apart.
    if (dayOf(retention.now) !== this.#day || this.#seats.size > MAX_SEATS_REMEMBERED) this.#seats.clear();
    this.#day = dayOf(retention.now);

    const staying = this.#groupsThatStay(pushed, retention);
    const seated = new Set(staying.flat().map(({ series }) => series));
    const runs = intoCohorts(pushed.filter((series) => !seated.has(series)));
    const fresh = runs.map((run) => ({ run, cohort: foundCohort(run, retention) }));
    const placements = [
      ...staying.map((group) => ({
        cohortId: group[0].seat.cohort.id,
        entries: group.map(({ series, seat }) => ({ series, slot: seat.slot })),
      })),
      ...fresh.map(({ run, cohort }) => ({
        cohortId: cohort.id,
        entries: run.map((series, slot) => ({ series, slot })),
      })),
    ];
    return { placements, founded: fresh.map(({ cohort }) => cohort) };
  }

  remember(stored: readonly Cohort[]): void {
    for (const { id, frame, members } of stored) {
      const cohort = { id, frame };
      for (const [slot, member] of members.entries()) {
        const key = seatKeyOf(member);
        this.#seats.set(key, { cohort, slot, moves: (this.#seats.get(key)?.moves ?? -1) + 1 });
      }
    }
  }

  #groupsThatStay(pushed: readonly Series[], retention: Retention): Group[] {
    const seated = pushed.flatMap((series) => {
      const seat = this.#seats.get(seatKeyOf(series));
      return seat ? [{ series, seat }] : [];
    });
    const fitting = [...groupBy(seated, ({ seat }) => seat.cohort.id).values()].filter((group) =>
      fits(group[0].seat.cohort.frame, extentOfAll(group.map(({ series }) => series)), retention),
    );
    return fitting.filter(shouldMove).length > MAX_SPARSE_BLOCKS
      ? fitting.filter((group) => !shouldMove(group))
      : fitting;
  }
}

function shouldMove(group: Group): boolean {
  return group.length < SPARSE_BELOW && group.every(({ seat }) => seat.moves < MAX_MOVES_PER_DAY);
}

const extentOfAll = (all: readonly Series[]): TimeRange => spanning(all.map(({ points }) => extentOf(points)));

function fits(frame: Frame, extent: TimeRange, retention: Retention): boolean {
  const outlastsBlock = epochSeconds(keptUntil(extent.end, retention.now, retention)) <= frame.expiresAt;
  return outlastsBlock && covers(frame, extent) && extent.end - extent.start <= frame.spreadMs;
}

function intoCohorts(unseated: readonly Series[]): Series[][] {
  const named = unseated
    .map((series) => ({ series, key: seatKeyOf(series) }))
    .sort((a, b) => compareText(a.key, b.key));
  const runs = inRuns(named, COHORT_SIZE, ({ key }) => Math.max(1, Buffer.byteLength(key) / NAME_BYTES_PER_MEMBER));
  return runs.map((run) => run.map(({ series }) => series));
}

/** The frame is rounded outward, so that the pushes which follow fit it too. */
function foundCohort(run: readonly Series[], retention: Retention): Cohort {
  const endOfDay = (time: number): number => (dayOf(time) + 1) * DAY_MS - 1;
  const { start, end } = extentOfAll(run);
  let spreadMs = SHORTEST_SPREAD_MS;
  while (spreadMs < end - start) spreadMs *= 4;

  const expiresAt = epochSeconds(keptUntil(endOfDay(end), endOfDay(retention.now), retention));
  const frame = { start: dayOf(start) * DAY_MS, end: endOfDay(end), spreadMs, expiresAt };
  const members = run.map(headingOf);
  return { id: digestOf([frame, members]), frame, members };
}
