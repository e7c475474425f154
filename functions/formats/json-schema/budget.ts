import { InvalidSchemaError } from '../format.ts';

const CHARACTERS_PER_STEP = 32;

/** Counts work instead of timing it, so that a schema gets the same answer on every machine. */
export class Budget {
  readonly #refusal: string;
  #remaining: number;

  constructor(steps: number, refusal: string) {
    this.#remaining = steps;
    this.#refusal = refusal;
  }

  spend(steps = 1): void {
    this.#remaining -= steps;
    if (this.#remaining < 0) throw new InvalidSchemaError(this.#refusal);
  }

  /** Pays for one pass over a text. */
  read(text: string): string {
    this.spend(1 + text.length / CHARACTERS_PER_STEP);
    return text;
  }
}
