import { DAY_MS } from '../platform/time.ts';

export const MAX_ITEMS_PER_PUSH = 20_000;
export const MAX_POINTS_PER_PUSH = 200_000;
export const MAX_TAGS = 50;
/** Of a scope, metric, namespace, tag key, tag value, display name or unit, in UTF-8. */
export const MAX_NAME_BYTES = 255;
/** A time further ahead is a mistake of units, and would be kept for ever. */
export const MAX_FUTURE_MS = 366 * DAY_MS;

export const MAX_ANNOTATIONS_PER_PUSH = 1000;
export const MAX_ANNOTATION_FIELD_BYTES = 16_384;

export const MAX_EXPRESSIONS_PER_REQUEST = 50;
export const MAX_EXPRESSION_LENGTH = 8192;
export const MAX_EXPRESSION_DEPTH = 32;
export const MAX_QUERIES_PER_EXPRESSION = 50;
/** Of a regular expression, or of a name with wildcards. */
export const MAX_PATTERN_LENGTH = 1024;
export const MAX_REGEX_INSTRUCTIONS = 5000;
/** For all the regular expressions of one expression. */
export const MAX_COMPILING_STEPS = 250_000;

/** What one evaluation may use. The expressions of one request share it. */
export const QUERY_LIMITS = {
  metrics: { limit: 10_000, things: 'metrics' },
  series: { limit: 50_000, things: 'series' },
  /** A series is filed anew for each day on which it is written. */
  locations: { limit: 500_000, things: 'days of series' },
  points: { limit: 2_000_000, things: 'points' },
  annotations: { limit: 10_000, things: 'annotations' },
  items: { limit: 200_000, things: 'stored items' },
  /** A block is unpacked whole, so the points of a series' neighbours count too. */
  unpacked: { limit: 25_000_000, things: 'stored points to be unpacked' },
  steps: { limit: 20_000_000, things: 'steps of arithmetic' },
  /** A match costs the size of the compiled pattern times the length of the text. */
  matching: { limit: 200_000_000, things: 'steps of pattern matching' },
} as const;
