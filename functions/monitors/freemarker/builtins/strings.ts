import { Fault, quote } from '../errors.ts';
import { Hybrid, inCase, type LetterCase } from '../runtime/values.ts';
import { plain, taking, type Builtin, type Builtins, type Call } from './call.ts';

const ofText = (change: (text: string) => string): Builtin => plain((call) => change(call.text()));
const withPart = (run: (text: string, part: string) => string | boolean): Builtin =>
  taking(1, 1, (call) => run(call.text(), call.string(0)));

const WORD = /[^ \t\r\n\f]+/g;

export const STRING_BUILTINS: Builtins = {
  length: plain((call) => call.text().length),
  upper_case: plain((call) => changeCase(call, 'upper')),
  lower_case: plain((call) => changeCase(call, 'lower')),
  cap_first: ofText((text) => text.replace(/\S/, (letter) => (letter === 'ß' ? letter : letter.toUpperCase()))),
  uncap_first: ofText((text) => text.replace(/\S/, (letter) => letter.toLowerCase())),
  capitalize: plain((call) =>
    splitText(call).replace(WORD, (word) => word.charAt(0).toUpperCase() + word.slice(1).toLowerCase()),
  ),
  word_list: plain((call) => splitText(call).match(WORD) ?? []),
  trim: ofText((text) => text.trim()),
  chop_linebreak: ofText((text) => text.replace(/(?:\r\n?|\n)$/, '')),
  boolean: plain(toBoolean),

  starts_with: withPart((text, part) => text.startsWith(part)),
  ends_with: withPart((text, part) => text.endsWith(part)),
  remove_beginning: withPart((text, part) => (text.startsWith(part) ? text.slice(part.length) : text)),
  remove_ending: withPart((text, part) => (text.endsWith(part) ? text.slice(0, text.length - part.length) : text)),
  ensure_ends_with: withPart((text, part) => (text.endsWith(part) ? text : text + part)),

  substring: taking(1, 2, substring),
  left_pad: taking(1, 2, (call) => pad(call, 'left')),
  right_pad: taking(1, 2, (call) => pad(call, 'right')),
  truncate: taking(1, 3, (call) => truncate(call, 'near-word')),
  truncate_w: taking(1, 3, (call) => truncate(call, 'word')),
  truncate_c: taking(1, 3, (call) => truncate(call, 'character')),
};

/** The target, at the higher price of cutting it into many pieces. */
export function splitText(call: Call): string {
  const text = call.text();
  call.budget.spend(text.length / 4);
  return text;
}

function changeCase(call: Call, letterCase: LetterCase): string {
  const value = call.target();
  const ready = value instanceof Hybrid ? value.facets.cases?.[letterCase] : undefined;
  return ready ?? inCase(call.context.toText(value), letterCase);
}

function toBoolean(call: Call): boolean {
  const text = call.text();
  const [whenTrue, whenFalse] = call.context.settings.booleanWords ?? [];
  if (text === 'true' || text === whenTrue) return true;
  if (text === 'false' || text === whenFalse) return false;
  throw new Fault(`${quote(text)} is not a boolean`);
}

function substring(call: Call): string {
  const text = call.text();
  const [start, end] = [call.integer(0), call.integer(1, text.length)];
  if (start < 0 || start > end || end > text.length) {
    throw new Fault(`Cannot take ${start} to ${end} from a string of length ${text.length}`);
  }
  return text.slice(start, end);
}

function pad(call: Call, side: 'left' | 'right'): string {
  const [text, width, filler] = [call.text(), call.integer(0), call.string(1, ' ')];
  if (filler === '') throw new Fault('The padding cannot be empty');
  if (width <= text.length) return text;
  call.budget.write(width);
  // The filler lines up with the start of the result, whichever side it is on.
  return side === 'left' ? text.padStart(width, filler) : text + ''.padEnd(width, filler).slice(text.length);
}

/** `?truncate` cuts at a word unless that keeps less than this share of the allowed length. */
const LEAST_SHARE_AT_WORD = 0.75;

function truncate(call: Call, boundary: 'word' | 'character' | 'near-word'): string {
  const [text, limit, terminator] = [splitText(call), call.integer(0), call.string(1, '[...]')];
  const room = limit - call.integer(2, terminator.length);
  if (limit < 0) throw new Fault('The length cannot be negative');
  if (text.length <= limit) return text;

  const isSpace = (index: number): boolean => /\s/.test(text.charAt(index));
  const isWordEnd = (end: number): boolean => isSpace(end) && !isSpace(end - 1);
  const upTo = (end: number): string => {
    let kept = text.slice(0, Math.max(0, end)).trimEnd();
    // Dots of the text would run into those of the terminator.
    while (/^[.…]/.test(terminator) && kept.endsWith('.') && !isWordEnd(kept.length))
      kept = kept.slice(0, -1).trimEnd();
    return kept + (kept !== '' && isWordEnd(kept.length) ? ' ' : '') + terminator;
  };

  if (boundary !== 'character') {
    const least = boundary === 'word' ? 1 : Math.max(1, Math.ceil(limit * LEAST_SHARE_AT_WORD) - (limit - room) - 1);
    for (let end = Math.min(room, text.length) - 1; end >= least; end -= 1) if (isWordEnd(end)) return upTo(end);
    if (boundary === 'word') return terminator;
  }
  // A whole word is followed by a space, for which there must be room.
  return upTo(isWordEnd(room) ? room - 1 : room);
}
