import { InvokeCommand, LambdaClient } from '@aws-sdk/client-lambda';
import { functionVariable, type InvokedFunction } from './resources.ts';
import { requireVariable, type Runtime } from './runtime.ts';

/** Invokes another of Weir's functions. The SDK repeats a call that fails in transit, so requests must bear that. */
export class Invoker<Request> {
  readonly #client: LambdaClient;
  readonly #name: string;

  constructor(runtime: Runtime, name: InvokedFunction) {
    this.#client = new LambdaClient(runtime.aws);
    this.#name = requireVariable(runtime, functionVariable(name));
  }

  /** Waits for the function's result. */
  async call<Result>(request: Request, timeoutMs: number): Promise<Result> {
    const command = new InvokeCommand({ FunctionName: this.#name, Payload: JSON.stringify(request) });
    const limits = { requestTimeout: timeoutMs, abortSignal: AbortSignal.timeout(timeoutMs) };
    const { FunctionError, Payload } = await this.#client.send(command, limits);
    if (FunctionError !== undefined || !Payload) throw new Error(`${this.#name} failed. Its log says why`);
    return JSON.parse(Payload.transformToString()) as Result;
  }

  /** Returns once Lambda has queued the request. */
  async start(request: Request): Promise<void> {
    const input = { FunctionName: this.#name, InvocationType: 'Event', Payload: JSON.stringify(request) } as const;
    await this.#client.send(new InvokeCommand(input));
  }
}
