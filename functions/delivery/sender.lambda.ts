import type { DynamoDBStreamEvent } from 'aws-lambda';
import type { LambdaHandler, Runtime } from '../platform/runtime.ts';
import { createWorker, type ScheduleEvent } from '../platform/worker.ts';
import { openMailChannel } from './mail-channel.ts';
import { Shift } from './shift.ts';

type WakeUp = DynamoDBStreamEvent | ScheduleEvent;

export function createHandler(runtime: Runtime): LambdaHandler<WakeUp, void> {
  return createWorker(runtime, async (event: WakeUp, invocation) => {
    // The stream also reports the sender's own removals.
    if ('Records' in event && event.Records.every(({ eventName }) => eventName === 'REMOVE')) return;
    await new Shift(runtime, invocation, 'mail', openMailChannel).work();
  });
}
