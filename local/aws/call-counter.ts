import { capacityOf } from '../dynamodb/capacity.ts';
import type { AwsEndpoint } from './call.ts';

type Counts = Map<string, number>;

/** Counts AWS calls and the DynamoDB capacity that they would be billed. */
export class CallCounter {
  readonly #byFunction = new Map<string, Counts>();

  counting(functionName: string, endpoint: AwsEndpoint): AwsEndpoint {
    const counts: Counts = this.#byFunction.get(functionName) ?? new Map<string, number>();
    this.#byFunction.set(functionName, counts);
    return async (call) => {
      add(counts, `${call.service}:${call.operation}`, 1);
      const reply = await endpoint(call);
      if (call.service === 'dynamodb') {
        const { readUnits, writeUnits } = capacityOf(call.operation, call.input, reply);
        add(counts, 'readUnits', readUnits);
        add(counts, 'writeUnits', writeUnits);
      }
      return reply;
    };
  }

  /** For one function, or for all. */
  totals(functionName?: string): Record<string, number> {
    const totals: Counts = new Map(Object.entries({ readUnits: 0, writeUnits: 0 }));
    for (const [name, counts] of this.#byFunction) {
      if ((functionName ?? name) === name) counts.forEach((amount, key) => add(totals, key, amount));
    }
    return Object.fromEntries(totals);
  }
}

function add(counts: Counts, key: string, amount: number): void {
  counts.set(key, (counts.get(key) ?? 0) + amount);
}
