import type { SchemaFormat, SchemaType } from './format.ts';

export * from './format.ts';

const LOADERS: Record<SchemaType, () => Promise<SchemaFormat>> = {
  AVRO: async () => (await import('./avro/index.ts')).avro,
  JSON: async () => (await import('./json-schema/index.ts')).jsonSchema,
  PROTOBUF: async () => (await import('./protobuf/index.ts')).protobuf,
};

/** A format's code is loaded on first use, so that reading a schema never waits for a parser. */
export function loadFormat(type: SchemaType): Promise<SchemaFormat> {
  return LOADERS[type]();
}
