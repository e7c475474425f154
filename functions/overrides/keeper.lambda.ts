import type { LambdaHandler, Runtime } from '../platform/runtime.ts';
import { createWorker } from '../platform/worker.ts';
import { Keeper } from './sync/keeper.ts';

export function createHandler(runtime: Runtime): LambdaHandler<unknown, void> {
  const keeper = new Keeper(runtime);
  return createWorker(runtime, (_event, invocation) => keeper.tend(invocation));
}
