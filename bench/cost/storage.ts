import { MINUTE_MS } from '../../functions/platform/time.ts';
import { namesIn, TABLES } from '../../lib/topology/index.ts';
import { tableNameOf } from '../../local/addresses.ts';
import { type Item, itemSize } from '../../local/dynamodb/item.ts';
import type { LambdaHost } from '../../local/index.ts';
import { MINUTES_PER_MONTH } from './usage.ts';

/** The bill is that of a deployment this old. */
export const MONTHS_RUN = 12;
const ITEM_OVERHEAD_BYTES = 100;

/**
 * Each stored item, by its table and key, with its size times the months for which it is kept. That is what is
 * stored in the end when one such item is added each month.
 */
export async function surveyStorage({ aws, now }: LambdaHost): Promise<Map<string, number>> {
  const found = new Map<string, number>();
  for (const name of namesIn(TABLES)) {
    const { ttlAttribute = '', indexes = {} } = TABLES[name];
    for await (const item of scan(aws, tableNameOf(name))) {
      const copies = 1 + Object.values(indexes).filter(({ partitionKey }) => partitionKey in item).length;
      const keptMs = Number(item[ttlAttribute]?.N ?? Infinity) * 1000 - now();
      const months = Math.min(MONTHS_RUN, keptMs / MINUTE_MS / MINUTES_PER_MONTH);
      found.set(`${name} ${item.pk?.S} ${item.sk?.S}`, copies * (itemSize(item) + ITEM_OVERHEAD_BYTES) * months);
    }
  }
  return found;
}

/** The items that came, less those that went. */
export function growthBetween(before: ReadonlyMap<string, number>, after: ReadonlyMap<string, number>): number {
  const onlyIn = (one: typeof before, other: typeof before): number =>
    [...one].reduce((sum, [key, bytes]) => (other.has(key) ? sum : sum + bytes), 0);
  return onlyIn(after, before) - onlyIn(before, after);
}

async function* scan(aws: LambdaHost['aws'], TableName: string): AsyncGenerator<Item, void> {
  let ExclusiveStartKey: Item | undefined;
  do {
    const { body } = await aws({ service: 'dynamodb', operation: 'Scan', input: { TableName, ExclusiveStartKey } });
    const page = (typeof body === 'string' ? JSON.parse(body) : body) as { Items: Item[]; LastEvaluatedKey?: Item };
    yield* page.Items;
    ExclusiveStartKey = page.LastEvaluatedKey;
  } while (ExclusiveStartKey);
}
