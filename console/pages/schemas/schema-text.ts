import type { SchemaType } from '../../../functions/formats/index.ts';

export const TYPE_NAMES: Readonly<Record<SchemaType, string>> = {
  AVRO: 'Avro',
  PROTOBUF: 'Protobuf',
  JSON: 'JSON Schema',
};

const JSON_TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|\{\s*\}|\[\s*\]|[{}[\],:]|[^\s{}[\],:"]+/g;

/** Works on tokens, because parsing would round a large default and so change the schema. */
export function indentJson(json: string): string {
  let depth = 0;
  const newLine = (change: number): string => `\n${'  '.repeat(Math.max(0, (depth += change)))}`;
  return Array.from(json.matchAll(JSON_TOKEN), ([token]) => {
    if (token === '{' || token === '[') return token + newLine(1);
    if (token === '}' || token === ']') return newLine(-1) + token;
    if (token === ',') return token + newLine(0);
    return token === ':' ? ': ' : token;
  }).join('');
}

export function readableText({ schema, schemaType }: { schema: string; schemaType?: SchemaType }): string {
  return schemaType === 'PROTOBUF' ? schema : indentJson(schema);
}

/** What the editor starts a new subject with. */
export const STARTERS: Readonly<Record<SchemaType, string>> = {
  AVRO: indentJson(
    '{"type":"record","name":"Sample","namespace":"com.example","fields":[{"name":"id","type":"string"}]}',
  ),
  PROTOBUF: 'syntax = "proto3";\npackage com.example;\n\nmessage Sample {\n  string id = 1;\n}\n',
  JSON: indentJson(
    '{"title":"Sample","type":"object","properties":{"id":{"type":"string"}},"additionalProperties":false}',
  ),
};
