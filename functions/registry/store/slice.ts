import { applyMutation, type Mutation, type MutationSet, type Row } from './mutations.ts';

/** Some rows of one partition. Sort keys are ASCII, so JavaScript and DynamoDB order them alike. */
export interface Selection {
  readonly pk: string;
  /** A whole sort key for `one`, else the start of those wanted. */
  readonly sk: string;
  readonly take: 'one' | 'first' | 'all';
}

/** What is known of a selection: exactly the rows that it has, up to a key or to its end. */
export class Slice {
  readonly selection: Selection;
  /** Rows after this key were not read. */
  readonly #readUpTo: string | undefined;
  readonly #rows: Map<string, Row>;
  #sorted: Row[] | undefined;

  constructor(selection: Selection, rows: readonly Row[], readUpTo?: string) {
    this.selection = selection;
    this.#rows = new Map(rows.map((row) => [row.sk, row]));
    this.#readUpTo = readUpTo;
  }

  get size(): number {
    return this.#rows.size;
  }

  /** The rows of a selection that lies within this one, or nothing if they are not all known. */
  answer({ sk, take }: Selection): readonly Row[] | undefined {
    if (take === 'one') {
      const row = this.#rows.get(sk);
      return this.#covers(sk) ? (row ? [row] : []) : undefined;
    }
    this.#sorted ??= [...this.#rows.values()].sort((a, b) => (a.sk < b.sk ? -1 : 1));
    const rows = sk === this.selection.sk ? this.#sorted : this.#sorted.filter((row) => row.sk.startsWith(sk));
    return this.#readUpTo === undefined || (take === 'first' && rows.length > 0) ? rows : undefined;
  }

  apply(mutation: Mutation, sequence: number): void {
    if (!this.#covers(mutation.sk)) return;
    const row = applyMutation(mutation, sequence, this.#rows.get(mutation.sk));
    if (row) this.#rows.set(mutation.sk, row);
    else this.#rows.delete(mutation.sk);
    this.#sorted = undefined;
  }

  replay(mutations: MutationSet): void {
    const { selection } = this;
    const relevant = selection.take === 'one' ? [mutations.at(selection)] : mutations.inPartition(selection.pk);
    for (const mutation of relevant) if (mutation) this.apply(mutation, mutations.sequence);
  }

  #covers(sk: string): boolean {
    if (this.selection.take === 'one') return sk === this.selection.sk;
    return sk.startsWith(this.selection.sk) && sk <= (this.#readUpTo ?? sk);
  }
}
