/** The three ways in which an exporter stops before it has caught up. The first two messages become its trace. */

/** May pass by itself, so the exporter tries again. */
export class Outage extends Error {
  override readonly name = 'Outage';
  readonly retryAfterMs: number;

  constructor(message: string, retryAfterMs = 0) {
    super(message);
    this.retryAfterMs = retryAfterMs;
  }
}

/** Cannot pass until someone acts, so the exporter pauses. The message says what to do. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
  /** The destination's `error_code`, or its status if it gave none. */
  readonly code: number | undefined;

  constructor(message: string, code?: number) {
    super(message);
    this.code = code;
  }
}

/** No fault of the exporter's: a command came, the lease was lost, or the invocation is out of time. */
export class Interruption extends Error {
  override readonly name = 'Interruption';
}

/** For `.catch`: a refusal with a code that `isExpected` picks becomes `undefined`. */
export function tolerating(isExpected: (code: number) => boolean): (error: unknown) => undefined {
  return (error) => {
    if (error instanceof Refusal && error.code !== undefined && isExpected(error.code)) return undefined;
    throw error;
  };
}

export const isForbidden = (code: number): boolean => String(code).startsWith('403');
/** The registry's own "not found". A bare 404 is a wrong URL, and must not pass for a subject that is gone. */
export const isNotFound = (code: number): boolean => code > 40_400 && code < 40_500;
export const isStillReferenced = (code: number): boolean => code === 42_206;
