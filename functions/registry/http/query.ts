import * as z from 'zod/mini';

/** A query parameter of Weir's own routes, which unlike the protocol's are read strictly. */
export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): z.ZodMiniType<number> {
  const digits = z.string().check(z.regex(/^\d+$/, 'must be a whole number'));
  return z.pipe(z.pipe(digits, z.transform(Number)), z.number().check(z.gte(min), z.lte(max)));
}
