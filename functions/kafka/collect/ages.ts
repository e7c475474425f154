/**
 * Finds how old the record at an offset is without reading it. A broker tells which offset a time leads to, so the
 * search steps back in growing strides until it has passed the offset, and then halves the interval.
 */
import type { LookUp, Mark, Partition } from './offsets.ts';

const FIRST_STRIDE_MS = 1000;
const STRIDE_FACTOR = 8;
export const PRECISION_MS = 1000;
export const RELATIVE_PRECISION = 0.02;
/** Twelve strides reach 1970, and ten halvings the precision. */
const MAX_ROUNDS = 25;

export interface Target {
  readonly partition: Partition;
  readonly offset: number;
}

interface Search {
  readonly target: Target;
  /** Bounds on the age, in milliseconds. */
  atLeast: number;
  atMost: number;
  outcome?: number | 'failed';
}

/** Each target's age in milliseconds, or undefined where a lookup failed or the records have no times. */
export async function findAges(
  targets: readonly Target[],
  now: number,
  lookUp: LookUp,
): Promise<(number | undefined)[]> {
  const searches = targets.map((target): Search => ({ target, atLeast: 0, atMost: Infinity }));
  for (let round = 0; round < MAX_ROUNDS; round += 1) {
    const probes = searches
      .filter(({ outcome }) => outcome === undefined)
      .map((search) => ({ search, partition: search.target.partition, time: Math.max(0, now - nextAge(search)) }));
    if (probes.length === 0) break;
    const marks = await lookUp(probes);
    for (const [i, { search, time }] of probes.entries()) narrow(search, time, marks[i], now);
  }
  return searches.map(({ outcome }) => (outcome === 'failed' ? undefined : outcome));
}

function nextAge({ atLeast, atMost }: Search): number {
  if (atMost === Infinity) return Math.max(FIRST_STRIDE_MS, atLeast * STRIDE_FACTOR);
  return Math.round((atLeast + atMost) / 2);
}

function narrow(search: Search, askedTime: number, mark: Mark | undefined, now: number): void {
  if (!mark || (askedTime === 0 && mark.offset < 0)) {
    search.outcome = 'failed';
    return;
  }
  const { offset } = search.target;
  const ageOfMark = Math.max(0, now - mark.time);
  if (mark.offset >= 0 && mark.offset <= offset) search.atMost = ageOfMark;
  else search.atLeast = now - askedTime;

  // When the log's first record lies beyond the offset, as after compaction, that record is the next to be read.
  const isExact = mark.offset === offset || (askedTime === 0 && mark.offset > offset);
  const isClose = search.atMost - search.atLeast <= Math.max(PRECISION_MS, search.atLeast * RELATIVE_PRECISION);
  if (isExact) search.outcome = ageOfMark;
  else if (isClose) search.outcome = search.atMost;
}
