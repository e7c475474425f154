import { createHash } from 'node:crypto';

/** The same seed gives the same sequence. */
export class Random {
  readonly #seed: string;
  #draws = 0;

  constructor(...seed: (string | number)[]) {
    this.#seed = seed.join('/');
  }

  /** From 0 up to but not including `limit`. */
  below(limit: number) {
    this.#draws += 1;
    const bytes = createHash('md5').update(`${this.#seed}/${this.#draws}`).digest();
    return (bytes.readUInt32BE() / 2 ** 32) * limit;
  }

  chance(probability: number) {
    return this.below(1) < probability;
  }

  pick<Item>(items: readonly Item[]) {
    return items[Math.floor(this.below(items.length))]!;
  }

  /** Each name has its own probability. Gives nothing with the probability that is left over. */
  oneOf<Name extends string>(probabilities: Partial<Record<Name, number>>) {
    let draw = this.below(1);
    for (const [name, probability] of Object.entries(probabilities) as [Name, number][]) {
      if ((draw -= probability) < 0) return name;
    }
    return undefined;
  }
}
