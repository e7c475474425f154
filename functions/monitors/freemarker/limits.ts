export const MAX_TEMPLATE_LENGTH = 50_000;
/** Directives, brackets and interpolations inside one another. */
export const MAX_NESTING = 100;
/** Each `<#escape>` is applied to every interpolation inside it. */
export const MAX_NESTED_ESCAPES = 5;

/** Also the limit of any one string that a template builds. */
export const MAX_OUTPUT_LENGTH = 200_000;
/** Whatever takes time or memory costs steps in proportion, so this bounds both. */
export const MAX_STEPS = 250_000;
export const CHARACTERS_PER_STEP = 16;
/** Calls, directives and operators that are under way at once. */
export const MAX_RENDER_DEPTH = 400;
/** Digits of a number, written without an exponent. Every double fits. */
export const MAX_DIGITS = 400;
/** Regular expressions, and number and date formats. */
export const MAX_PATTERN_LENGTH = 500;
export const MAX_KEY_LENGTH = 1000;
export const MAX_MODEL_DEPTH = 32;
