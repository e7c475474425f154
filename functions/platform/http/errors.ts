/** A refusal whose message is fit for the caller. Any other error is logged and answered with a bare 500. */
export class HttpError extends Error {
  override readonly name = 'HttpError';
  readonly status: number;
  /** The status, or the status followed by two digits that tell its causes apart. */
  readonly code: number;

  constructor(code: number, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
    this.status = code < 1000 ? code : Math.floor(code / 100);
  }
}

const LONGEST_QUOTE = 200;

/** Quotes a caller's text in a message, shortened. */
export function quote(text: string): string {
  return `'${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}'`;
}
