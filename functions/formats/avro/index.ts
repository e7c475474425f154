import type { SchemaFormat } from '../format.ts';
import { findIncompatibilities } from './compare/compatibility.ts';
import { describeChanges } from './describe/changes.ts';
import { equivalenceKey } from './equivalence.ts';
import type { AvroSchema } from './model.ts';
import { normalize } from './normalize.ts';
import { print, STORED, withoutReferences } from './print.ts';
import { parse } from './read/parse.ts';
import { editTags, listTags } from './tags.ts';

export type { AvroSchema } from './model.ts';

export const avro: SchemaFormat<AvroSchema> = {
  parse,
  normalize,
  render: (schema, format) => (format === 'resolved' ? print(withoutReferences(schema.root), STORED) : schema.text),
  equivalenceKey,
  findIncompatibilities,
  describeChanges,
  listTags,
  editTags,
};
