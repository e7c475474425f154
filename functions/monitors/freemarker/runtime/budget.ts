import { LimitExceeded } from '../errors.ts';
import { CHARACTERS_PER_STEP, MAX_OUTPUT_LENGTH, MAX_RENDER_DEPTH, MAX_STEPS } from '../limits.ts';
import type { Sequence, Value } from './values.ts';

/** Making an `Error` records the stack, which is slow. */
export const STEPS_PER_FAULT = 50;

/** What one rendering may still use. Work is paid for before it is done. */
export class Budget {
  #steps = 0;
  #depth = 0;
  readonly #paidFor = new Set<string>();

  spend(steps: number): void {
    this.#steps += steps;
    if (this.#steps > MAX_STEPS) throw new LimitExceeded(`The template takes more than ${MAX_STEPS} steps`);
  }

  /** Pays for something that is slow only the first time. */
  spendOnce(key: string, steps: number): void {
    if (!this.#paidFor.has(key)) this.spend(steps);
    this.#paidFor.add(key);
  }

  /** Pays for reading or writing this many characters. */
  scan(length: number): void {
    this.spend(length / CHARACTERS_PER_STEP);
  }

  /** Pays for adding characters to a text that already has `lengthSoFar`. */
  write(length: number, lengthSoFar = 0): void {
    if (length + lengthSoFar > MAX_OUTPUT_LENGTH) {
      throw new LimitExceeded(`The template makes a text of more than ${MAX_OUTPUT_LENGTH} characters`);
    }
    this.scan(length);
  }

  join(parts: readonly string[], separator = ''): string {
    this.write(parts.reduce((sum, part) => sum + part.length, separator.length * Math.max(0, parts.length - 1)));
    return parts.join(separator);
  }

  toArray(sequence: Sequence): Value[] {
    this.spend(sequence.length);
    return Array.from({ length: sequence.length }, (_, index) => sequence.at(index) ?? '');
  }

  /** Takes a step, one level deeper. */
  descend<Result>(work: () => Result): Result {
    this.spend(1);
    if (this.#depth >= MAX_RENDER_DEPTH)
      throw new LimitExceeded(`The template goes more than ${MAX_RENDER_DEPTH} levels deep`);
    this.#depth += 1;
    try {
      return work();
    } finally {
      this.#depth -= 1;
    }
  }
}
