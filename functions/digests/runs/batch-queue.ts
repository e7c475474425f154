import * as z from 'zod/mini';
import { Queue } from '../../platform/queue.ts';
import type { Runtime } from '../../platform/runtime.ts';
import type { Batch } from './plan-store.ts';

export const batchMessage = z.object({ batchId: z.string() });

export async function queueBatches(runtime: Runtime, batches: readonly Batch[]): Promise<void> {
  const queue = new Queue<z.infer<typeof batchMessage>>(runtime, 'digest_batches');
  await queue.send(batches.map(({ batchId }) => ({ batchId })));
}
