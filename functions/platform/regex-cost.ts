const STEPS_PER_CHARACTER = 10;
const STEPS_PER_UNICODE_CLASS = 2000;
const FOLDS_PER_STEP = 8;
/** RE2 refuses repetitions that multiply to more. */
const MAX_REPETITION = 1000;
/** No later character has another case. */
const LAST_CASED = 0x1_e9_43;

const IGNORES_CASE = /\(\?[a-zA-Z]*i/;
const RANGE = /(?:\\x\{([\da-fA-F]+)\}|(.))(?=-(?:\\x\{([\da-fA-F]+)\}|\\?(.)))/gsu;
const QUOTED = String.raw`\\Q.*?(?:\\E|$)`;
const ESCAPE = String.raw`\\x\{\w*\}|\\.`;
const CLASS = String.raw`\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]])*\]?`;
const FLAGS = String.raw`\(\?[a-zA-Z-]*\)`;
const COUNT = String.raw`\{(?:\d*,)?(\d{1,4}),?\}`;
const PIECE = new RegExp([QUOTED, ESCAPE, CLASS, FLAGS, COUNT, '.'].join('|'), 'gs');
/** These can stand between a group and its count. */
const EMPTY_PIECE = /^(?:\\Q\\E|\(\?.*)$/;

/**
 * At least what RE2 needs to compile a pattern, in steps of about a microsecond. Matching is linear, but a short
 * pattern can take seconds to compile, so its cost must be known first.
 */
export function costOfCompiling(source: string): number {
  const unicodeClasses = source.match(/\\p/gi)?.length ?? 0;
  return (
    source.length * STEPS_PER_CHARACTER +
    unrolledLength(source) +
    unicodeClasses * STEPS_PER_UNICODE_CLASS +
    foldedCharacters(source) / FOLDS_PER_STEP
  );
}

/** The length with every count written out. */
function unrolledLength(source: string): number {
  // Only a full parser can tell whether this ends a range or starts a named class, and so where a class ends.
  if (source.includes('-[:')) return source.length * MAX_REPETITION;
  const groupStarts: number[] = [];
  let length = 0;
  /** Of what a count would repeat. */
  let lastStart = 0;
  for (const [piece, count] of source.matchAll(PIECE)) {
    if (count !== undefined) {
      const copies = (length - lastStart + 1) * Math.max(0, Number(count) - 1);
      // Kept finite, or a later difference would be NaN, which passes every limit.
      length = Math.min(Number.MAX_SAFE_INTEGER, length + copies);
    } else if (!EMPTY_PIECE.test(piece)) {
      if (piece === '(') groupStarts.push(length);
      if (!'*+?'.includes(piece)) lastStart = piece === ')' ? (groupStarts.pop() ?? 0) : length;
      length += piece.startsWith('\\Q') ? piece.length : 1;
    }
  }
  return length;
}

/** Ignoring case visits each character of a range. */
function foldedCharacters(source: string): number {
  if (!IGNORES_CASE.test(source)) return 0;
  let count = 0;
  for (const [, lowHex, low, highHex, high] of source.matchAll(RANGE)) {
    count += Math.max(0, codePointOf(highHex, high) - codePointOf(lowHex, low));
  }
  return count;
}

function codePointOf(hex: string | undefined, character = ''): number {
  return Math.min(LAST_CASED, hex === undefined ? (character.codePointAt(0) ?? 0) : Number.parseInt(hex, 16));
}
