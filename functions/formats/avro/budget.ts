import { InvalidSchemaError, MAX_NESTING } from '../format.ts';

/** The most types, fields, symbols and values that one operation may visit. */
export const MAX_STEPS = 1_000_000;
const CHARACTERS_PER_STEP = 32;

/** Bounds a walk of the type graph. Names let a short, flat text describe a graph that is very deep or very tangled. */
export class Budget {
  readonly #task: string;
  #depth = 0;
  #steps = 0;

  /** @param task Completes "Cannot …", such as `compare the schemas`. */
  constructor(task: string) {
    this.#task = task;
  }

  spend(steps: number): void {
    this.#steps += steps;
    if (this.#steps > MAX_STEPS) this.#refuse(`it takes more than the limit of ${MAX_STEPS} steps`);
  }

  /** Pays for making or reading a text of this length. */
  spendOnText(length: number): void {
    this.spend(length / CHARACTERS_PER_STEP);
  }

  descend(): void {
    if (++this.#depth > MAX_NESTING) {
      this.#refuse(`with names followed, the nesting is deeper than the limit of ${MAX_NESTING} levels`);
    }
  }

  ascend(): void {
    this.#depth--;
  }

  #refuse(reason: string): never {
    throw new InvalidSchemaError(`Cannot ${this.#task}: ${reason}`);
  }
}
