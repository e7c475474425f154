import { Feeder } from '../digests/index.ts';
import type { LambdaHandler, Runtime } from '../platform/runtime.ts';
import { createWorker } from '../platform/worker.ts';
import { configFeed } from './feed.ts';

export function createHandler(runtime: Runtime): LambdaHandler<unknown, void> {
  const feeder = new Feeder(runtime, configFeed(runtime));
  return createWorker(runtime, (_event, invocation) => feeder.catchUp(invocation));
}
