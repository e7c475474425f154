import { randomUUID } from 'node:crypto';
import type { Context } from 'aws-lambda';
import { Logger } from '../../functions/platform/log.ts';
import type { LambdaHandler, LambdaModule, Runtime } from '../../functions/platform/runtime.ts';
import { FUNCTIONS, type FunctionSpec } from '../../lib/topology/index.ts';
import { ACCOUNT, REGION } from '../addresses.ts';

export type Invoke = (functionName: string, event: unknown) => Promise<unknown>;

/** Runs the topology's functions in this process. Each is loaded on first use and then stays warm. */
export function inProcessLambdas(runtimeFor: (name: string, spec: FunctionSpec) => Runtime): Invoke {
  const handlers = new Map<string, Promise<LambdaHandler>>();

  async function load(name: string, spec: FunctionSpec): Promise<LambdaHandler> {
    const runtime = runtimeFor(name, spec);
    try {
      const module = (await import(`../../functions/${spec.feature}/${spec.module}.lambda.ts`)) as LambdaModule;
      return module.createHandler(runtime);
    } catch (error) {
      new Logger(runtime, 'init').error('function failed to start', error);
      throw error;
    }
  }

  return async (name, event) => {
    const spec = FUNCTIONS[name];
    if (!spec) throw new Error(`The topology has no function ${name}`);
    const handler = handlers.get(name) ?? load(name, spec);
    handlers.set(name, handler);
    return (await handler)(event as never, contextFor(name, spec));
  };
}

function contextFor(functionName: string, { memoryMb, timeoutSeconds }: FunctionSpec): Context {
  const deadline = performance.now() + timeoutSeconds * 1000;
  const context: Omit<Context, 'done' | 'fail' | 'succeed'> = {
    functionName,
    functionVersion: '$LATEST',
    invokedFunctionArn: `arn:aws:lambda:${REGION}:${ACCOUNT}:function:${functionName}`,
    memoryLimitInMB: `${memoryMb}`,
    awsRequestId: randomUUID(),
    logGroupName: `/aws/lambda/${functionName}`,
    logStreamName: 'local',
    callbackWaitsForEmptyEventLoop: true,
    getRemainingTimeInMillis: () => Math.max(0, deadline - performance.now()),
  };
  // Node 24 on Lambda has no callbacks either.
  return context as Context;
}
