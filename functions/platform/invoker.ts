import { InvokeCommand, LambdaClient } from '@aws-sdk/client-lambda';
import { HttpError } from './http/errors.ts';
import { functionVariable, type InvokedFunction } from './resources.ts';
import { requireVariable, type Runtime } from './runtime.ts';

const WAKING = 'is waking up, as a function in a VPC must after weeks without a call. Try again in a few minutes.';
const NO_NETWORK = 'could not join its VPC. Check that its subnets have free addresses, and try again.';

/** Why Lambda did not run a function, by the name of its error. */
const WHY_UNAVAILABLE = new Map([
  ['ResourceNotReadyException', WAKING],
  ['ResourceConflictException', WAKING],
  ['ENILimitReachedException', NO_NETWORK],
  ['SubnetIPAddressLimitReachedException', NO_NETWORK],
  ['TooManyRequestsException', "was throttled, because the account's Lambda concurrency is used up. Try again."],
]);

/** Invokes another of Weir's functions. The SDK repeats a call that fails in transit, so requests must bear that. */
export class Invoker<Request> {
  readonly #client: LambdaClient;
  readonly #name: string;

  constructor(runtime: Runtime, name: InvokedFunction) {
    this.#client = new LambdaClient(runtime.aws);
    this.#name = requireVariable(runtime, functionVariable(name));
  }

  /** Waits for the function's result. If Lambda cannot run it for now, the error answers 503. */
  async call<Result>(request: Request, timeoutMs: number): Promise<Result> {
    const command = new InvokeCommand({ FunctionName: this.#name, Payload: JSON.stringify(request) });
    const limits = { requestTimeout: timeoutMs, abortSignal: AbortSignal.timeout(timeoutMs) };
    const { FunctionError, Payload } = await this.#client.send(command, limits).catch((error: Error) => {
      const why = WHY_UNAVAILABLE.get(error.name);
      throw why ? new HttpError(503, `The function ${this.#name} ${why}`) : error;
    });
    if (FunctionError !== undefined || !Payload) throw new Error(`${this.#name} failed. Its log says why`);
    return JSON.parse(Payload.transformToString()) as Result;
  }

  /** Returns once Lambda has queued the request. */
  async start(request: Request): Promise<void> {
    const input = { FunctionName: this.#name, InvocationType: 'Event', Payload: JSON.stringify(request) } as const;
    await this.#client.send(new InvokeCommand(input));
  }
}
