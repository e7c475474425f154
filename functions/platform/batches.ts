import { backOff, inChunks, mapConcurrently } from './async.ts';

export interface Batching {
  /** Names the service in the error. */
  readonly service: string;
  readonly size: number;
  readonly inFlight: number;
  /** How many further calls for one batch may get nothing done. */
  readonly stalls: number;
}

/** A batch call can succeed and leave some requests undone. `send` gives those back, and they are sent again. */
export async function sendInBatches<Request>(
  requests: readonly Request[],
  batching: Batching,
  send: (batch: Request[]) => Promise<Request[]>,
): Promise<void> {
  await mapConcurrently(inChunks(requests, batching.size), batching.inFlight, async (batch) => {
    let undone = await send(batch);
    for (let stalls = 0; undone.length > 0;) {
      if (stalls === batching.stalls) throw new Error(`${batching.service} left ${undone.length} requests unprocessed`);
      await backOff(stalls);
      const before = undone.length;
      undone = await send(undone);
      if (undone.length === before) stalls += 1;
    }
  });
}
