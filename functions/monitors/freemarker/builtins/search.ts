/** Built-ins that look for a part of a string. Most take the flags `i`, `r`, `m`, `s`, `c` and `f`. */

import { Fault, quote } from '../errors.ts';
import type { Budget } from '../runtime/budget.ts';
import { Hybrid, type Value } from '../runtime/values.ts';
import { plain, taking, type Builtin, type Builtins, type Call } from './call.ts';
import { Regex, type Match } from './regex.ts';

export const SEARCH_BUILTINS: Builtins = {
  contains: taking(1, 1, (call) => locate(call, (text, part) => text.indexOf(part)) >= 0),
  index_of: taking(1, 2, (call) => locate(call, (text, part) => text.indexOf(part, call.integer(1)))),
  last_index_of: taking(1, 2, lastIndexOf),
  keep_before: keeping('first', (text, match) => text.slice(0, match?.start)),
  keep_before_last: keeping('last', (text, match) => text.slice(0, match?.start)),
  keep_after: keeping('first', (text, match) => text.slice(match?.end ?? text.length)),
  keep_after_last: keeping('last', (text, match) => text.slice(match?.end ?? text.length)),
  ensure_starts_with: taking(1, 3, ensureStart),
  replace: taking(2, 3, replace),
  split: taking(1, 2, split),
  matches: taking(1, 2, matches),
  groups: plain(groups),
};

/** At worst, a search compares the part at every position. Comparing is much quicker than other work on text. */
function payForSearch(text: string, part: string, budget: Budget): void {
  budget.scan((text.length * part.length) / 32);
}

function locate(call: Call, search: (text: string, part: string) => number): number {
  const [text, part] = [call.text(), call.string(0)];
  payForSearch(text, part, call.budget);
  return search(text, part);
}

function lastIndexOf(call: Call): number {
  const from = call.integer(1, Infinity);
  return locate(call, (text, part) => (from < 0 ? -1 : text.lastIndexOf(part, from)));
}

/** Lower case that keeps every position: İ is the one letter whose lower case is longer. */
const foldCase = (text: string): string => text.replaceAll('İ', 'i').toLowerCase();

function* find(text: string, part: string, flags: string, budget: Budget, overlaps = false): Generator<Match, void> {
  if (flags.includes('r')) return yield* new Regex(part, flags, budget).matches(text, overlaps);
  payForSearch(text, part, budget);
  const [haystack, needle] = flags.includes('i') ? [foldCase(text), foldCase(part)] : [text, part];
  const stride = overlaps ? 1 : Math.max(1, part.length);
  for (let from = 0; from <= text.length;) {
    const start = haystack.indexOf(needle, from);
    if (start < 0) return;
    budget.spend(1);
    yield { start, end: start + part.length, groups: [] };
    from = start + stride;
  }
}

function keeping(which: 'first' | 'last', keep: (text: string, match: Match | undefined) => string): Builtin {
  return taking(1, 2, (call) => {
    const text = call.text();
    const found = find(text, call.string(0), call.string(1), call.budget, true);
    const [match] = which === 'first' ? found : [...found].reverse();
    return keep(text, match);
  });
}

function ensureStart(call: Call): string {
  const [text, part] = [call.text(), call.string(0)];
  const [first] = find(text, part, call.string(2, call.argumentCount === 2 ? 'r' : ''), call.budget);
  return first?.start === 0 ? text : call.string(1, part) + text;
}

function replace(call: Call): string {
  const [text, part, replacement, flags] = [call.text(), call.string(0), call.string(1), call.string(2)];
  const pieces: string[] = [];
  let position = 0;
  for (const match of find(text, part, flags, call.budget)) {
    pieces.push(
      text.slice(position, match.start),
      flags.includes('r') ? expand(replacement, match, call.budget) : replacement,
    );
    position = match.end;
    if (flags.includes('f')) break;
  }
  return call.budget.join([...pieces, text.slice(position)]);
}

/** Fills in `$1`. A backslash makes the next character literal. */
function expand(replacement: string, match: Match, budget: Budget): string {
  budget.spend(replacement.length);
  const pieces = Array.from(
    replacement.matchAll(/\\(.)|\$(\d)(\d?)|[^\\$]+|./gs),
    ([token, escaped, first, second = '']) => {
      if (first === undefined && token !== '$' && token !== '\\') return escaped ?? token;
      const twoDigitGroup = second === '' ? undefined : match.groups[Number(first + second)];
      const group = match.groups[Number(first)];
      if (group === undefined)
        throw new Fault(`The replacement ${quote(replacement)} names no group with ${quote(token)}`);
      return twoDigitGroup ?? group + second;
    },
  );
  return budget.join(pieces);
}

function split(call: Call): string[] {
  const [text, separator, flags] = [call.text(), call.string(0), call.string(1)];
  const pieces: string[] = [];
  let position = 0;
  for (const { start, end } of find(text, separator, flags, call.budget)) {
    if (end === 0 || start === text.length) continue;
    pieces.push(text.slice(position, start));
    position = end;
  }
  if (text === '' && separator === '') return [];
  pieces.push(text.slice(position));
  // Java drops the empty pieces at the end, but only when it splits by a pattern.
  return flags.includes('r') && text !== ''
    ? pieces.slice(0, pieces.findLastIndex((piece) => piece !== '') + 1)
    : pieces;
}

/** As a boolean, whether the whole string matches. As a sequence, the parts that match.  */
function matches(call: Call): Value {
  const text = call.text();
  const regex = new Regex(call.string(0), call.string(1), call.budget);
  const whole = regex.matchWhole(text);
  let parts: Value[] | undefined;
  return new Hybrid({
    boolean: whole !== undefined,
    groups: whole?.groups ?? [],
    get sequence(): Value[] {
      return (parts ??= Array.from(
        regex.matches(text),
        (match) => new Hybrid({ string: match.groups[0], groups: match.groups }),
      ));
    },
  });
}

function groups(call: Call): Value {
  const value = call.target();
  if (value instanceof Hybrid && value.facets.groups) return value.facets.groups;
  throw new Fault('?groups applies only to the result of ?matches');
}
