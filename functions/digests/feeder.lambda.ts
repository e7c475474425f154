import { Mutex } from '../platform/async.ts';
import type { LambdaHandler, Runtime } from '../platform/runtime.ts';
import { createWorker } from '../platform/worker.ts';
import { SchemaFeeder } from './leads/schema-feeder.ts';

export function createHandler(runtime: Runtime): LambdaHandler<unknown, void> {
  const feeder = new SchemaFeeder(runtime);
  // A burst of changes wakes the function once for each. Where those share an instance, the first does the work.
  const oneAtATime = new Mutex();
  return createWorker(runtime, (_event, invocation) => oneAtATime.run(() => feeder.catchUp(invocation)));
}
