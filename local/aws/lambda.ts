import { FUNCTIONS } from '../../lib/topology/index.ts';
import { functionNameOf } from '../addresses.ts';
import type { Background } from '../runtime/background.ts';
import { type AwsCall, awsError, type AwsReply } from './call.ts';

const MAX_SYNCHRONOUS_BYTES = 6 * 1024 * 1024;
const MAX_EVENT_BYTES = 1024 * 1024;

const FUNCTION_FAILED: AwsReply = {
  status: 200,
  headers: { 'x-amz-function-error': 'Unhandled' },
  body: { errorMessage: 'The function failed' },
};

/** Lambda's Invoke. Requests and results pass through JSON, within Lambda's limits. */
export async function invokeFunction(call: AwsCall, background: Background): Promise<AwsReply> {
  const { FunctionName, InvocationType, Payload } = call.input;
  const name = Object.keys(FUNCTIONS).find((each) => functionNameOf(each) === FunctionName);
  if (!name) return awsError(call, 'ResourceNotFoundException', 'There is no such function', 404);

  const isEvent = InvocationType === 'Event';
  if (Buffer.byteLength(String(Payload)) > (isEvent ? MAX_EVENT_BYTES : MAX_SYNCHRONOUS_BYTES)) {
    return awsError(call, 'RequestTooLargeException', 'The payload is too large', 413);
  }
  const ended = new Promise<{ result: unknown } | undefined>((resolve) =>
    background.invoke(name, JSON.parse(String(Payload)), resolve),
  );
  if (isEvent) return { status: 202, body: {} };

  const outcome = background.isStopping() ? undefined : await ended;
  const body = JSON.stringify(outcome?.result ?? null);
  return outcome && Buffer.byteLength(body) <= MAX_SYNCHRONOUS_BYTES ? { status: 200, body } : FUNCTION_FAILED;
}
