import { Table } from '../platform/dynamodb/index.ts';
import type { LambdaHandler, Runtime } from '../platform/runtime.ts';
import { createWorker } from '../platform/worker.ts';
import { finishDeletes } from './store/finish.ts';

export function createHandler(runtime: Runtime): LambdaHandler<unknown, void> {
  const table = new Table(runtime, 'schemas');
  return createWorker(runtime, (_event, invocation) => finishDeletes(table, invocation));
}
