import type { Group, Keywords, Near, Phrase } from './keywords.ts';
import { difference, firstIndex, intersection, type SortedSet, union } from './sorted-sets.ts';
import { wordsOf } from './words.ts';

interface Entry {
  readonly word: string;
  readonly documents: number[];
}

type Field = readonly string[];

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
        return this.#confirm(this.#withWords(keywords.words), (field) => holdsNear(field, keywords));
      case 'phrase': {
        const sets = this.#withWords(keywords.words, keywords.prefix);
        return sets.length === 1 ? intersection(sets) : this.#confirm(sets, (field) => holdsPhrase(field, keywords));
      }
    }
  }

  /** Gives the index's own copy of the word, so that each is in memory once. */
  #enter(word: string, document: number): string {
    const entry = this.#entries.get(word) ?? { word, documents: [] };
    if (entry.documents.length === 0) this.#entries.set(word, entry);
    if (entry.documents.at(-1) !== document) entry.documents.push(document);
    return entry.word;
  }

  #findGroup({ required, optional, forbidden }: Group): SortedSet {
    const findEach = (terms: readonly Keywords[]): SortedSet[] => terms.map((term) => this.find(term));
    const wanted = required.length > 0 ? intersection(findEach(required)) : union(findEach(optional));
    return forbidden.reduce((left, term) => difference(left, this.find(term)), wanted);
  }

  #withWords(words: readonly string[], lastIsPrefix = false): SortedSet[] {
    return words.map((word, i) =>
      lastIsPrefix && i === words.length - 1 ? this.#withPrefix(word) : (this.#entries.get(word)?.documents ?? []),
    );
  }

  #withPrefix(prefix: string): SortedSet {
    if (this.#alphabetical.length < this.#entries.size) {
      this.#alphabetical = [...this.#entries.values()].sort((a, b) => (a.word < b.word ? -1 : 1));
    }
    const start = firstIndex(this.#alphabetical, ({ word }) => word >= prefix);
    const end = firstIndex(this.#alphabetical, ({ word }) => word > prefix && !word.startsWith(prefix));
    return union(this.#alphabetical.slice(start, end).map(({ documents }) => documents));
  }

  #confirm(sets: readonly SortedSet[], holds: (field: Field) => boolean): SortedSet {
    return intersection(sets).filter((document) => this.#documents[document]?.some(holds));
  }
}

function holdsPhrase(field: Field, { words, prefix }: Phrase): boolean {
  const isAt = (start: number, word: string, i: number): boolean | undefined =>
    prefix && i === words.length - 1 ? field[start + i]?.startsWith(word) : field[start + i] === word;
  return field.some((_, start) => words.every((word, i) => isAt(start, word, i)));
}

function holdsNear(field: Field, { words, distance }: Near): boolean {
  const wanted = new Set(words);
  // In the order in which they were last seen, so the first is the farthest back.
  const lastSeen = new Map<string, number>();
  return field.some((word, at) => {
    if (!wanted.has(word)) return false;
    lastSeen.delete(word);
    const [farthest = at] = lastSeen.set(word, at).values();
    return lastSeen.size === wanted.size && at - farthest <= distance;
  });
}
