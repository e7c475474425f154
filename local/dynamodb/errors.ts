import type { DynamoReply } from './endpoint.ts';

const SERVICE = 'com.amazonaws.dynamodb.v20120810';

export class DataFolderInUseError extends Error {
  override readonly name = 'DataFolderInUseError';

  constructor(folder: string) {
    super(`The data folder ${folder} is in use by another running Weir.`);
  }
}

export interface ErrorBody {
  readonly __type: string;
  readonly [field: string]: unknown;
}

/** A request that DynamoDB would answer with a 400. */
export class Refusal extends Error {
  readonly body: ErrorBody;

  constructor(body: ErrorBody) {
    super(String(body.message ?? body.Message));
    this.body = body;
  }

  is(name: string): boolean {
    return this.body.__type.endsWith(`#${name}`);
  }
}

export function refusal(name: string, fields: Record<string, unknown>): Refusal {
  return new Refusal({ __type: `${SERVICE}#${name}`, ...fields });
}

export function invalid(message: string): Refusal {
  return new Refusal({ __type: 'com.amazon.coral.validate#ValidationException', message });
}

export function malformed(message: string): Refusal {
  return new Refusal({ __type: 'com.amazon.coral.service#SerializationException', Message: message });
}

export function unknownOperation(operation: string): Refusal {
  const message = `The embedded DynamoDB does not support ${operation}`;
  return new Refusal({ __type: 'com.amazon.coral.service#UnknownOperationException', message });
}

export function replyToFailure(error: unknown): DynamoReply {
  if (error instanceof Refusal) return { status: 400, body: error.body };
  return { status: 500, body: { __type: `${SERVICE}#InternalServerError`, message: withCauses(error) } };
}

function withCauses(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const causes: unknown[] = error instanceof AggregateError ? error.errors : [error.cause];
  return [error.message, ...causes.filter(Boolean).map(withCauses)].filter(Boolean).join(': ');
}
