import type { LambdaHandler, Runtime } from '../platform/runtime.ts';
import { createWorker } from '../platform/worker.ts';
import { Planner } from './runs/planner.ts';

export function createHandler(runtime: Runtime): LambdaHandler<unknown, void> {
  const planner = new Planner(runtime);
  return createWorker(runtime, (_event, { log }) => planner.tick(log));
}
