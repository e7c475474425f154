import { QueryLimitError } from './errors.ts';
import { QUERY_LIMITS } from './limits.ts';

type Resource = keyof typeof QUERY_LIMITS;

/** Counts what an evaluation uses, and stops it at the first limit that it passes. */
export class Budget {
  readonly #spent = new Map<Resource, number>();

  spend(resource: Resource, amount: number): void {
    const spent = (this.#spent.get(resource) ?? 0) + amount;
    const { limit, things } = QUERY_LIMITS[resource];
    this.#spent.set(resource, spent);
    if (spent > limit) throw new QueryLimitError(limit, things);
  }
}
