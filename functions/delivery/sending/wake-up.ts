import type { DynamoDBStreamEvent } from 'aws-lambda';
import type { LambdaHandler, Runtime } from '../../platform/runtime.ts';
import { createWorker, type Invocation, type ScheduleEvent } from '../../platform/worker.ts';

type WakeUp = DynamoDBStreamEvent | ScheduleEvent;
export type SenderHandler = LambdaHandler<WakeUp, void>;

export function createSender(runtime: Runtime, work: (invocation: Invocation) => Promise<void>): SenderHandler {
  return createWorker(runtime, async (event: WakeUp, invocation) => {
    // The stream also reports the sender's own removals.
    if ('Records' in event && event.Records.every(({ eventName }) => eventName === 'REMOVE')) return;
    await work(invocation);
  });
}
