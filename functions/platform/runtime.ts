import type { DynamoDBClientConfig } from '@aws-sdk/client-dynamodb';
import type { Context } from 'aws-lambda';
import type { Caller } from './caller.ts';

/** The options that all the SDK's clients have in common, as far as Weir sets them. */
export type AwsClientConfig = Pick<
  DynamoDBClientConfig,
  | 'cacheMiddleware'
  | 'credentials'
  | 'defaultsMode'
  | 'defaultUserAgentProvider'
  | 'ignoreConfiguredEndpointUrls'
  | 'region'
  | 'requestHandler'
  | 'signer'
> & { readonly endpointProvider?: () => { readonly url: URL } };

/** Everything that a function takes from its surroundings, so that it runs unchanged on Lambda and on a laptop. */
export interface Runtime {
  readonly env: Readonly<Record<string, string | undefined>>;
  /** Given to every AWS SDK client. */
  readonly aws: AwsClientConfig;
  /** Weir's clock, in epoch milliseconds: for timestamps and due times. It can be frozen or advanced locally. */
  readonly now: () => number;
  /** Real milliseconds since some fixed moment: for caches, timeouts and backoff. */
  readonly elapsed: () => number;
  readonly writeLog: (line: string) => void;
  /** Turns keys off: every request acts as this caller. No environment variable can set it. */
  readonly assumedCaller?: Caller;
  /** Absent on Lambda, where nobody waits for a worker to end. */
  readonly host?: WorkerHost;
}

/** Lets a worker wait out an outage in real time without holding up the process that runs it. */
export interface WorkerHost {
  /** For a worker with nothing in hand, which counts as idle meanwhile. When roused, it should try again at once. */
  rest(ms: number): Promise<'rested' | 'roused'>;
  isStopping(): boolean;
}

export type LambdaHandler<Event = never, Result = unknown> = (event: Event, context: Context) => Promise<Result>;

/** What every `*.lambda.ts` file exports. */
export interface LambdaModule {
  readonly createHandler: (runtime: Runtime) => LambdaHandler;
}

export function lambdaRuntime(): Runtime {
  return {
    env: process.env,
    aws: {
      cacheMiddleware: true,
      requestHandler: { connectionTimeout: 2000, requestTimeout: 5000, throwOnRequestTimeout: true },
    },
    now: () => Date.now(),
    // The wall clock, because a monotonic one may stand still while Lambda has the process frozen.
    elapsed: () => Date.now(),
    writeLog: (line) => void process.stdout.write(`${line}\n`),
  };
}

export function requireVariable(runtime: Runtime, name: string): string {
  const value = runtime.env[name];
  if (!value) throw new Error(`The environment variable ${name} is not set. Does the topology grant it?`);
  return value;
}

/** Makes `create` run once per runtime, so that a function's modules share a client or a cache. */
export function oncePerRuntime<Value extends object>(create: (runtime: Runtime) => Value): (runtime: Runtime) => Value {
  const values = new WeakMap<Runtime, Value>();
  return (runtime) => {
    const value = values.get(runtime) ?? create(runtime);
    values.set(runtime, value);
    return value;
  };
}
