/** Distinct whole numbers in rising order. */
export type SortedSet = readonly number[];

/** The first index from which `isReached` holds, given that it then holds to the end. */
export function firstIndex<Item>(items: readonly Item[], isReached: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isReached(items[middle] as Item)) high = middle;
    else low = middle + 1;
  }
  return low;
}

function has(set: SortedSet, member: number): boolean {
  return set[firstIndex(set, (each) => each >= member)] === member;
}

/** Costs by the smallest set, so a common word beside a rare one is cheap. */
export function intersection(sets: readonly SortedSet[]): SortedSet {
  const [smallest = [], ...others] = sets.toSorted((a, b) => a.length - b.length);
  return others.reduce((common, other) => common.filter((member) => has(other, member)), smallest);
}

export function union(sets: readonly SortedSet[]): SortedSet {
  if (sets.length <= 1) return sets[0] ?? [];
  const members = new Set<number>();
  for (const set of sets) for (const member of set) members.add(member);
  return [...Uint32Array.from(members).sort()];
}

export function difference(set: SortedSet, removed: SortedSet): SortedSet {
  return set.filter((member) => !has(removed, member));
}
