import { wordsOf } from './words.ts';

const MAX_FILTER_LENGTH = 1000;
const MAX_FILTER_WORDS = 200;
const MAX_FILTER_DEPTH = 10;

/** Words that follow each other in one field. A single word is the shortest phrase. */
export interface Phrase {
  readonly kind: 'phrase';
  readonly words: readonly string[];
  /** Whether the last word stands for every word that starts with it. */
  readonly prefix: boolean;
}

/** Words in one field, in any order, the first and the last at most `distance` apart. */
export interface Near {
  readonly kind: 'near';
  readonly words: readonly string[];
  readonly distance: number;
}

/** Holds when all required terms do or, if there are none, any optional one; and no forbidden one. */
export interface Group {
  readonly kind: 'group';
  readonly required: readonly Keywords[];
  readonly optional: readonly Keywords[];
  readonly forbidden: readonly Keywords[];
}

export type Keywords = Phrase | Near | Group | { readonly kind: 'everything' };

/** Its message continues a sentence that starts with the name of the field. */
export class KeywordError extends Error {
  override readonly name = 'KeywordError';
}

const SPACE = /\s*/y;
/** `>`, `<` and `~` change a rank in MySQL. Nothing is ranked here, so they leave a term optional. */
const OPERATOR = /[-+<>~]/y;
const QUOTED = /["“”]([^"“”]*)["“”]/y;
const DISTANCE = /\s*@(\d+)/y;
const BARE = /[^\s()"“”]+/y;

/** Reads a filter in the boolean syntax of MySQL's full-text search. */
export function parseKeywords(filter: string): Keywords {
  if (filter.length > MAX_FILTER_LENGTH) throw new KeywordError(`must have at most ${MAX_FILTER_LENGTH} characters`);
  return filter.trim() === '' ? { kind: 'everything' } : new Parser(filter).parse();
}

class Parser {
  readonly #text: string;
  #at = 0;
  #wordCount = 0;

  constructor(text: string) {
    this.#text = text;
  }

  parse(): Group {
    const group = this.#group(0);
    if (this.#at < this.#text.length) throw this.#error('a ) with no (', this.#at);
    if (isEmpty(group)) throw new KeywordError('has no word to search for');
    return group;
  }

  #group(depth: number): Group {
    const terms = { required: [] as Keywords[], optional: [] as Keywords[], forbidden: [] as Keywords[] };
    for (this.#take(SPACE); this.#at < this.#text.length && this.#text[this.#at] !== ')'; this.#take(SPACE)) {
      const start = this.#at;
      const operator = this.#take(OPERATOR)?.[0];
      if (operator && this.#take(OPERATOR)) throw this.#error('two operators on one term', start);
      const term = this.#term(depth);
      if (term) terms[operator === '+' ? 'required' : operator === '-' ? 'forbidden' : 'optional'].push(term);
      else if (operator) throw this.#error(`a ${operator} with no word after it`, start);
    }
    return { kind: 'group', ...terms };
  }

  /** Gives nothing for mere punctuation. */
  #term(depth: number): Keywords | undefined {
    const next = this.#text[this.#at] ?? '';
    if (next === '(') return this.#parenthesised(depth + 1);
    return /["“”]/.test(next) ? this.#quoted() : this.#bare();
  }

  #parenthesised(depth: number): Group {
    const start = this.#at;
    if (depth > MAX_FILTER_DEPTH) throw this.#error(`parentheses more than ${MAX_FILTER_DEPTH} deep`, start);
    this.#at += 1;
    const group = this.#group(depth);
    if (this.#text[this.#at] !== ')') throw this.#error('a ( that is never closed', start);
    if (isEmpty(group)) throw this.#error('parentheses with no word in them', start);
    this.#at += 1;
    return group;
  }

  #quoted(): Phrase | Near {
    const start = this.#at;
    const inside = this.#take(QUOTED)?.[1];
    if (inside === undefined) throw this.#error('a quote that is never closed', start);
    const words = this.#words(inside);
    if (words.length === 0) throw this.#error('quotes with no word in them', start);
    const distance = this.#take(DISTANCE)?.[1];
    return distance ? { kind: 'near', words, distance: Number(distance) } : { kind: 'phrase', words, prefix: false };
  }

  /** Punctuation inside a term, as in `orders-value`, makes it a phrase. */
  #bare(): Phrase | undefined {
    const start = this.#at;
    const text = this.#take(BARE)?.[0] ?? '';
    const words = this.#words(text);
    const star = text.indexOf('*');
    if (star >= 0 && (star < text.length - 1 || words.length === 0)) {
      throw this.#error('a * that does not end a word', start + star);
    }
    return words.length === 0 ? undefined : { kind: 'phrase', words, prefix: star >= 0 };
  }

  #words(text: string): string[] {
    const words = wordsOf(text);
    this.#wordCount += words.length;
    if (this.#wordCount > MAX_FILTER_WORDS) throw new KeywordError(`must have at most ${MAX_FILTER_WORDS} words`);
    return words;
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#text);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }

  #error(what: string, index: number): KeywordError {
    return new KeywordError(`has ${what}, at character ${index + 1}`);
  }
}

function isEmpty({ required, optional, forbidden }: Group): boolean {
  return required.length + optional.length + forbidden.length === 0;
}
