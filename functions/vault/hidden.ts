import { HttpError, quote } from '../platform/http/errors.ts';

/** What an answer shows in place of a secret. */
export const HIDDEN = '[hidden]';

/** The value to store for a secret field: sending `[hidden]` back keeps the stored one. */
export function keepIfHidden(field: string, given: string, stored: string | undefined): string {
  if (given !== HIDDEN) return given;
  if (stored !== undefined) return stored;
  throw new HttpError(
    422,
    `${quote(field)} is ${HIDDEN}, but there is no stored value to keep. Send the value itself.`,
  );
}
