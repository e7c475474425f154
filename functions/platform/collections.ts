export function groupBy<Item, Key>(items: Iterable<Item>, keyFor: (item: Item) => Key): Map<Key, [Item, ...Item[]]> {
  const groups = new Map<Key, [Item, ...Item[]]>();
  for (const item of items) addTo(groups, keyFor(item), item);
  return groups;
}

export function addTo<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

/** How many items pass the test, given that all which pass come before all which fail. */
export function partitionPoint<Item>(items: ArrayLike<Item>, passes: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle] as Item)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Each item but the first, with the one before it. */
export function withPrevious<Item>(items: readonly Item[]): [previous: Item, item: Item][] {
  return items.slice(1).map((item, i) => [items[i] as Item, item]);
}

/** Cuts a list into runs of at most `capacity` in weight. An item heavier than that gets a run of its own. */
export function inRuns<Item>(items: readonly Item[], capacity: number, weigh: (item: Item) => number): Item[][] {
  const runs: Item[][] = [];
  let load = Infinity;
  for (const item of items) {
    const weight = weigh(item);
    if (load + weight > capacity) {
      runs.push([]);
      load = 0;
    }
    runs.at(-1)?.push(item);
    load += weight;
  }
  return runs;
}

export function shortest<List extends readonly unknown[]>(lists: readonly List[]): List | undefined {
  return lists.toSorted((a, b) => a.length - b.length)[0];
}
