import type { ParserName } from '../parsers.ts';
import { AVRO } from './avro.ts';
import type { Shape } from './build.ts';
import { JSON_SCHEMA } from './json-schema.ts';
import { PROTOBUF } from './protobuf.ts';
import * as small from './small-languages.ts';

/** Texts that are built to take the most time, memory or stack for their size. */
export const SHAPES = {
  avro: AVRO,
  jsonSchema: JSON_SCHEMA,
  protobuf: PROTOBUF,
  template: small.TEMPLATE,
  expression: small.EXPRESSION,
  schedule: small.SCHEDULE,
  keywords: small.KEYWORDS,
  exposition: small.EXPOSITION,
  configValue: small.CONFIG_VALUE,
  properties: small.PROPERTIES,
} satisfies Partial<Record<ParserName, Record<string, Shape>>>;
