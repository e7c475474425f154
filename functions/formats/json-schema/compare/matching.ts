/**
 * Gives each of one list's items a partner of its own in another list. Testing a pair is costly, so pairs are tested
 * only as needed: two long lists that mostly agree take about one test for each item.
 */
export class Matching<Item> {
  readonly #fits: (seeker: Item, candidate: Item) => boolean;
  readonly #free: Set<Item>;
  readonly #seekerOf = new Map<Item, Item>();
  readonly #partnerOf = new Map<Item, Item>();

  constructor(candidates: Iterable<Item>, fits: (seeker: Item, candidate: Item) => boolean) {
    this.#fits = fits;
    this.#free = new Set(candidates);
  }

  /** The candidates that have no partner. */
  get free(): ReadonlySet<Item> {
    return this.#free;
  }

  /** Pairs a seeker with a likely candidate, if that one is free and fits. */
  propose(seeker: Item, candidate: Item | undefined): boolean {
    if (candidate === undefined || !this.#free.has(candidate) || !this.#fits(seeker, candidate)) return false;
    this.#free.delete(candidate);
    this.#pair(seeker, candidate);
    return true;
  }

  /** Finds a partner, moving earlier seekers to other partners if it must. False if no arrangement serves them all. */
  place(seeker: Item): boolean {
    /** For each taken candidate that was reached, the seeker that would take it over. */
    const wantedBy = new Map<Item, Item>();
    const queue = [seeker];
    let unreached: Map<Item, Item> | undefined;
    for (const current of queue) {
      const released = this.#partnerOf.get(current);
      for (const candidate of this.#free) {
        if (!this.propose(current, candidate)) continue;
        this.#handDown(released, wantedBy);
        return true;
      }
      unreached ??= new Map(this.#seekerOf);
      for (const [candidate, holder] of unreached) {
        if (!this.#fits(current, candidate)) continue;
        unreached.delete(candidate);
        wantedBy.set(candidate, current);
        queue.push(holder);
      }
    }
    return false;
  }

  #handDown(released: Item | undefined, wantedBy: ReadonlyMap<Item, Item>): void {
    for (let candidate = released; candidate !== undefined;) {
      const taker = wantedBy.get(candidate);
      if (taker === undefined) return;
      const next = this.#partnerOf.get(taker);
      this.#pair(taker, candidate);
      candidate = next;
    }
  }

  #pair(seeker: Item, candidate: Item): void {
    this.#seekerOf.set(candidate, seeker);
    this.#partnerOf.set(seeker, candidate);
  }
}
