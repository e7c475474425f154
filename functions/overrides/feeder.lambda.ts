import { Mutex } from '../platform/async.ts';
import type { LambdaHandler, Runtime } from '../platform/runtime.ts';
import { createWorker } from '../platform/worker.ts';
import { ConfigFeeder } from './feeder.ts';

export function createHandler(runtime: Runtime): LambdaHandler<unknown, void> {
  const feeder = new ConfigFeeder(runtime);
  const turns = new Mutex();
  return createWorker(runtime, (_event, invocation) => turns.run(() => feeder.catchUp(invocation)));
}
