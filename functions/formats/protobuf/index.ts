import type { ParsedSchema, ParseOptions, SchemaFormat, SchemaSource } from '../format.ts';
import { allFields, type HasOptions, nameOf, type Option, type ProtoFile } from './ast.ts';
import { describeChanges, type Version } from './changes.ts';
import { findIncompatibilities } from './compare/compatibility.ts';
import { buildDescriptor, descriptorToBase64 } from './descriptor/to-descriptor.ts';
import { qualified } from './names/scope.ts';
import { Symbols } from './names/symbols.ts';
import { normalizeFile } from './normalize.ts';
import { readFile } from './read.ts';
import { editTags, listTags } from './tags.ts';
import { printFile } from './text/print.ts';
import { validate } from './validate.ts';

export { isBuiltInImport } from './names/built-ins.ts';

export interface ProtobufSchema extends ParsedSchema {
  readonly file: ProtoFile;
  readonly references: SchemaSource['references'];
  /** Built on first use, since a trusted schema that is only printed needs none of its references. */
  readonly symbols: () => Symbols;
}

export const protobuf: SchemaFormat<ProtobufSchema> = {
  parse,
  normalize: (schema) => printFile(normalizeFile(schema.symbols()), { omitEmptyOneofs: true }),
  render,
  equivalenceKey: (schema) => schema.text,
  findIncompatibilities: (previous, next, options) =>
    findIncompatibilities(previous.symbols(), next.symbols(), options),
  describeChanges: (previous, next) => describeChanges(versionOf(previous), versionOf(next)),
  listTags: (schema) => listTags(schema.file),
  editTags: (schema, edit) => editTags(schema.file, edit),
};

/** The paths that a schema imports, in order and without repeats. No type is resolved. */
export function importsOf(text: string): string[] {
  return [...new Set(readFile(text).imports.map(({ path }) => path))];
}

function parse(source: SchemaSource, { validation, validateFields }: ParseOptions): ProtobufSchema {
  const file = readFile(source.text);
  const [first] = file.messages;
  let symbols: Symbols | undefined;
  const schema: ProtobufSchema = {
    text: printFile(file),
    typeName: first && qualified(file.packageName, first.name),
    fieldNames: first ? allFields(first).map(nameOf) : [],
    file,
    references: source.references,
    symbols: () => (symbols ??= new Symbols(file, source)),
  };

  if (validation === 'trusted') return schema;
  if (validateFields) buildDescriptor(schema.symbols());
  else validate(schema.symbols());
  return schema;
}

function render(schema: ProtobufSchema, format: string): string {
  switch (format) {
    case 'serialized':
      return descriptorToBase64(buildDescriptor(schema.symbols()));
    case 'ignore_extensions':
      return printFile(schema.file, { omitExtensions: true, optionsOf: withoutCustomOptions });
    default:
      return schema.text;
  }
}

function withoutCustomOptions({ options }: HasOptions): Option[] {
  return options.filter(({ custom, name }) => !custom || name.startsWith('confluent.'));
}

function versionOf({ symbols, references }: ProtobufSchema): Version {
  return { file: normalizeFile(symbols()), references };
}
