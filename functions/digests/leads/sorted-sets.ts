import { partitionPoint } from '../../platform/collections.ts';

/** Distinct whole numbers in rising order. */
export type SortedSet = readonly number[];

/** Stepping through a set beats a binary search for each member of one that is up to this many times smaller. */
const STEPS_PER_SEARCH = 16;

/** Keeps the members of `set` that are in `other`, or those that are not. It costs by the size of `set`. */
function sift(set: SortedSet, other: SortedSet, keepsShared: boolean): SortedSet {
  const searches = other.length > set.length * STEPS_PER_SEARCH;
  let at = 0;
  return set.filter((member) => {
    if (searches) at = partitionPoint(other, (each) => each < member);
    else while ((other[at] ?? member) < member) at += 1;
    return (other[at] === member) === keepsShared;
  });
}

/** Costs by the smallest set, so a common word beside a rare one is cheap. */
export function intersection(sets: readonly SortedSet[]): SortedSet {
  const [smallest = [], ...others] = sets.toSorted((a, b) => a.length - b.length);
  return others.reduce((common, other) => sift(common, other, true), smallest);
}

export function union(sets: readonly SortedSet[]): SortedSet {
  if (sets.length <= 1) return sets[0] ?? [];
  const marks = new Uint8Array(sets.reduce((highest, set) => Math.max(highest, set.at(-1) ?? 0), 0) + 1);
  for (const set of sets) for (const member of set) marks[member] = 1;
  const members: number[] = [];
  for (let member = 0; member < marks.length; member += 1) if (marks[member] === 1) members.push(member);
  return members;
}

export function difference(set: SortedSet, removed: SortedSet): SortedSet {
  return sift(set, removed, false);
}
