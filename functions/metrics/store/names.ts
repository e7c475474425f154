import { expression, type Key, type Table } from '../../platform/dynamodb/index.ts';
import { DAY_MS } from '../../platform/time.ts';
import { Budget } from '../budget.ts';
import { type Cohort, lastOfEachKey } from './layout.ts';
import { hasExpired } from './retention.ts';

/** The expiry is in the key, so that no write can bring it forward. Rounding it up keeps a name's copies few. */
const EXPIRY_STEP_SECONDS = (30 * DAY_MS) / 1000;

interface NameItem extends Key {
  readonly expiresAt: number;
}

const partitionOf = (scope: string | undefined): string => (scope === undefined ? 'scopes' : `metrics#${scope}`);

export function nameItemsFor(cohorts: readonly Cohort[]): NameItem[] {
  const items = cohorts.flatMap(({ frame, members }) => {
    const expiresAt = Math.ceil(frame.expiresAt / EXPIRY_STEP_SECONDS) * EXPIRY_STEP_SECONDS;
    return members.flatMap(({ scope, metric }) => [
      { pk: partitionOf(undefined), sk: `${scope} ${expiresAt}`, expiresAt },
      { pk: partitionOf(scope), sk: `${metric} ${expiresAt}`, expiresAt },
    ]);
  });
  return lastOfEachKey(items);
}

export interface NameSearch {
  /** Asks for this scope's metrics. @default the scopes themselves */
  readonly scope?: string;
  readonly prefix?: string;
}

/** In order. A name can outlast its points by a month. */
export async function readNames(table: Table, { scope, prefix }: NameSearch, now: number): Promise<string[]> {
  const inPartition = expression`#pk = ${partitionOf(scope)}`;
  const where = prefix ? expression`${inPartition} AND begins_with(#sk, ${prefix})` : inPartition;
  const budget = new Budget();
  const names = new Set<string>();
  for await (const item of table.query<NameItem>({ where })) {
    budget.spend('items', 1);
    if (!hasExpired(item, now)) names.add(item.sk.slice(0, item.sk.indexOf(' ')));
  }
  return [...names];
}
