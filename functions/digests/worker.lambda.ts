import type { SQSBatchResponse, SQSEvent } from 'aws-lambda';
import type { LambdaHandler, Runtime } from '../platform/runtime.ts';
import { createQueueWorker } from '../platform/worker.ts';
import { batchMessage } from './runs/batch-queue.ts';
import { BatchRunner } from './runs/batch-runner.ts';

export function createHandler(runtime: Runtime): LambdaHandler<SQSEvent, SQSBatchResponse> {
  const runner = new BatchRunner(runtime);
  return createQueueWorker(runtime, batchMessage, ({ batchId }, invocation) => runner.run(batchId, invocation));
}
