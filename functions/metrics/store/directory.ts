import { mapConcurrently } from '../../platform/async.ts';
import { shortest } from '../../platform/collections.ts';
import { type Table, unpack } from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { Budget } from '../budget.ts';
import type { Pattern } from '../expression/pattern.ts';
import { passesAll, type RequiredPairs, requiredPairsOf } from '../expression/selector.ts';
import type { Selector } from '../expression/syntax.ts';
import type { MetricName, TimeRange } from '../series.ts';
import { dayOf, type ManifestItem, manifestKey, metricKeyOf } from './layout.ts';
import { readNames } from './names.ts';
import { hasExpired } from './retention.ts';
import { ALL, asMembers, BROAD, byMetric, type Member, type RosterItem, rosterQueries } from './rosters.ts';
import { SharedReads } from './shared-reads.ts';
import { type Roster, Shelf } from './shelf.ts';

const READS_IN_FLIGHT = 8;
/** A shelf this short is read whole, in one call. */
const SHORT_SHELF = 100;
/** After this many lookups by tag in one metric, reading its whole shelf once is the cheaper way. */
const MAX_TAG_LOOKUPS = 32;

export interface Location extends Member {
  readonly roster: Roster;
}

/** Finds where series are stored, and remembers what it has read. */
export class Directory {
  readonly #table: Table;
  readonly #runtime: Runtime;
  readonly #names = new SharedReads<string[]>();
  readonly #shelves = new SharedReads<Shelf>();
  readonly #manifests = new SharedReads<Map<string, Member[]>>();
  readonly #tagLookups = new Map<string, number>();

  constructor(runtime: Runtime, table: Table) {
    this.#runtime = runtime;
    this.#table = table;
  }

  /** A series appears once for each of its cohorts whose frame overlaps the range. */
  async locate(selector: Selector, range: TimeRange, budget: Budget): Promise<Location[]> {
    if (range.start > range.end) return [];
    const scopes = await this.#expand(selector.scope, undefined, budget);
    const names = await mapConcurrently(scopes, READS_IN_FLIGHT, async (scope) => {
      const metrics = await this.#expand(selector.metric, scope, budget);
      budget.spend('metrics', Math.max(1, metrics.length));
      return metrics.map((metric) => ({ scope, metric }));
    });
    const found = await mapConcurrently(names.flat(), READS_IN_FLIGHT, (name) =>
      this.#locateIn(name, selector, range, budget),
    );
    return found.flat();
  }

  async #expand(pattern: Pattern, scope: string | undefined, budget: Budget): Promise<readonly string[]> {
    if (pattern.literals) return [...pattern.literals];
    const search = { scope, prefix: pattern.prefix };
    const read = (): Promise<string[]> => readNames(this.#table, search, this.#runtime.now());
    const names = await this.#names.get(JSON.stringify(search), read);
    budget.spend('items', names.length);
    return names.filter((name) => pattern.matches(name, budget));
  }

  async #locateIn(name: MetricName, selector: Selector, range: TimeRange, budget: Budget): Promise<Location[]> {
    const now = this.#runtime.now();
    const rosters = (await this.#candidates(name, requiredPairsOf(selector.filters), range)).filter(
      ({ frame }) => frame.start <= range.end && range.start <= frame.end && !hasExpired(frame, now),
    );
    budget.spend('items', rosters.length);
    const found = await mapConcurrently(rosters, READS_IN_FLIGHT, async (roster) => {
      const members = roster.members ?? (await this.#manifest(roster.cohortId)).get(metricKeyOf(name)) ?? [];
      budget.spend('unpacked', members.length);
      const wanted = members.filter(
        ({ heading: { tags, namespace = '' } }) =>
          passesAll(selector.filters, tags, budget) && selector.namespace.matches(namespace, budget),
      );
      budget.spend('locations', wanted.length);
      return wanted.map((member) => ({ ...member, roster }));
    });
    return found.flat();
  }

  async #candidates(name: MetricName, required: RequiredPairs, range: TimeRange): Promise<Roster[]> {
    const first = await this.#shelf(name, ALL, range, SHORT_SHELF);
    if (first.rosters.length < SHORT_SHELF) return first.candidates(required);

    const lookups = (this.#tagLookups.get(metricKeyOf(name)) ?? 0) + required.flat().length;
    this.#tagLookups.set(metricKeyOf(name), lookups);
    const byTag = required.length > 0 && lookups <= MAX_TAG_LOOKUPS;
    const shelves = byTag ? [BROAD, ...(await this.#rarest(name, required, range))] : [ALL];
    const read = await Promise.all(shelves.map((shelf) => this.#shelf(name, shelf, range)));
    const rosters = read.flatMap((shelf) => shelf.candidates(required));
    return [...new Map(rosters.map((roster) => [roster.cohortId, roster])).values()];
  }

  /** The list of tags whose shelves are the shortest, as far as the start of each shows. */
  async #rarest(name: MetricName, required: RequiredPairs, range: TimeRange): Promise<readonly string[]> {
    if (required.length === 1) return required.flat();
    const samples = await mapConcurrently(required, READS_IN_FLIGHT, async (pairs) => {
      const shelves = await Promise.all(pairs.map((pair) => this.#shelf(name, pair, range, SHORT_SHELF)));
      return shelves.flatMap(({ rosters }) => rosters);
    });
    return required[samples.indexOf(shortest(samples) ?? [])] ?? [];
  }

  #shelf(name: MetricName, label: string, range: TimeRange, limit?: number): Promise<Shelf> {
    const key = [metricKeyOf(name), label, dayOf(range.start), dayOf(range.end), limit].join('\n');
    return this.#shelves.get(key, async () => {
      const [shelf, budget] = [new Shelf(), new Budget()];
      for (const where of rosterQueries(name, label, range, this.#runtime.now())) {
        for await (const item of this.#table.query<RosterItem>({ where, pageSize: limit })) {
          budget.spend('items', 1);
          shelf.add(item);
          if (shelf.rosters.length === limit) return shelf;
        }
      }
      return shelf;
    });
  }

  /** A cohort whose writer failed before storing the manifest has no points, and no members. */
  #manifest(cohortId: string): Promise<Map<string, Member[]>> {
    return this.#manifests.get(cohortId, async () => {
      const item = await this.#table.get<ManifestItem>(manifestKey(cohortId));
      return byMetric(asMembers(item ? unpack(item.members) : []));
    });
  }
}
