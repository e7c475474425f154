import type { SchemaFormat } from '../format.ts';
import { describeChanges } from './changes.ts';
import { findIncompatibilities } from './compatibility.ts';
import { equivalenceKey } from './equivalence.ts';
import type { AvroSchema } from './model.ts';
import { normalize } from './normalize.ts';
import { parse } from './parse.ts';
import { print, STORED, withoutReferences } from './print.ts';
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
