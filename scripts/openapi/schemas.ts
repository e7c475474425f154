import * as z from 'zod/mini';
import { NOTES } from '../../functions/platform/openapi.ts';

export type JsonSchema = z.core.JSONSchema.JSONSchema;

/** Drops what zod says of every integer, date and record, which would bury the limits that matter. */
function tidy({ jsonSchema: schema }: { jsonSchema: z.core.JSONSchema.BaseSchema }): void {
  if (schema.minimum === Number.MIN_SAFE_INTEGER) delete schema.minimum;
  if (schema.maximum === Number.MAX_SAFE_INTEGER) delete schema.maximum;
  if (schema.format !== undefined) delete schema.pattern;
  // Many tools outside JavaScript cannot read a Unicode property, and would refuse the whole document.
  const isPortable = ({ pattern = '' }: JsonSchema): boolean => !/\\p\{/i.test(pattern);
  if (!isPortable(schema)) delete schema.pattern;
  schema.allOf = schema.allOf?.filter(isPortable);
  if (!schema.allOf?.length) delete schema.allOf;
  if (JSON.stringify(schema.propertyNames) === '{"type":"string"}') delete schema.propertyNames;
}

/** Turns zod schemas into JSON Schema, and gathers those that have names. */
export class Schemas {
  readonly components: Record<string, JsonSchema> = {};

  /** An object stays open unless it is strict, so that a client made from the document survives a new field. */
  of(schema: z.core.$ZodType, io: 'input' | 'output' = 'input'): JsonSchema {
    const converted = z.toJSONSchema(schema, {
      io,
      metadata: NOTES,
      override: tidy,
      unrepresentable: ({ zodSchema, path }) => {
        // A map is how a JSON object is checked when its keys may be anything, even __proto__.
        if (zodSchema instanceof z.core.$ZodMap) {
          return { type: 'object', additionalProperties: this.of(zodSchema._zod.def.valueType) };
        }
        throw new Error(`The schema at /${path.join('/')} is checked with code. Give its form with documentAs.`);
      },
    });
    const text = JSON.stringify(converted).replaceAll('"#/$defs/', '"#/components/schemas/');
    const { $schema: _dialect, $defs, ...rest } = JSON.parse(text) as JsonSchema;
    Object.assign(this.components, $defs);
    return rest;
  }

  /** A parameter arrives as text. What it is converted to says more, where a schema says that at all. */
  ofParameter(schema: z.core.$ZodType): JsonSchema {
    try {
      return this.of(schema, 'output');
    } catch {
      return this.of(schema);
    }
  }
}
