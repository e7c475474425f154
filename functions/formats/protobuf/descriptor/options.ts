/** Converts options between text and descriptors. Only those that Confluent keeps are kept, in its order. */

import {
  create,
  type DescField,
  type DescMessage,
  fromJson,
  type JsonObject,
  type JsonValue,
  type MessageShape,
  ScalarType,
  toJson,
} from '@bufbuild/protobuf';
import * as wkt from '@bufbuild/protobuf/wkt';
import { InvalidSchemaError } from '../../format.ts';
import { type HasOptions, isScalar, isStandard, itemsOf, type Option, standardOption, type Value } from '../ast.ts';
import { parseInteger } from '../numbers.ts';
import { decodeMeta, encodeMeta, metaEntries, type MetaName, metaOption } from '../options/confluent-meta.ts';
import { excerpt } from '../strings.ts';
import { valueText } from '../text/print-options.ts';

/** The options of one kind of declaration. */
export interface OptionSet<Desc extends DescMessage> {
  readonly schema: Desc;
  readonly kept: readonly DescField[];
  readonly meta: MetaName | undefined;
}

export const OPTIONS = {
  file: optionSet(
    wkt.FileOptionsSchema,
    `java_package java_outer_classname java_multiple_files java_generate_equals_and_hash java_string_check_utf8
     optimize_for go_package cc_generic_services java_generic_services py_generic_services deprecated
     cc_enable_arenas objc_class_prefix csharp_namespace swift_prefix php_class_prefix php_namespace
     php_metadata_namespace ruby_package features`,
    'confluent.file_meta',
  ),
  message: optionSet(
    wkt.MessageOptionsSchema,
    'no_standard_descriptor_accessor deprecated map_entry features',
    'confluent.message_meta',
  ),
  field: optionSet(
    wkt.FieldOptionsSchema,
    'ctype packed jstype deprecated debug_redact retention targets edition_defaults features',
    'confluent.field_meta',
  ),
  oneof: optionSet(wkt.OneofOptionsSchema, 'features'),
  enum: optionSet(wkt.EnumOptionsSchema, 'allow_alias deprecated features', 'confluent.enum_meta'),
  constant: optionSet(wkt.EnumValueOptionsSchema, 'deprecated debug_redact features', 'confluent.enum_value_meta'),
  service: optionSet(wkt.ServiceOptionsSchema, 'deprecated features'),
  rpc: optionSet(wkt.MethodOptionsSchema, 'deprecated idempotency_level features'),
  extensionRange: optionSet(wkt.ExtensionRangeOptionsSchema, 'declaration verification features'),
};

function optionSet<Desc extends DescMessage>(schema: Desc, names: string, meta?: MetaName): OptionSet<Desc> {
  const kept = names.split(/\s+/).flatMap((name) => schema.fields.filter((field) => field.name === name));
  return { schema, kept, meta };
}

export function optionsFromDescriptor<Desc extends DescMessage>(
  { schema, kept, meta }: OptionSet<Desc>,
  proto: MessageShape<Desc> | undefined,
): Option[] {
  if (!proto) return [];
  const json: JsonValue = toJson(schema, proto);
  const standard = kept.flatMap((field) => valuesIn(json, field).map((value) => standardOption(field.name, value)));
  const custom = meta && metaOption(meta, decodeMeta(proto.$unknown ?? []));
  return custom ? [...standard, custom] : standard;
}

/** Absent when nothing is kept. Refuses a standard option whose value has the wrong type. */
export function optionsToDescriptor<Desc extends DescMessage>(
  { schema, kept, meta }: OptionSet<Desc>,
  owner: HasOptions,
): MessageShape<Desc> | undefined {
  if (owner.options.length === 0) return undefined;
  const json = jsonObject(kept, (name) => owner.options.filter((use) => isStandard(use, name)).map((use) => use.value));
  const custom = meta ? encodeMeta(metaEntries(owner, meta)) : [];
  const hasStandard = Object.keys(json).length > 0;
  if (!hasStandard && custom.length === 0) return undefined;
  return Object.assign(hasStandard ? fromJson(schema, json) : create(schema), { $unknown: custom });
}

/** One value for each item of a repeated field, and none for a field that is not set. */
function valuesIn(json: JsonValue, field: DescField): Value[] {
  const set = typeof json === 'object' && !Array.isArray(json) ? json?.[field.jsonName] : undefined;
  const items = Array.isArray(set) ? set : [set];
  return items.flatMap((item): Value[] => {
    if (item === undefined) return [];
    if (field.message) return [aggregateIn(item, field.message)];
    // An enum value that is newer than the library has a number, but no name.
    if (typeof item === 'object' || (field.enum && typeof item === 'number')) return [];
    return [{ kind: field.scalar === ScalarType.STRING ? 'string' : 'word', text: String(item) }];
  });
}

function aggregateIn(json: JsonValue, schema: DescMessage): Value {
  const entries = schema.fields.flatMap((field) => valuesIn(json, field).map((value) => [field.name, value] as const));
  return { kind: 'aggregate', entries: new Map(entries) };
}

function jsonObject(fields: readonly DescField[], usesOf: (name: string) => readonly Value[]): JsonObject {
  const json: JsonObject = {};
  for (const field of fields) {
    const values = usesOf(field.name).flatMap(itemsOf);
    const items = values.map((value) => jsonValue(field, value) ?? refuse(field, value));
    const last = items.at(-1);
    if (last !== undefined) json[field.jsonName] = field.fieldKind === 'list' ? items : last;
  }
  return json;
}

/** Absent when the value does not suit the field. */
function jsonValue(field: DescField, value: Value): JsonValue | undefined {
  if (field.message) {
    if (value.kind !== 'aggregate') return undefined;
    return jsonObject(field.message.fields, (name) => itemsOf(value.entries.get(name)));
  }
  if (!isScalar(value)) return undefined;
  const { text } = value;
  if (field.enum) return field.enum.values.find(({ name }) => name === text)?.name;
  if (field.scalar === ScalarType.STRING) return text;
  if (field.scalar === ScalarType.BOOL) return text === 'true' || text === 'false' ? text === 'true' : undefined;
  const integer = parseInteger(text);
  return integer !== undefined && integer === BigInt.asIntN(32, integer) ? Number(integer) : undefined;
}

function refuse(field: DescField, value: Value): never {
  const choices = field.enum ? `; use one of ${field.enum.values.map(({ name }) => name).join(', ')}` : '';
  const written = excerpt(isScalar(value) ? value.text : valueText(value));
  throw new InvalidSchemaError(`The option ${field.name} cannot be ${written}${choices}`);
}
