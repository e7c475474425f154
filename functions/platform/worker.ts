import middy from '@middy/core';
import type { Context, SQSBatchResponse, SQSEvent } from 'aws-lambda';
import type * as z from 'zod/mini';
import { Logger } from './log.ts';
import type { LambdaHandler, Runtime } from './runtime.ts';

/** Kept back from the function's timeout, to finish the step in hand and store where the work stands. */
const WIND_DOWN_MS = 15_000;

export interface Invocation {
  readonly log: Logger;
  /** False once the function should stop and leave the rest to a later invocation. */
  readonly hasTime: () => boolean;
}

/** The event that a schedule of the topology delivers. */
export interface ScheduleEvent {
  readonly schedule: string;
}

/** A handler for schedules, streams and bus events. A failure is logged and rethrown, so that Lambda counts it. */
export function createWorker<Event, Result = void>(
  runtime: Runtime,
  work: (event: Event, invocation: Invocation) => Promise<Result>,
): LambdaHandler<Event, Result> {
  const loggerFor = (context: Context): Logger => new Logger(runtime, context.awsRequestId);
  return middy<Event, Result>({ timeoutEarlyInMillis: 0 })
    .onError(({ error, context }) => loggerFor(context).error('invocation failed', error))
    .handler((event, context) =>
      work(event, { log: loggerFor(context), hasTime: () => context.getRemainingTimeInMillis() > WIND_DOWN_MS }),
    );
}

/** A handler for a queue. A message that fails is delivered again, without the rest of its batch. */
export function createQueueWorker<Message>(
  runtime: Runtime,
  schema: z.ZodMiniType<Message>,
  work: (message: Message, invocation: Invocation) => Promise<void>,
): LambdaHandler<SQSEvent, SQSBatchResponse> {
  return createWorker(runtime, async ({ Records }: SQSEvent, invocation) => {
    const batchItemFailures = [];
    for (const { body, messageId } of Records) {
      try {
        await work(schema.parse(JSON.parse(body)), invocation);
      } catch (error) {
        invocation.log.error('message failed', error, { messageId });
        batchItemFailures.push({ itemIdentifier: messageId });
      }
    }
    return { batchItemFailures };
  });
}
