/**
 * The terms in which each feature's `openapi.ts` says what a route itself cannot: its purpose and its answer.
 * Only the build reads those modules, so they add nothing to a function's bundle.
 */
import * as z from 'zod/mini';
import type { Access } from './http/index.ts';

type Schema = z.ZodMiniType;

/** A body that is not JSON, or not only. */
export interface Media {
  readonly media: Readonly<Record<string, Schema>>;
}

/** A schema stands for a 200 with that JSON. `verbatim` is a 200 whose text only claims to be JSON. */
export type Answer = Schema | Media | 'no-content' | 'empty' | 'verbatim';

/** Prose for one that the route's own schema types, or a schema from {@link noted} for one that it does not. */
export type Parameter = string | Schema;

export interface Operation {
  readonly id: string;
  readonly summary: string;
  readonly description?: string;
  readonly answer: Answer;
  /** The query parameters that the handler reads for itself. */
  readonly reads?: readonly string[];
  /** Where this route's meaning differs from the family's. */
  readonly parameters?: Readonly<Record<string, Parameter>>;
  /** For a handler that checks the body, or its items, for itself. */
  readonly body?: Schema;
  /** For a handler that asks more of the caller than the route does. */
  readonly access?: Access;
}

/** By method and path, such as `GET /subjects`. */
export type Operations = Readonly<Record<string, Operation>>;

export interface Family {
  readonly tag: string;
  readonly description: string;
  /** @default `{error_code, message}` */
  readonly refusal?: Schema | Media;
  /** Of JSON bodies. @default application/json */
  readonly mediaTypes?: readonly string[];
  /** Those of paths and of queries, by name. */
  readonly parameters?: Readonly<Record<string, Parameter>>;
  readonly operations: Operations;
}

export const NOTES = z.registry<{ id?: string; description?: string }>();

/** Lists the schema among the document's components. */
export function named<Given extends Schema>(id: string, schema: Given): Given {
  NOTES.add(schema, { id });
  return schema;
}

export function noted<Given extends Schema>(schema: Given, description: string): Given {
  const copy = z.clone(schema);
  NOTES.add(copy, { description });
  return copy;
}

/** Gives the usual form of what a schema checks with code, which JSON Schema cannot be derived from. */
export function documentAs(schema: Schema, form: z.core.JSONSchema.JSONSchema): void {
  schema._zod.toJSONSchema = () => structuredClone(form);
}

export const texts = z.array(z.string());
export const textsByName = z.record(z.string(), z.string());
export const isoTime = z.iso.datetime();
export const epochMs = noted(z.int(), 'Epoch milliseconds.');
export const html = z.string();

export const codedRefusal = named(
  'Refusal',
  z.object({
    error_code: noted(z.int(), 'The status, or the status and two digits that tell its causes apart.'),
    message: z.string(),
  }),
);
