/** Fields that both families of routes take. Numbers and flags may come as text, as 64-bit numbers do in JSON. */
import * as z from 'zod/mini';
import { HttpError } from '../../platform/http/index.ts';
import { MAX_NAME_LENGTH } from '../limits.ts';

const DECIMAL = /^[+-]?(\d{1,30}(\.\d{0,30})?|\.\d{1,30})(e[+-]?\d{1,3})?$/i;

function converted<Value>(convert: (given: unknown) => unknown, schema: z.ZodMiniType<Value>): z.ZodMiniType<Value> {
  return z.pipe(z.transform(convert), schema);
}

const toNumber = (given: unknown): unknown =>
  typeof given === 'string' && DECIMAL.test(given.trim()) ? Number(given) : given;

export const decimal = converted(toNumber, z.number());

export function whole(min: number, max = Number.MAX_SAFE_INTEGER): z.ZodMiniType<number> {
  return converted(toNumber, z.int().check(z.gte(min), z.lte(max)));
}

export const flag = converted(
  (given) => (typeof given === 'string' && /^(true|false)$/i.test(given) ? given.toLowerCase() === 'true' : given),
  z.boolean(),
);

export const text = (longest: number): z.ZodMiniString<string> => z.string().check(z.maxLength(longest));

export const name = text(MAX_NAME_LENGTH).check(
  z.regex(/\S/, 'must not be empty'),
  z.regex(/^\P{Cs}*$/u, 'must be well-formed Unicode'),
);

/** One of the names, in any case. */
export function oneOf<const Name extends string>(names: readonly Name[]): z.ZodMiniType<Name> {
  return converted((given) => (typeof given === 'string' ? given.toUpperCase() : given), z.enum(names));
}

/** An array, or one text that stands for an array of itself. */
export function listOf<Item>(item: z.ZodMiniType<Item>, most: number): z.ZodMiniType<Item[]> {
  return converted((given) => (typeof given === 'string' ? [given] : given), z.array(item).check(z.maxLength(most)));
}

/** Splits at the commas outside braces. */
export function splitAtCommas(texts: readonly string[]): string[] {
  const parts = texts.flatMap((each) => each.match(/(?:\{[^{}]*\}|[^,])+/g) ?? []);
  return [...new Set(parts.map((part) => part.trim()).filter(Boolean))];
}

export function required<Value>(field: string, value: Value | null | undefined): Value {
  if (value === null || value === undefined) throw new HttpError(400, `${field} is required.`);
  return value;
}
