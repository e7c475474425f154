/** Confluent's `Meta` options: the only custom options that survive in a descriptor. */

import type { UnknownField } from '@bufbuild/protobuf';
import { BinaryReader, BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { type Aggregate, type HasOptions, isScalar, itemsOf, type Option, type Value } from '../ast.ts';
import { lengthDelimited, payloadsOf } from '../descriptor/unknown-fields.ts';
import { fromUtf8, toUtf8 } from '../strings.ts';
import { mergeValues, nestedValue } from './merge.ts';

export type MetaName = `confluent.${'file' | 'message' | 'field' | 'enum' | 'enum_value'}_meta`;
export type Entries = ReadonlyMap<string, Value>;

const META_EXTENSION = 1088;

/** The fields of each message, numbered from 1. All are strings or messages. */
const META_KEYS = ['doc', 'params', 'tags', 'rules'];
const PARAM_KEYS = ['key', 'value'];
const RULE_KEYS = ['name', 'doc', 'expr', 'sql'];

export function isMetaOption(option: Option, name: MetaName): boolean {
  return option.custom && (option.name === name || option.name === `.${name}`);
}

/** All uses of the option, merged. */
export function metaEntries({ options }: HasOptions, name: MetaName): Entries {
  return entriesOf(mergeValues(options.filter((option) => isMetaOption(option, name)).map(nestedValue)));
}

/** Absent when there are no entries. */
export function metaOption(name: MetaName, entries: Entries): Option | undefined {
  return entries.size === 0 ? undefined : { name, custom: true, path: [], value: { kind: 'aggregate', entries } };
}

export function textsOf(value: Value | undefined): string[] {
  return itemsOf(value).flatMap((item) => (isScalar(item) ? [item.text] : []));
}

export function stringValue(text: string): Value {
  return { kind: 'string', text };
}

export function encodeMeta(entries: Entries): UnknownField[] {
  const nested = (key: string, keys: readonly string[]): Uint8Array[] =>
    itemsOf(entries.get(key)).map((item) => encodeFields(keys.map((name) => lastString(entriesOf(item).get(name)))));
  const meta = encodeFields([
    lastString(entries.get('doc')),
    nested('params', PARAM_KEYS),
    textsOf(entries.get('tags')).map(toUtf8),
    nested('rules', RULE_KEYS),
  ]);
  return meta.length === 0 ? [] : [lengthDelimited(META_EXTENSION, meta)];
}

export function decodeMeta(unknownFields: readonly UnknownField[]): Entries {
  const [docs = [], params = [], tags = [], rules = []] = decodeFields(
    payloadsOf(unknownFields, META_EXTENSION),
    META_KEYS,
  );
  const doc = lastText(docs);
  const lists = {
    params: decodeParams(params),
    tags: tags.map((tag) => stringValue(fromUtf8(tag))),
    rules: rules.map(decodeRule),
  };

  const entries = new Map(doc === '' ? [] : [['doc', stringValue(doc)]]);
  for (const [key, items] of Object.entries(lists)) if (items.length > 0) entries.set(key, { kind: 'list', items });
  return entries;
}

function decodeParams(params: readonly Uint8Array[]): Value[] {
  const pairs = params.map((param) => {
    const [key = '', value = ''] = decodeFields([param], PARAM_KEYS).map(lastText);
    return [key, value] as const;
  });
  return [...new Map(pairs)].map(([key, value]) => {
    const entries = Object.entries({ key, value });
    // Confluent prints these two the other way round, and its hashes depend on it.
    return aggregateOf(key === 'precision' || key === 'scale' ? entries.reverse() : entries);
  });
}

function decodeRule(rule: Uint8Array): Value {
  const texts = decodeFields([rule], RULE_KEYS).map(lastText);
  return aggregateOf(RULE_KEYS.flatMap((key, index) => (texts[index] ? [[key, texts[index]]] : [])));
}

function aggregateOf(texts: readonly [string, string][]): Aggregate {
  return { kind: 'aggregate', entries: new Map(texts.map(([key, text]) => [key, stringValue(text)])) };
}

function entriesOf(value: Value | undefined): Entries {
  return value?.kind === 'aggregate' ? value.entries : new Map();
}

/** A singular string field: its last value, unless that is empty. */
function lastString(value: Value | undefined): Uint8Array[] {
  const text = textsOf(value).at(-1);
  return text ? [toUtf8(text)] : [];
}

function lastText(values: readonly Uint8Array[]): string {
  return fromUtf8(values.at(-1) ?? new Uint8Array());
}

/** Takes the values of each field, numbered from 1. */
function encodeFields(fields: readonly (readonly Uint8Array[])[]): Uint8Array {
  const writer = new BinaryWriter();
  for (const [index, values] of fields.entries()) {
    for (const value of values) writer.tag(index + 1, WireType.LengthDelimited).bytes(value);
  }
  return writer.finish();
}

/** Gives the values of each key's field. A message may come in several pieces. */
function decodeFields(pieces: readonly Uint8Array[], keys: readonly string[]): Uint8Array[][] {
  const fields = keys.map((): Uint8Array[] => []);
  for (const piece of pieces) {
    const reader = new BinaryReader(piece);
    while (reader.pos < reader.len) {
      const [number, wireType] = reader.tag();
      if (wireType !== WireType.LengthDelimited) {
        reader.skip(wireType, number);
        continue;
      }
      const value = reader.bytes();
      fields[number - 1]?.push(value);
    }
  }
  return fields;
}
