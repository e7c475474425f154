import { InvalidSchemaError } from '../format.ts';

/** Indentation and qualified names can make the printed text far longer than the input. */
export const MAX_PRINTED_LENGTH = 16 * 1024 * 1024;

/** The longest name of a type, with its package and the messages around it. */
export const MAX_FULL_NAME_LENGTH = 8192;

/** Scopes visited to resolve all the names of one schema. A real 1 MiB schema needs under 500,000. */
export const MAX_RESOLUTION_STEPS = 5_000_000;

/** Declarations visited to compare two schemas, imported types included. */
export const MAX_COMPARISON_STEPS = 2_000_000;

/** Further findings of a type are left out. The verdict and the set of error types do not depend on them. */
export const MAX_FINDINGS_PER_TYPE = 1000;

/** An allowance of work, which refuses the schema once it is used up. */
export class Budget {
  #left: number;
  readonly #refusal: string;

  constructor(limit: number, refusal: string) {
    this.#left = limit;
    this.#refusal = `${refusal} (the limit is ${limit})`;
  }

  spend(amount: number): void {
    this.#left -= amount;
    if (this.#left < 0) throw new InvalidSchemaError(this.#refusal);
  }
}
