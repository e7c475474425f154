import { currentSettings } from '../../configs/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { DAY_MS } from '../../platform/time.ts';

export interface Retention {
  readonly now: number;
  readonly keepMs: number;
}

export async function currentRetention(runtime: Runtime): Promise<Retention> {
  const settings = await currentSettings(runtime);
  return { now: runtime.now(), keepMs: settings['metrics.retention.days'] * DAY_MS };
}

/** Late data is kept from when it came, so that triggers see it however old it is. */
export function keptUntil(time: number, writtenAt: number, { keepMs }: Retention): number {
  return Math.max(time, writtenAt) + keepMs;
}

/**
 * The earliest time for which an item's data is still kept. DynamoDB deletes days late, and the retention may have
 * been shortened since the item was written.
 */
export function keptFrom(item: { writtenAt: number; expiresAt: number }, { now, keepMs }: Retention): number {
  if (hasExpired(item, now)) return Infinity;
  return item.writtenAt + keepMs > now ? 0 : now - keepMs + 1;
}

export const hasExpired = ({ expiresAt }: { expiresAt: number }, now: number): boolean => expiresAt * 1000 <= now;
