/** Matches property names against `patternProperties` with RE2, whose time is linear in the name. */

import { RE2JS, RE2JSException } from 're2js';
import type { Budget } from '../../budget.ts';
import { InvalidSchemaError } from '../../format.ts';
import { quote } from '../phrases.ts';
import { readRegex, type RegexToken } from './java-syntax.ts';

/** The longest `patternProperties` key that is matched against names. */
const MAX_MATCHED_PATTERN_LENGTH = 1000;

const MAX_RE2_REPETITION = 1000;
const STEPS_PER_TOKEN = 50;
const STEPS_PER_INSTRUCTION = 10;
const STEPS_PER_UNICODE_CLASS = 5000;
const MATCH_OPERATIONS_PER_STEP = 16;

/** A name matches a pattern when it meets all of the pattern's conditions. */
interface Condition {
  readonly regex: RE2JS;
  readonly mustMatch: boolean;
}

export class PatternMatcher {
  readonly #budget: Budget;
  readonly #compiled = new Map<string, Condition[]>();

  constructor(budget: Budget) {
    this.#budget = budget;
  }

  /** Whether the pattern is found anywhere in the name. */
  matches(pattern: string, name: string): boolean {
    const conditions = this.#compiled.get(pattern) ?? this.#compile(pattern);
    this.#compiled.set(pattern, conditions);
    return conditions.every(({ regex, mustMatch }) => {
      this.#budget.spend(1 + (regex.programSize() * name.length) / MATCH_OPERATIONS_PER_STEP);
      return regex.test(name) === mustMatch;
    });
  }

  #compile(pattern: string): Condition[] {
    if (pattern.length > MAX_MATCHED_PATTERN_LENGTH) {
      throw unmatchable(pattern, `it exceeds the limit of ${MAX_MATCHED_PATTERN_LENGTH} characters`);
    }
    return splitLeadingLookaheads(readRegex(pattern)).map(({ tokens, mustMatch }) => {
      const atoms = unrolledAtoms(tokens);
      this.#budget.spend(costOfCompiling(tokens) + atoms * STEPS_PER_INSTRUCTION);
      const regex = compileTokens(tokens);
      if (regex === undefined) {
        throw unmatchable(pattern, 'it needs a feature that RE2 lacks, such as a backreference or an inner lookahead');
      }
      this.#budget.spend(Math.max(0, regex.programSize() - atoms) * STEPS_PER_INSTRUCTION);
      return { regex, mustMatch };
    });
  }
}

function unmatchable(pattern: string, reason: string): InvalidSchemaError {
  return new InvalidSchemaError(`Cannot tell which properties match the pattern ${quote(pattern)}: ${reason}`);
}

/** Paid in advance, since a short pattern can be slow to compile: ignoring case visits each character of a range. */
function costOfCompiling(tokens: readonly RegexToken[]): number {
  const source = tokens.map(({ re2 }) => re2).join('');
  const ranges = /\(\?[ms]*i/.test(source) ? [...source.matchAll(/\{([\da-f]+)\}-\\x\{([\da-f]+)\}/g)] : [];
  const foldedCharacters = ranges.reduce(
    (sum, [, low = '', high = '']) => sum + Number.parseInt(high, 16) - Number.parseInt(low, 16),
    0,
  );
  const unicodeClasses = source.match(/\\p/gi)?.length ?? 0;
  return tokens.length * STEPS_PER_TOKEN + unicodeClasses * STEPS_PER_UNICODE_CLASS + foldedCharacters;
}

/** How many atoms there are once each count is written out, as compiling does. */
function unrolledAtoms(tokens: readonly RegexToken[]): number {
  const groupStarts: number[] = [];
  let [total, lastItem] = [0, 0];
  for (const { kind, re2 = '' } of tokens) {
    if (kind === 'atom') [total, lastItem] = [total + 1, 1];
    else if (kind === 'close') lastItem = total - (groupStarts.pop() ?? 0);
    else if (kind === 'repeat') total += lastItem * (copiesMadeBy(re2) - 1);
    else if (kind !== 'or' && kind !== 'flags') groupStarts.push(total);
  }
  // RE2 refuses counts that multiply to more, and says so better than the budget would.
  return total > tokens.length * MAX_RE2_REPETITION ? 0 : total;
}

/** The last number of a count such as `{2,5}` or `{2,}`. `*`, `+` and `?` loop over one copy. */
function copiesMadeBy(quantifier: string): number {
  return Math.max(1, Number(/(\d+),?\}/.exec(quantifier)?.[1] ?? 1));
}

function compileTokens(tokens: readonly RegexToken[]): RE2JS | undefined {
  if (tokens.some(({ re2 }) => re2 === undefined)) return undefined;
  try {
    return RE2JS.compile(tokens.map(({ re2 }) => re2).join(''), RE2JS.LOOKBEHINDS);
  } catch (error) {
    if (error instanceof RE2JSException) return undefined;
    throw error;
  }
}

interface Clause {
  readonly tokens: readonly RegexToken[];
  readonly mustMatch: boolean;
}

/** RE2 has no lookahead, but the usual `^(?!a)b` is the same as `^b` without `^a`. */
function splitLeadingLookaheads(tokens: readonly RegexToken[]): Clause[] {
  const [anchor] = tokens;
  if (anchor?.re2 !== '^' || endOfBranch(tokens, 0) < tokens.length) return [{ tokens, mustMatch: true }];

  const clauses: Clause[] = [];
  let start = 1;
  for (let opener = tokens[start]; opener?.kind.endsWith('lookahead'); opener = tokens[start]) {
    let end = start;
    do end = endOfBranch(tokens, end + 1);
    while (tokens[end]?.kind === 'or');
    if (tokens[end + 1]?.kind === 'repeat') break;

    const group: RegexToken[] = [anchor, { kind: 'open', re2: '(?:' }, ...tokens.slice(start + 1, end + 1)];
    clauses.push({ tokens: group, mustMatch: opener.kind === 'lookahead' });
    start = end + 1;
  }
  return [...clauses, { tokens: [anchor, ...tokens.slice(start)], mustMatch: true }];
}

/** The index of the `|` or `)` that ends the alternative at `start`, or else the number of tokens. */
function endOfBranch(tokens: readonly RegexToken[], start: number): number {
  let depth = 0;
  for (let index = start; index < tokens.length; index += 1) {
    const kind = tokens[index]?.kind;
    if (depth === 0 && (kind === 'or' || kind === 'close')) return index;
    if (kind === 'close') depth -= 1;
    else if (kind === 'open' || kind?.endsWith('lookahead')) depth += 1;
  }
  return tokens.length;
}
