import { Budget, CHARACTERS_PER_STEP } from '../budget.ts';
import { InvalidSchemaError, MAX_NESTING } from '../format.ts';

/** The most types, fields, symbols and values that one operation may visit. */
export const MAX_STEPS = 1_000_000;

/** Bounds a walk of the type graph. Names let a short, flat text describe a graph that is very deep or very tangled. */
export class WalkBudget extends Budget {
  readonly #task: string;
  #depth = 0;

  /** @param task Completes "Cannot …", such as `compare the schemas`. */
  constructor(task: string) {
    super(MAX_STEPS, `Cannot ${task}: it takes more than the limit of ${MAX_STEPS} steps`);
    this.#task = task;
  }

  /** Pays for making a text of this length. */
  spendOnText(length: number): void {
    this.spend(length / CHARACTERS_PER_STEP);
  }

  descend(): void {
    this.#depth += 1;
    if (this.#depth <= MAX_NESTING) return;
    throw new InvalidSchemaError(
      `Cannot ${this.#task}: with names followed, the nesting is deeper than the limit of ${MAX_NESTING} levels`,
    );
  }

  ascend(): void {
    this.#depth -= 1;
  }
}
