import { expression, Table } from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { TOTALS } from './layout.ts';

/** Running totals over all channels. They never fall, so the difference of two readings is what happened between. */
export interface FailureTotals {
  /** Messages that were given up on. */
  readonly failed: number;
  /** Attempts that failed, whether or not another follows. A dead destination shows here at once. */
  readonly failedAttempts: number;
}

/** One small Query of the outbox. */
export async function countFailures(runtime: Runtime): Promise<FailureTotals> {
  const lanes = await new Table(runtime, 'outbox').list<FailureTotals>({ where: expression`#pk = ${TOTALS}` });
  const sum = (name: keyof FailureTotals): number => lanes.reduce((total, lane) => total + lane[name], 0);
  return { failed: sum('failed'), failedAttempts: sum('failedAttempts') };
}
