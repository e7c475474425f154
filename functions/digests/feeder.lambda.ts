import type { LambdaHandler, Runtime } from '../platform/runtime.ts';
import { createWorker } from '../platform/worker.ts';
import type { Change } from '../registry/index.ts';
import { Feeder } from './leads/feeder.ts';
import { schemaFeed } from './leads/schema-feed.ts';

/** The event of a change, or the minute tick. */
interface WakeUp {
  readonly detail?: Pick<Change, 'sequence'>;
}

export function createHandler(runtime: Runtime): LambdaHandler<WakeUp, void> {
  const feeder = new Feeder(runtime, schemaFeed(runtime));
  return createWorker(runtime, ({ detail }: WakeUp, invocation) => feeder.catchUp(invocation, detail?.sequence));
}
