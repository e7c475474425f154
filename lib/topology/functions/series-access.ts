import type { Grants, TableAction, Trigger } from '../types.ts';

/** Table grants for users of `functions/metrics`, which also reads the retention setting. */
export const READS_SERIES = { settings: ['Query'], series: ['Query', 'GetItem'] } as const;
export const WRITES_SERIES = { settings: ['Query'], series: ['BatchGetItem', 'BatchWriteItem'] } as const;
export const FOLLOWS_ARRIVALS = { settings: ['Query'], series: ['Query', 'BatchGetItem', 'DeleteItem'] } as const;

/** Wakes the follower of arrivals. The minute tick should too, since a stream may drop a wake-up. */
export const ON_ARRIVALS: Trigger = { kind: 'stream', table: 'series', partitionPrefix: 'arrivals' };

/** Several of the grants above at once. Spreading them would keep only the last. */
export function seriesAccess(...uses: readonly { readonly series: readonly TableAction[] }[]): Grants['tables'] {
  return { settings: ['Query'], series: [...new Set(uses.flatMap(({ series }) => series))] };
}
