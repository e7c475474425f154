import type { Logger } from '../../../platform/log.ts';
import type { Runtime } from '../../../platform/runtime.ts';
import { MINUTE_MS } from '../../../platform/time.ts';
import { checkKafka, workQueue } from '../../worker/wake-up.ts';

const LONGEST_CATCH_UP_MS = 5000;

/**
 * Makes a change that bears on triggers. Data that came before it is checked first, under the old rules: what was
 * pushed during a pause must not fire because the pause ended before a worker got to it.
 */
export async function afterCatchingUp<Result>(
  runtime: Runtime,
  log: Logger,
  change: () => Promise<Result>,
): Promise<Result> {
  const deadline = runtime.elapsed() + LONGEST_CATCH_UP_MS;
  // The change may be the very cure for a failure here, and the tick does the same work anyway.
  const tolerate = (error: unknown): void => log.error('triggers not checked', error);
  await checkKafka(runtime, { log, hasTime: () => runtime.elapsed() < deadline }).catch(tolerate);
  const result = await change();
  await workQueue(runtime)
    .send([{ kafkaUntil: runtime.now() + MINUTE_MS }])
    .catch(tolerate);
  return result;
}
