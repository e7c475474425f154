/** DynamoDB's wire JSON. An error's body carries `__type`, as the service's does. */
export interface DynamoReply {
  readonly status: number;
  readonly body: unknown;
}

export interface DynamoEndpoint {
  /** Runs an operation, such as `GetItem`, on parsed wire JSON. Every failure is a reply, never a rejection. */
  call(operation: string, input: unknown): Promise<DynamoReply>;
  close(): Promise<void>;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The error's name without its namespace, or undefined for a success. */
export function errorNameOf({ body }: DynamoReply): string | undefined {
  return isRecord(body) && typeof body.__type === 'string' ? body.__type.split('#').at(-1) : undefined;
}
