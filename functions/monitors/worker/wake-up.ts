import * as z from 'zod/mini';
import { Queue } from '../../platform/queue.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { MINUTE_MS } from '../../platform/time.ts';
import type { Invocation } from '../../platform/worker.ts';
import { Checker } from '../kafka/running/checker.ts';
import { MAX_WAKE_UP_CHAIN } from '../limits.ts';

/** A message on the queue. It says only where to look: what is to be done is in the table. */
export const wakeUp = z.union([
  z.object({ alerts: z.array(z.int()) }),
  z.object({ errands: z.array(z.string()) }),
  z.object({ kafkaUntil: z.number(), link: z._default(z.int(), 1) }),
]);
export type WakeUp = z.input<typeof wakeUp>;

export const workQueue = (runtime: Runtime): Queue<WakeUp> => new Queue(runtime, 'alert_batches');

/**
 * Checks Kafka triggers and actions. A deadline that falls between two ticks gets a delayed message of its own.
 * Such messages follow one another only up to `until`, by when a tick has taken over, so they cannot pile up.
 * `link` is the place in that chain of the message being answered.
 */
export async function checkKafka(
  runtime: Runtime,
  invocation: Invocation,
  until = runtime.now() + MINUTE_MS,
  link = 0,
): Promise<void> {
  const next = await new Checker(runtime, invocation).run();
  if (next === undefined || next > until || link >= MAX_WAKE_UP_CHAIN) return;
  const delaySeconds = Math.max(0, Math.ceil((next - runtime.now()) / 1000));
  await workQueue(runtime).send([{ kafkaUntil: until, link: link + 1 }], delaySeconds);
}
