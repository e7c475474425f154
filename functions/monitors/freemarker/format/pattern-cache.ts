import { LimitExceeded } from '../errors.ts';
import { MAX_PATTERN_LENGTH } from '../limits.ts';

const MAX_REMEMBERED_PATTERNS = 200;

export function checkPatternLength(pattern: string): void {
  if (pattern.length > MAX_PATTERN_LENGTH)
    throw new LimitExceeded(`A pattern has more than ${MAX_PATTERN_LENGTH} characters`);
}

/** Wraps a parser of patterns so that it refuses long ones and remembers its results. */
export function cachePatterns<Parsed>(parse: (pattern: string) => Parsed): (pattern: string) => Parsed {
  const cache = new Map<string, Parsed>();
  return (pattern) => {
    checkPatternLength(pattern);
    const parsed = cache.get(pattern) ?? parse(pattern);
    if (cache.size >= MAX_REMEMBERED_PATTERNS) cache.clear();
    cache.set(pattern, parsed);
    return parsed;
  };
}
