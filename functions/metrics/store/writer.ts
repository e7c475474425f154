import { inChunks } from '../../platform/async.ts';
import { groupBy, inRuns } from '../../platform/collections.ts';
import { type Key, Table } from '../../platform/dynamodb/index.ts';
import { oncePerRuntime, type Runtime } from '../../platform/runtime.ts';
import { epochSeconds, timeOrderedId } from '../../platform/time.ts';
import { extentOf, headingOf, inTimeOrder, keyOf, type Series, spanning } from '../series.ts';
import { findSeriesProblem, sift, type WriteReport } from '../validity.ts';
import { isFollowed, notesFor } from './arrivals.ts';
import { encodeBlock } from './block-codec.ts';
import { type BlockItem, blockKey, type Cohort, manifestKey } from './layout.ts';
import { nameItemsFor } from './names.ts';
import { type Placement, Placer } from './placer.ts';
import { currentRetention, keptUntil, type Retention } from './retention.ts';
import { manifestOf, rosterItemsFor } from './rosters.ts';

/** A point takes at most 17 bytes, so a block stays well within DynamoDB's 400 KB. */
const POINTS_PER_BLOCK = 8192;

const placerFor = oncePerRuntime(() => new Placer());

/**
 * Stores the valid series and reports the others. It only adds items, so writers cannot undo each other's work, and
 * after a failure the same call can be made again.
 */
export async function writeSeries(runtime: Runtime, given: readonly Series[]): Promise<WriteReport> {
  const { valid, report } = sift(given, (series) => findSeriesProblem(series, runtime.now()));
  const series = combine(valid);
  if (series.length === 0) return report;

  const table = new Table(runtime, 'series');
  const retention = await currentRetention(runtime);
  const placer = placerFor(runtime);
  const { placements, founded } = placer.place(series, retention);
  await register(table, founded);
  placer.remember(founded);

  // Real time, because the later of two writes must win even while Weir's clock is frozen.
  const stamp = timeOrderedId(Date.now());
  const written = placements.map((placement) => ({
    blocks: blocksOf(placement, stamp, retention),
    followed: placement.entries.some((entry) => isFollowed(entry.series.scope)),
  }));
  await table.putMany(written.flatMap(({ blocks }) => blocks));
  const noted = written.flatMap(({ blocks, followed }) => (followed ? blocks : []));
  await table.putMany(notesFor(noted, stamp, retention.now));
  return report;
}

/** One series for each name, with its points in order. */
function combine(given: readonly Series[]): Series[] {
  return [...groupBy(given, keyOf).values()]
    .map((parts) => ({
      ...headingOf(parts.at(-1) ?? parts[0]),
      points: inTimeOrder(parts.flatMap((part) => part.points)),
    }))
    .filter(({ points }) => points.length > 0);
}

/** A manifest goes in last, so where there is one, readers can find every member of its cohort. */
async function register(table: Table, cohorts: readonly Cohort[]): Promise<void> {
  const present = new Set((await table.getMany<Key>(cohorts.map(({ id }) => manifestKey(id)))).map(({ pk }) => pk));
  const absent = cohorts.filter(({ id }) => !present.has(manifestKey(id).pk));
  await table.putMany<Key>([...nameItemsFor(absent), ...absent.flatMap(rosterItemsFor)]);
  await table.putMany(absent.map(manifestOf));
}

function blocksOf({ cohortId, entries }: Placement, stamp: string, retention: Retention): BlockItem[] {
  const columns = entries
    .toSorted((a, b) => a.slot - b.slot)
    .flatMap(({ slot, series }) => inChunks(series.points, POINTS_PER_BLOCK).map((points) => ({ slot, points })));
  return inRuns(columns, POINTS_PER_BLOCK, ({ points }) => points.length).map((run, part) => {
    const { end } = spanning(run.map(({ points }) => extentOf(points)));
    return {
      ...blockKey(cohortId, end, stamp, part),
      data: encodeBlock(run),
      writtenAt: retention.now,
      expiresAt: epochSeconds(keptUntil(end, retention.now, retention)),
    };
  });
}
