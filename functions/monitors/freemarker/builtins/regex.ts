/** Users' patterns, which run on RE2 so that the time of a search is linear in the text. */

import { RE2JS, RE2JSException, type Matcher } from 're2js';
import { costOfCompiling } from '../../../platform/regex-cost.ts';
import { Fault, quote } from '../errors.ts';
import { checkPatternLength } from '../format/pattern-cache.ts';
import type { Budget } from '../runtime/budget.ts';

export interface Match {
  readonly start: number;
  readonly end: number;
  /** From group 0. A group that took no part is empty. */
  readonly groups: readonly string[];
}

const MATCH_OPERATIONS_PER_STEP = 8;

const POSIX_CLASS = /^(?:Lower|Upper|ASCII|Alpha|Digit|Alnum|Punct|Graph|Print|Blank|Cntrl|XDigit|Space)$/;

/** Not kept between renderings: a program holds on to the states that it has visited, which can be megabytes. */
export class Regex {
  readonly #program: RE2JS;
  readonly #budget: Budget;

  /** Of FreeMarker's flags, `i`, `m`, `s` and `c` matter here. */
  constructor(pattern: string, flags: string, budget: Budget) {
    checkPatternLength(pattern);
    const modes = ['i', 'm', 's'].filter((flag) => flags.includes(flag)).join('');
    const source = (modes && `(?${modes})`) + fromJava(pattern, flags.includes('c'));
    budget.spend(costOfCompiling(source));
    this.#program = compile(source, pattern);
    budget.spend(this.#program.programSize());
    this.#budget = budget;
  }

  matchWhole(text: string): Match | undefined {
    this.#payFor(text.length);
    const matcher = this.#program.matcher(text);
    return matcher.matches() ? readMatch(matcher) : undefined;
  }

  /** With `overlaps`, a match may start inside the one before it. */
  *matches(text: string, overlaps = false): Generator<Match, void> {
    const matcher = this.#program.matcher(text);
    for (let from = 0; from <= text.length;) {
      // Each search may read all the remaining text, however near the match is.
      this.#payFor(text.length - from);
      if (!matcher.find(from)) return;
      const match = readMatch(matcher);
      yield match;
      const characterLength = (text.codePointAt(match.start) ?? 0) > 0xffff ? 2 : 1;
      from = overlaps || match.end === match.start ? match.start + characterLength : match.end;
    }
  }

  #payFor(length: number): void {
    this.#budget.spend((this.#program.programSize() * (length + 1)) / MATCH_OPERATIONS_PER_STEP);
  }
}

function readMatch(matcher: Matcher): Match {
  const groups = Array.from({ length: matcher.groupCount() + 1 }, (_, index) => matcher.group(index) ?? '');
  return { start: matcher.start(), end: matcher.end(), groups };
}

/** Rewrites what Java spells differently, and drops white-space and comments if asked. */
function fromJava(pattern: string, allowsComments: boolean): string {
  let inClass = false;
  const tokens = /\\u([\da-fA-F]{4})|\\p\{(\w+)\}|\\Q.*?(?:\\E|$)|\\.|[[\]]/gs;
  const bare = allowsComments ? pattern.replace(/(\\.)|\s|#[^\n]*/gs, '$1') : pattern;
  return bare.replace(tokens, (token, hex?: string, name?: string) => {
    if (token === '[' || token === ']') inClass = token === '[';
    if (hex !== undefined) return `\\x{${hex}}`;
    if (name === undefined || !POSIX_CLASS.test(name)) return token;
    return inClass ? `[:${name.toLowerCase()}:]` : `[[:${name.toLowerCase()}:]]`;
  });
}

function compile(source: string, written: string): RE2JS {
  try {
    return RE2JS.compile(source, /\(\?<[=!]/.test(source) ? RE2JS.LOOKBEHINDS : 0);
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    throw new Fault(`${quote(written)} is not a regular expression, or needs lookahead or a backreference`);
  }
}
