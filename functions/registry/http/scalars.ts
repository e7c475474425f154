/** Confluent converts between JSON's scalars before it validates, and clients have come to rely on it. */

import * as z from 'zod/mini';
import { toInteger } from './parameters.ts';

type Schema<Value> = z.ZodMiniType<Value>;

function converted<Value>(expected: string, convert: (input: unknown) => Value | undefined): Schema<Value> {
  return z.transform((input, context) => {
    const value = convert(input);
    if (value !== undefined) return value;
    context.issues.push({ code: 'custom', input, message: `must be ${expected}` });
    return z.NEVER;
  });
}

function toText(input: unknown): string | undefined {
  return typeof input === 'string' || typeof input === 'number' || typeof input === 'boolean' ? `${input}` : undefined;
}

const BOOLEANS = new Map(Object.entries({ true: true, false: false }));

export const text = converted('a string', toText);

export const integer = converted('a 32-bit integer', (input) =>
  toInteger(typeof input === 'number' ? `${Math.trunc(input)}` : (toText(input) ?? '').trim()),
);

export const boolean = converted('true or false', (input) =>
  typeof input === 'number' ? input !== 0 : BOOLEANS.get(toText(input)?.toLowerCase() ?? ''),
);

/** `null` counts as absent. */
export function maybe<Value>(schema: Schema<Value>): z.ZodMiniOptional<Schema<Value | undefined>> {
  return z.optional(mapped(z.nullable(schema), (value) => value ?? undefined));
}

export function mapped<Input, Value>(schema: Schema<Input>, map: (input: Input) => Value): Schema<Value> {
  return z.pipe(schema, z.transform(map));
}

/** Unlike `z.record`, it keeps a key named `__proto__`. */
export function dictionary<Value>(values: Schema<Value>): Schema<Record<string, Value>> {
  const asMap = converted('a JSON object', (input) =>
    typeof input === 'object' && input && !Array.isArray(input)
      ? new Map<string, unknown>(Object.entries(input))
      : undefined,
  );
  return mapped(z.pipe(asMap, z.map(z.string(), values)), (map) => Object.fromEntries(map));
}
