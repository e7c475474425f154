const STEPS_PER_CHARACTER = 10;
const STEPS_PER_UNICODE_CLASS = 2000;
const FOLDS_PER_STEP = 8;
/** RE2 refuses repetitions that multiply to more. */
const MAX_REPETITION = 1000;
/** No later character has another case. */
const LAST_CASED = 0x1_e9_43;

const IGNORES_CASE = /\(\?[a-zA-Z]*i/;
const RANGE = /(?:\\x\{([\da-fA-F]+)\}|(.))(?=-(?:\\x\{([\da-fA-F]+)\}|\\?(.)))/gsu;
/** An empty `\Q\E` can stand between a group and its count. */
const REPETITION = /(\)|\\E)?\{(?:\d*,)?(\d{1,4}),?\}/g;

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

/** As if each repeated group held the whole pattern. */
function unrolledLength(source: string): number {
  let [length, copies] = [source.length, 1];
  for (const [, group, times] of source.matchAll(REPETITION)) {
    if (group) copies = Math.min(MAX_REPETITION, copies * Math.max(1, Number(times)));
    else length += Number(times);
  }
  return length * copies;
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
