import type { CompatibilityOptions, Dependency } from '../../../functions/formats/format.ts';
import { jsonSchema } from '../../../functions/formats/json-schema/index.ts';

export const DRAFT_04 = { $schema: 'http://json-schema.org/draft-04/schema#' };
export const DRAFT_06 = { $schema: 'http://json-schema.org/draft-06/schema#' };
export const MODERN = { $schema: 'https://json-schema.org/draft/2020-12/schema' };

/** A string is taken as the schema's text. */
function textOf(schema: unknown): string {
  return typeof schema === 'string' ? schema : JSON.stringify(schema);
}

export function reference(name: string, schema: unknown, references: Dependency[] = []): Dependency {
  return { name, subject: name, version: 1, text: textOf(schema), references };
}

export function parse(schema: unknown, references: Dependency[] = []) {
  return jsonSchema.parse({ text: textOf(schema), references }, { validation: 'strict' });
}

export function findings(previous: unknown, next: unknown, options: Partial<CompatibilityOptions> = {}) {
  return jsonSchema.findIncompatibilities(parse(previous), parse(next), {
    direction: 'backward',
    policy: 'STRICT',
    ...options,
  });
}

export function errorTypes(previous: unknown, next: unknown, options: Partial<CompatibilityOptions> = {}) {
  return findings(previous, next, options).map(({ errorType }) => errorType);
}

export function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}
