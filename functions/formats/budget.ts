import { InvalidSchemaError } from './format.ts';

export const CHARACTERS_PER_STEP = 32;

/** Counts work instead of timing it, so that a schema gets the same answer on every machine. */
export class Budget {
  readonly #limit: number;
  readonly #refusal: string;
  #spent = 0;

  constructor(limit: number, refusal: string) {
    this.#limit = limit;
    this.#refusal = refusal;
  }

  get spent(): number {
    return this.#spent;
  }

  spend(steps = 1): void {
    this.#spent += steps;
    if (this.#spent > this.#limit) throw new InvalidSchemaError(this.#refusal);
  }

  /** Pays for one pass over a text. */
  read(text: string): string {
    this.spend(1 + text.length / CHARACTERS_PER_STEP);
    return text;
  }
}
