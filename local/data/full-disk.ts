import { HttpError } from '../../functions/platform/http/index.ts';
import type { DynamoEndpoint } from '../dynamodb/index.ts';

/** As Node and LevelDB put it: the disk, a quota, or a limit on the size of files. */
const NO_ROOM = /\b(ENOSPC|EDQUOT|EFBIG)\b|: (No space left on device|Dis[kc] quota exceeded|File too large)/;

/** A handler passes an `HttpError` on to its caller, and the SDK does not retry it. */
export class DiskFullError extends HttpError {
  constructor(cause: unknown) {
    super(507, 'The disk that holds the data folder is full. Nothing can be stored until 5 MB are free.', { cause });
  }
}

export function isForLackOfRoom(error: unknown): boolean {
  return error instanceof Error && (NO_ROOM.test(error.message) || isForLackOfRoom(error.cause));
}

/** Rejects with the cause, unlike other endpoints, where the embedded DynamoDB would only answer 500. */
export function reportingFullDisk(dynamo: DynamoEndpoint): DynamoEndpoint {
  return {
    ...dynamo,
    async call(operation, input) {
      const reply = await dynamo.call(operation, input);
      const failure = reply.status === 500 ? JSON.stringify(reply.body) : undefined;
      if (failure && NO_ROOM.test(failure)) throw new DiskFullError(new Error(failure));
      return reply;
    },
  };
}
