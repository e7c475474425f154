import { addTo, shortest } from '../../platform/collections.ts';
import { unpack } from '../../platform/dynamodb/index.ts';
import type { RequiredPairs } from '../expression/selector.ts';
import { fingerprintOf, mayHold } from './bloom.ts';
import type { Frame } from './layout.ts';
import { distinctPairsOf, type Member, type RosterItem } from './rosters.ts';

export interface Roster {
  readonly cohortId: string;
  readonly frame: Frame;
  /** When absent, they are in the cohort's manifest. */
  readonly members?: readonly Member[];
}

/** Some rosters of one metric, indexed by tag. */
export class Shelf {
  readonly rosters: Roster[] = [];
  readonly #byPair = new Map<string, Roster[]>();
  readonly #filtered: { readonly roster: Roster; readonly tagFilter: Uint8Array }[] = [];

  add({ cohortId, start, end, spreadMs, expiresAt, members, tagFilter }: RosterItem): void {
    const roster = { cohortId, frame: { start, end, spreadMs, expiresAt }, members: members && unpack(members) };
    this.rosters.push(roster);
    if (tagFilter) this.#filtered.push({ roster, tagFilter });
    for (const pair of distinctPairsOf(roster.members ?? [])) addTo(this.#byPair, pair, roster);
  }

  /** Includes every roster with a series that has one tag from each list, and perhaps a few more. */
  candidates(required: RequiredPairs): Roster[] {
    if (required.length === 0) return this.rosters;
    const fingerprints = required.map((pairs) => pairs.map(fingerprintOf));
    const filtered = this.#filtered.filter(({ tagFilter }) =>
      fingerprints.every((alternatives) => alternatives.some((each) => mayHold(tagFilter, each))),
    );
    const listed = shortest(required.map((pairs) => this.#listedUnder(pairs))) ?? [];
    return [...listed, ...filtered.map(({ roster }) => roster)];
  }

  #listedUnder(pairs: readonly string[]): readonly Roster[] {
    const lists = pairs.map((pair) => this.#byPair.get(pair) ?? []);
    // Not copying a lone list keeps a tag that every series has from costing each lookup the whole shelf.
    return lists.length === 1 ? (lists[0] ?? []) : [...new Set(lists.flat())];
  }
}
