/**
 * Reads the syntax of `java.util.regex`, which decides whether Confluent accepts a pattern. One pass both checks a
 * pattern and respells it for RE2. Nothing here runs it.
 */

import { type Atom, literal, readCharacterClass, readEscape } from './atoms.ts';
import { RegexCursor, RegexFault } from './cursor.ts';

export interface RegexToken {
  readonly kind: 'atom' | 'repeat' | 'flags' | 'or' | 'open' | 'lookahead' | 'negative-lookahead' | 'close';
  /** Absent where RE2 has no equivalent. */
  readonly re2: string | undefined;
}

const MAX_REPETITION = 2 ** 31 - 1;

/** What is wrong with a pattern, if anything. */
export function findRegexFault(pattern: string): string | undefined {
  try {
    readRegex(pattern);
    return undefined;
  } catch (error) {
    if (error instanceof RegexFault) return error.message;
    throw error;
  }
}

/** @throws RegexFault */
export function readRegex(pattern: string): RegexToken[] {
  return new RegexReader(pattern).readAll();
}

class RegexReader {
  readonly #cursor: RegexCursor;
  readonly #tokens: RegexToken[] = [];
  /** For each open group, whether whitespace was ignored outside it. */
  readonly #openGroups: boolean[] = [];

  constructor(pattern: string) {
    this.#cursor = new RegexCursor(pattern);
  }

  readAll(): RegexToken[] {
    for (let next = this.#cursor.next(); next !== ''; next = this.#cursor.next()) this.#tokens.push(this.#read(next));
    if (this.#openGroups.length > 0) throw new RegexFault('a ( is never closed');
    return this.#tokens;
  }

  #read(character: string): RegexToken {
    switch (character) {
      case '(':
        return this.#openGroup();
      case ')':
        return this.#closeGroup();
      case '|':
        return { kind: 'or', re2: '|' };
      case '*':
      case '+':
      case '?':
        if (!this.#canRepeat()) throw new RegexFault(`a ${character} has nothing to repeat`);
        return this.#repeat(character);
      case '{':
        return this.#repeat(this.#readCount());
      default:
        return { kind: 'atom', re2: this.#readAtom(character).re2 };
    }
  }

  #readAtom(character: string): Atom {
    if (character === '[') return readCharacterClass(this.#cursor);
    if (character === '\\') return readEscape(this.#cursor, 'pattern');
    return '^$.'.includes(character) ? { re2: character } : literal(character);
  }

  #canRepeat(): boolean {
    const previous = this.#tokens.at(-1)?.kind;
    return previous === 'atom' || previous === 'close';
  }

  #repeat(quantifier: string): RegexToken {
    // Whether a repeat is lazy does not decide if there is a match. A possessive one is taken as greedy.
    if (!this.#cursor.take('?')) this.#cursor.take('+');
    return { kind: 'repeat', re2: this.#canRepeat() ? quantifier : '' };
  }

  #readCount(): string {
    const least = this.#cursor.takeWhile(/\d/);
    const most = this.#cursor.take(',') ? this.#cursor.takeWhile(/\d/) : least;
    if (least === '' || !this.#cursor.take('}')) {
      throw new RegexFault('a { must start a count such as {2,5}, or be escaped');
    }
    if (Number(least) > Number(most || least) || Number(most || least) > MAX_REPETITION) {
      throw new RegexFault('a count is out of range');
    }
    return `{${Number(least)},${most && Number(most)}}`;
  }

  #openGroup(): RegexToken {
    const cursor = this.#cursor;
    this.#openGroups.push(cursor.ignoresWhitespace);
    if (!cursor.take('?') || cursor.take(':') || cursor.take('>')) return { kind: 'open', re2: '(?:' };
    if (cursor.take('=')) return { kind: 'lookahead', re2: undefined };
    if (cursor.take('!')) return { kind: 'negative-lookahead', re2: undefined };
    if (!cursor.take('<')) return this.#readFlags();
    if (cursor.take('=')) return { kind: 'open', re2: '(?<=' };
    if (cursor.take('!')) return { kind: 'open', re2: '(?<!' };

    const name = cursor.readGroupName();
    if (cursor.groupNames.has(name)) throw new RegexFault('two groups have the same name');
    cursor.groupNames.add(name);
    return { kind: 'open', re2: '(?:' };
  }

  #readFlags(): RegexToken {
    const cursor = this.#cursor;
    const on = cursor.takeWhile(/[idmsuxcU]/);
    const off = cursor.take('-') ? cursor.takeWhile(/[idmsuxcU]/) : '';
    cursor.ignoresWhitespace = (cursor.ignoresWhitespace || on.includes('x')) && !off.includes('x');

    const [set, cleared] = [on, off].map((flags) => flags.replace(/[^ims]/g, ''));
    const flags = cleared ? `${set}-${cleared}` : set;
    if (cursor.take(':')) return { kind: 'open', re2: `(?${flags}:` };
    if (!cursor.take(')')) throw new RegexFault('a (? starts an unknown kind of group');
    this.#openGroups.pop();
    return { kind: 'flags', re2: flags ? `(?${flags})` : '' };
  }

  #closeGroup(): RegexToken {
    const ignoredWhitespace = this.#openGroups.pop();
    if (ignoredWhitespace === undefined) throw new RegexFault('a ) closes no group');
    this.#cursor.ignoresWhitespace = ignoredWhitespace;
    return { kind: 'close', re2: ')' };
  }
}
