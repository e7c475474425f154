/** What the digest routes have in common. */
import * as z from 'zod/mini';
import { type HttpError, json, type Reply } from '../platform/http/index.ts';

export const ok = (fields?: object): Reply => json({ status: 'ok', ...fields });
export const refuse = ({ message, status }: HttpError): Reply => json({ status: 'error', reason: message }, status);

/** A field that `parse` converts, or refuses by giving `undefined`. */
export function parsed<Given, Value>(
  given: z.ZodMiniType<Given, Given>,
  message: string,
  parse: (input: Given) => Value | undefined,
): z.ZodMiniType<Value, Given> {
  const convert = z.transform((input: Given, context) => {
    const value = parse(input);
    if (value !== undefined) return value;
    context.issues.push({ code: 'custom', message, input });
    return z.NEVER;
  });
  return z.pipe(given, convert);
}

export const pageNumber = parsed(z.string(), 'must be a whole number from 1', (text) =>
  /^[1-9]\d{0,8}$/.test(text) ? Number(text) : undefined,
);
