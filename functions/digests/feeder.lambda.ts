import type { LambdaHandler, Runtime } from '../platform/runtime.ts';
import { createWorker } from '../platform/worker.ts';

export function createHandler(runtime: Runtime): LambdaHandler<unknown, void> {
  return createWorker(runtime, () => Promise.resolve());
}
