/** Users' patterns, which run on RE2 so that the time of a search is linear in the text. */

import { RE2JS, RE2JSException, type Matcher } from 're2js';
import { Fault, quote } from '../errors.ts';
import { checkPatternLength } from '../format/pattern-cache.ts';
import type { Budget } from '../runtime/budget.ts';

export interface Match {
  readonly start: number;
  readonly end: number;
  /** From group 0. A group that took no part is empty. */
  readonly groups: readonly string[];
}

const STEPS_PER_PATTERN_CHARACTER = 10;
const STEPS_PER_UNICODE_CLASS = 2000;
/** Ignoring case visits each character of a range, and one beyond ASCII may hold over 100,000. */
const STEPS_PER_WIDE_RANGE = 50_000;
const MATCH_OPERATIONS_PER_STEP = 8;
const MAX_REMEMBERED_PATTERNS = 50;
const MAX_REMEMBERED_PROGRAM_SIZE = 500;

const POSIX_CLASS = /^(?:Lower|Upper|ASCII|Alpha|Digit|Alnum|Punct|Graph|Print|Blank|Cntrl|XDigit|Space)$/;
const compiled = new Map<string, RE2JS>();

export class Regex {
  readonly #program: RE2JS;
  readonly #budget: Budget;

  /** Of FreeMarker's flags, `i`, `m`, `s` and `c` matter here. */
  constructor(pattern: string, flags: string, budget: Budget) {
    checkPatternLength(pattern);
    const modes = ['i', 'm', 's'].filter((flag) => flags.includes(flag)).join('');
    const source = (modes && `(?${modes})`) + fromJava(pattern, flags.includes('c'));
    budget.spend(costOfCompiling(source));
    this.#program = compiled.get(source) ?? compile(source, pattern);
    budget.spend(this.#program.programSize());
    this.#budget = budget;
  }

  matchWhole(text: string): Match | undefined {
    this.#payFor(text.length);
    const matcher = this.#program.matcher(text);
    return matcher.matches() ? readMatch(matcher) : undefined;
  }

  *matches(text: string): Generator<Match> {
    const matcher = this.#program.matcher(text);
    // Each search may read all the remaining text, however near the match is.
    for (this.#payFor(text.length); matcher.find(); this.#payFor(text.length - matcher.end())) yield readMatch(matcher);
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

function costOfCompiling(source: string): number {
  const count = (pattern: RegExp): number => source.match(pattern)?.length ?? 0;
  const wideRanges = /\(\?[a-zA-Z]*i/.test(source) ? count(/-(?:\\x\{(?!0{0,3}[\da-f]{1,3}\})|[\u1000-\uffff])/gi) : 0;
  const repeats = Array.from(source.matchAll(/\{(?:\d*,)?(\d+),?\}/g), ([, times]) => Number(times));
  const expansion = Math.min(
    1000,
    repeats.reduce((product, times) => product * Math.max(1, times), 1),
  );
  return (
    source.length * (STEPS_PER_PATTERN_CHARACTER + expansion) +
    count(/\\p/gi) * STEPS_PER_UNICODE_CLASS +
    wideRanges * STEPS_PER_WIDE_RANGE
  );
}

function compile(source: string, written: string): RE2JS {
  try {
    const program = RE2JS.compile(source, /\(\?<[=!]/.test(source) ? RE2JS.LOOKBEHINDS : 0);
    if (compiled.size >= MAX_REMEMBERED_PATTERNS) compiled.clear();
    if (program.programSize() <= MAX_REMEMBERED_PROGRAM_SIZE) compiled.set(source, program);
    return program;
  } catch (error) {
    if (!(error instanceof RE2JSException)) throw error;
    throw new Fault(`${quote(written)} is not a regular expression, or needs lookahead or a backreference`);
  }
}
