export type OutboundFailure = 'address' | 'network' | 'timeout' | 'tls' | 'redirect' | 'too-large' | 'request';

/** A call that gave no usable reply. The message names the host at most, so it is fit to log and to show. */
export class OutboundError extends Error {
  override readonly name = 'OutboundError';
  readonly failure: OutboundFailure;
  /** Whether the same call may succeed later with nothing changed on Weir's side. */
  readonly retryable: boolean;

  constructor(failure: OutboundFailure, message: string, retryable: boolean) {
    super(message);
    this.failure = failure;
    this.retryable = retryable;
  }
}

/** Whether a reply's status says "not now" rather than "no". */
export function isRetryableStatus(status: number): boolean {
  return status === 408 || status === 425 || status === 429 || status >= 500;
}

const NETWORK_PHRASES = new Map([
  ['ECONNREFUSED', 'refused the connection'],
  ['ECONNRESET', 'closed the connection before it had answered'],
  ['ENOTFOUND', 'was not found in DNS'],
  ['EAI_AGAIN', 'could not be looked up in DNS'],
]);

const TLS_CODE = /^(ERR_(TLS|SSL|OSSL)_|EPROTO$|UNABLE_TO_|INVALID_(CA|PURPOSE)$)|CERT/;
/** The other side mends these by renewing its certificate. */
const PASSING_TLS_CODES = new Set(['CERT_HAS_EXPIRED', 'CERT_NOT_YET_VALID']);
const BAD_REQUEST_CODE = /^ERR_(INVALID_|UNESCAPED_|HTTP_INVALID_)/;

export function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : 'UNKNOWN';
}

/** Keeps only the code of Node's error, whose message and properties can quote the URL or a header. */
export function asOutboundError(error: unknown, host: string): OutboundError {
  if (error instanceof OutboundError) return error;
  const code = codeOf(error);
  if (BAD_REQUEST_CODE.test(code)) {
    return new OutboundError('request', `The request to ${host} has a URL or header that HTTP cannot carry.`, false);
  }
  if (TLS_CODE.test(code)) {
    const message = `TLS with ${host} failed (${code}). Check the certificates on both sides.`;
    return new OutboundError('tls', message, PASSING_TLS_CODES.has(code));
  }
  return new OutboundError(
    'network',
    `${host} ${NETWORK_PHRASES.get(code) ?? 'could not be reached'} (${code}).`,
    true,
  );
}
