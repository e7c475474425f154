import { OutboundClient } from '../platform/outbound/index.ts';
import type { LambdaHandler, Runtime } from '../platform/runtime.ts';
import { createWorker } from '../platform/worker.ts';
import { ChangeFeed, RegistryReader } from '../registry/index.ts';
import { ExporterStore } from './store.ts';
import { Supervisor } from './worker/supervisor.ts';

/** Whatever wakes it, it runs every exporter that is behind, from its stored offset. */
export function createHandler(runtime: Runtime): LambdaHandler {
  const services = {
    runtime,
    store: new ExporterStore(runtime),
    feed: new ChangeFeed(runtime),
    source: new RegistryReader(runtime),
    outbound: new OutboundClient(),
  };
  return createWorker(runtime, (_event, invocation) => new Supervisor({ ...services, ...invocation }).run());
}
