export interface Reply {
  readonly status: number;
  /** By lower-case name. Without a content type, the API's own JSON type is sent. */
  readonly headers?: Readonly<Record<string, string>>;
  readonly body: string;
}

/** Lambda returns at most 6 MiB, of which this leaves some for the headers. */
export const MAX_REPLY_BYTES = 6 * 1024 * 1024 - 16 * 1024;

export function json(value: unknown, status = 200): Reply {
  return { status, body: JSON.stringify(value) };
}

export function noContent(): Reply {
  return { status: 204, body: '' };
}

/** The body travels inside Lambda's JSON reply, so its quotes and backslashes are escaped once more. */
export function fitsInLambdaReply(body: string): boolean {
  const worstBytesPerCharacter = 6;
  if (body.length * worstBytesPerCharacter <= MAX_REPLY_BYTES) return true;
  return Buffer.byteLength(JSON.stringify(body)) <= MAX_REPLY_BYTES;
}
