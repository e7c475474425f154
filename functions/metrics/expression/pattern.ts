import { RE2JS, RE2JSException } from 're2js';
import { quote } from '../../platform/http/index.ts';
import type { Budget } from '../budget.ts';
import { MAX_NAME_BYTES, MAX_PATTERN_LENGTH, MAX_REGEX_INSTRUCTIONS } from '../limits.ts';
import { refuse, refuseAsNot, type Token } from './scanner.ts';

const NOT_IN_A_NAME = /[^\p{L}\p{N}._/-]/u;
const NOT_IN_A_PATTERN = /[^\p{L}\p{N}._/*?[\]|-]/u;
const WILDCARD = /[*?[]/;
/** Brackets with what they hold, or one character. */
const PIECES = /\[([^[\]]*)\]|./gu;

/** Matches whole texts, in time linear in their length. */
export interface Pattern {
  /** All that it matches, when it has no wildcard. */
  readonly literals?: ReadonlySet<string>;
  /** What every match begins with. */
  readonly prefix?: string;
  matches(text: string, budget: Budget): boolean;
}

export function oneOf(...texts: string[]): Pattern {
  const literals = new Set(texts);
  return { literals, matches: (text) => literals.has(text) };
}

export const ANYTHING: Pattern = { matches: () => true };

/** A name without wildcards. `what` is such as "a scope". */
export function readName(token: Token, what: string): string {
  requireCharacters(token, what, NOT_IN_A_NAME);
  if (Buffer.byteLength(token.text) > MAX_NAME_BYTES)
    throw refuse(token, `${what} has at most ${MAX_NAME_BYTES} bytes`);
  return token.text;
}

/** A name with any of `*`, `?`, `[abc]`, `[a-c]`, `[x|y]` and `x|y`. */
export function readPattern(token: Token, what: string): Pattern {
  const { text } = token;
  requireCharacters(token, what, NOT_IN_A_PATTERN);
  if (text === '*') return ANYTHING;
  const gap = text.search(/(?<=^|\|)(?=\||$)/);
  if (gap >= 0) throw refuse(token, "expected a name on each side of '|'", gap);

  if (/[*?[\]]/.test(text)) {
    requireLength(token);
    const prefix = text.includes('|') ? '' : text.slice(0, text.search(WILDCARD));
    return { ...compile(token, toRegex(token)), prefix };
  }
  return oneOf(...text.split('|').map((name) => readName({ ...token, text: name }, what)));
}

export function readRegex(token: Token): Pattern {
  requireLength(token);
  return compile(token, token.text);
}

function requireCharacters(token: Token, what: string, stranger: RegExp): void {
  if (token.text === '') throw refuseAsNot(token, what);
  const found = stranger.exec(token.text);
  if (found) throw refuse(token, `${what} cannot hold ${quote(found[0])}`, found.index);
}

function requireLength(token: Token): void {
  if (token.text.length > MAX_PATTERN_LENGTH) {
    throw refuse(token, `a pattern has at most ${MAX_PATTERN_LENGTH} characters`);
  }
}

function toRegex(token: Token): string {
  return token.text.replace(PIECES, (piece: string, inside: string | undefined, index: number) => {
    if (piece === '[' || piece === ']') throw refuse(token, `this '${piece}' has no partner`, index);
    if (inside === undefined) return translate(piece);
    if (inside === '') throw refuse(token, 'the brackets are empty', index);
    return inside.includes('|') ? `(?:${translate(inside)})` : `[${inside}]`;
  });
}

const translate = (glob: string): string => glob.replaceAll('.', '\\.').replaceAll('?', '.').replaceAll('*', '.*');

function compile(token: Token, source: string): Pattern {
  let regex: RE2JS;
  try {
    regex = RE2JS.compile(source, RE2JS.DOTALL);
  } catch (error) {
    if (error instanceof RE2JSException)
      throw refuse(token, `the pattern is not valid (${error.message.slice(0, 200)})`);
    throw error;
  }
  const size = regex.programSize();
  if (size > MAX_REGEX_INSTRUCTIONS) throw refuse(token, 'the pattern repeats too much');
  return {
    matches(text, budget) {
      budget.spend('matching', size * (text.length + 1));
      return regex.testExact(text);
    },
  };
}
