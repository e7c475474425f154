import { partitionPoint } from '../../platform/collections.ts';
import type { Group, Keywords, Near, Phrase } from './keywords.ts';
import { difference, intersection, type SortedSet, union } from './sorted-sets.ts';
import { wordsOf } from './words.ts';

interface Entry {
  readonly word: string;
  readonly documents: number[];
}

/** Entries are compared by identity, which is several times quicker than comparing their words. */
type Field = readonly Entry[];

/** The entry of every word that no document has. */
const NOWHERE: Entry = { word: '', documents: [] };

/** Finds documents, numbered from 0 as they were added, at a cost that follows the hits and not the total. */
export class WordIndex {
  readonly #documents: (readonly Field[])[] = [];
  readonly #entries = new Map<string, Entry>();
  #alphabetical: Entry[] = [];

  add(texts: readonly string[]): void {
    const document = this.#documents.length;
    this.#documents.push(texts.map((text) => wordsOf(text).map((word) => this.#enter(word, document))));
  }

  find(keywords: Keywords): SortedSet {
    switch (keywords.kind) {
      case 'everything':
        return [...this.#documents.keys()];
      case 'group':
        return this.#findGroup(keywords);
      case 'near':
        return this.#findNear(keywords);
      case 'phrase':
        return this.#findPhrase(keywords);
    }
  }

  #enter(word: string, document: number): Entry {
    const entry = this.#entries.get(word) ?? { word, documents: [] };
    if (entry.documents.length === 0) this.#entries.set(word, entry);
    if (entry.documents.at(-1) !== document) entry.documents.push(document);
    return entry;
  }

  #findGroup({ required, optional, forbidden }: Group): SortedSet {
    const findEach = (terms: readonly Keywords[]): SortedSet[] => terms.map((term) => this.find(term));
    const wanted = required.length > 0 ? intersection(findEach(required)) : union(findEach(optional));
    return forbidden.reduce((left, term) => difference(left, this.find(term)), wanted);
  }

  #findNear({ words, distance }: Near): SortedSet {
    const wanted = new Set(words.map((word) => this.#entryOf(word)));
    const sets = [...wanted].map(({ documents }) => documents);
    return this.#confirm(sets, (field) => holdsNear(field, wanted, distance));
  }

  #findPhrase({ words, prefix }: Phrase): SortedSet {
    const leading = words.slice(0, -1).map((word) => this.#entryOf(word));
    const lastWord = words.at(-1) ?? '';
    const last = this.#entryOf(lastWord);
    const withLast = prefix ? this.#withPrefix(lastWord) : last.documents;
    if (leading.length === 0) return withLast;
    const isLast = (entry: Entry): boolean => (prefix ? entry.word.startsWith(lastWord) : entry === last);
    const sets = [...leading.map(({ documents }) => documents), withLast];
    return this.#confirm(sets, (field) => holdsPhrase(field, leading, isLast));
  }

  #entryOf(word: string): Entry {
    return this.#entries.get(word) ?? NOWHERE;
  }

  #withPrefix(prefix: string): SortedSet {
    if (this.#alphabetical.length < this.#entries.size) {
      this.#alphabetical = [...this.#entries.values()].sort((a, b) => (a.word < b.word ? -1 : 1));
    }
    const start = partitionPoint(this.#alphabetical, ({ word }) => word < prefix);
    const end = partitionPoint(this.#alphabetical, ({ word }) => word < prefix || word.startsWith(prefix));
    return union(this.#alphabetical.slice(start, end).map(({ documents }) => documents));
  }

  #confirm(sets: readonly SortedSet[], holds: (field: Field) => boolean): SortedSet {
    return intersection(sets).filter((document) => this.#documents[document]?.some(holds));
  }
}

/** `isLast` stands for the phrase's last word, which may be any of several. */
function holdsPhrase(field: Field, leading: Field, isLast: (entry: Entry) => boolean): boolean {
  const [first = NOWHERE] = leading;
  for (let start = field.indexOf(first); start >= 0; start = field.indexOf(first, start + 1)) {
    if (isLast(field[start + leading.length] ?? NOWHERE) && leading.every((entry, i) => field[start + i] === entry))
      return true;
  }
  return false;
}

function holdsNear(field: Field, wanted: ReadonlySet<Entry>, distance: number): boolean {
  // In the order in which they were last seen, so the first is the farthest back.
  const lastSeen = new Map<Entry, number>();
  return field.some((entry, at) => {
    if (!wanted.has(entry)) return false;
    lastSeen.delete(entry);
    const [farthest = at] = lastSeen.set(entry, at).values();
    return lastSeen.size === wanted.size && at - farthest <= distance;
  });
}
