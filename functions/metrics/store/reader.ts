import { mapConcurrently } from '../../platform/async.ts';
import { addTo, groupBy } from '../../platform/collections.ts';
import { Table } from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import type { Budget } from '../budget.ts';
import type { Selector } from '../expression/syntax.ts';
import {
  compareText,
  inTimeOrder,
  keyOf,
  type Point,
  pointsIn,
  type Series,
  type SeriesHeading,
  type TimeRange,
} from '../series.ts';
import { BlockCache, type StoredBlock } from './block-cache.ts';
import { pointsOfSlot } from './block-codec.ts';
import { Directory, type Location } from './directory.ts';
import { currentRetention, keptFrom } from './retention.ts';

const COHORTS_IN_FLIGHT = 4;

/** What one block holds of one series. */
interface Piece {
  readonly heading: SeriesHeading;
  readonly stamp: string;
  readonly points: readonly Point[];
}

/** Reads stored series, sharing what it reads between its calls. Results are in the order of their names. */
export class SeriesReader {
  readonly #runtime: Runtime;
  readonly #directory: Directory;
  readonly #blocks: BlockCache;

  constructor(runtime: Runtime) {
    const table = new Table(runtime, 'series');
    this.#runtime = runtime;
    this.#directory = new Directory(runtime, table);
    this.#blocks = new BlockCache(table);
  }

  async list(selector: Selector, range: TimeRange, budget: Budget): Promise<SeriesHeading[]> {
    const locations = await this.#directory.locate(selector, range, budget);
    const headings = new Map(locations.map(({ heading }) => [keyOf(heading), heading]));
    budget.spend('series', headings.size);
    return inKeyOrder(headings);
  }

  /** Leaves out the series that have no point in the range. */
  async read(selector: Selector, range: TimeRange, budget: Budget): Promise<Series[]> {
    const retention = await currentRetention(this.#runtime);
    const locations = await this.#directory.locate(selector, range, budget);
    const pieces = new Map<string, Piece[]>();

    const collect = ({ heading, slot }: Location, blocks: readonly StoredBlock[]): void => {
      const key = keyOf(heading);
      for (const block of blocks) {
        const kept = { start: Math.max(range.start, keptFrom(block, retention)), end: range.end };
        const points = pointsIn(pointsOfSlot(block, slot), kept);
        if (points.length === 0) continue;
        if (!pieces.has(key)) budget.spend('series', 1);
        budget.spend('points', points.length);
        addTo(pieces, key, { heading, stamp: block.stamp, points });
      }
    };

    const cohorts = [...groupBy(locations, ({ roster }) => roster.cohortId).values()];
    await mapConcurrently(cohorts, COHORTS_IN_FLIGHT, async (members) => {
      const blocks = await this.#blocks.read(members[0].roster, range);
      budget.spend('items', blocks.length);
      for (const { times } of blocks) budget.spend('unpacked', Math.max(times.length, members.length));
      for (const member of members) collect(member, blocks);
    });
    return inKeyOrder(pieces).flatMap(assemble);
  }
}

function inKeyOrder<Value>(byKey: ReadonlyMap<string, Value>): Value[] {
  return [...byKey].sort(([a], [b]) => compareText(a, b)).map(([, value]) => value);
}

/** The last written wins, for a repeated point as for the display name and units. */
function assemble(pieces: readonly Piece[]): Series[] {
  const asWritten = pieces.toSorted((a, b) => compareText(a.stamp, b.stamp));
  const points = inTimeOrder(asWritten.flatMap((piece) => piece.points));
  return asWritten.slice(-1).map(({ heading }) => ({ ...heading, points }));
}
