import { Invoker } from '../platform/invoker.ts';
import type { LambdaHandler, Runtime } from '../platform/runtime.ts';
import { MINUTE_MS } from '../platform/time.ts';
import { createWorker, type ScheduleEvent } from '../platform/worker.ts';
import { listClusters } from './clusters/store.ts';
import type { WorkerRequest } from './protocol.ts';

/** Gives each cluster an invocation of its own and waits for none, so that no cluster can delay another. */
export function createHandler(runtime: Runtime): LambdaHandler<ScheduleEvent> {
  const worker = new Invoker<WorkerRequest>(runtime, 'kafka-worker');
  return createWorker(runtime, async () => {
    const minute = Math.floor(runtime.now() / MINUTE_MS) * MINUTE_MS;
    const connected = (await listClusters(runtime)).filter((cluster) => cluster.connected);
    const starts = connected.map(({ id }) => worker.start({ operation: 'collect', clusterId: id, minute }));
    // A failure is thrown only when the rest have started, since Lambda would freeze those under way.
    await Promise.allSettled(starts);
    await Promise.all(starts);
  });
}
