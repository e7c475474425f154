/** A parsed schema is a graph: every use of a named type is the same object, so recursive types form cycles. */

import type { Json, JsonObject } from '../exact-json.ts';
import type { ParsedSchema } from '../format.ts';

export const PRIMITIVE_KINDS = ['null', 'boolean', 'int', 'long', 'float', 'double', 'bytes', 'string'] as const;
export type PrimitiveKind = (typeof PRIMITIVE_KINDS)[number];

export interface Name {
  readonly short: string;
  /** Empty when there is none. */
  readonly namespace: string;
  readonly full: string;
}

export interface Annotated {
  /** The keys that Avro's grammar does not define, `logicalType` among them, in input order. */
  readonly properties: JsonObject;
}

export interface PrimitiveType extends Annotated {
  readonly kind: PrimitiveKind;
}

export interface ContainerType extends Annotated {
  readonly kind: 'array' | 'map';
  readonly contents: AvroType;
}

export interface UnionType {
  readonly kind: 'union';
  readonly branches: readonly Branch[];
}

export interface Definition extends Annotated {
  readonly name: Name;
  readonly doc: string | undefined;
  readonly aliases: readonly Name[];
}

export interface RecordType extends Definition {
  readonly kind: 'record';
  readonly isError: boolean;
  /** Filled in after the record is declared, because a field may use it. */
  readonly fields: Field[];
}

export interface EnumType extends Definition {
  readonly kind: 'enum';
  readonly symbols: ReadonlySet<string>;
  readonly default: string | undefined;
}

export interface FixedType extends Definition {
  readonly kind: 'fixed';
  readonly size: number;
}

export interface Field extends Annotated {
  readonly name: string;
  readonly type: AvroType;
  readonly doc: string | undefined;
  readonly default: Json | undefined;
  readonly order: 'ascending' | 'descending' | 'ignore';
  readonly aliases: readonly string[];
}

export type NamedType = RecordType | EnumType | FixedType;
/** Any type but a union, which may not hold another directly. */
export type Branch = PrimitiveType | ContainerType | NamedType;
export type AvroType = Branch | UnionType;

/** A top-level type with what its references contribute. */
export interface LinkedType {
  readonly root: AvroType;
  /** Every type that a referenced schema defines, by full name. */
  readonly imported: ReadonlyMap<string, NamedType>;
  /** The top-level type of each referenced schema. The stored text only names these. */
  readonly importedRoots: ReadonlySet<AvroType>;
}

export interface AvroSchema extends LinkedType, ParsedSchema {
  readonly readingSteps: number;
}

export const CONTENTS_KEY = { array: 'items', map: 'values' } as const;

export function isNamed(type: AvroType): type is NamedType {
  return type.kind === 'record' || type.kind === 'enum' || type.kind === 'fixed';
}

export function isContainer(type: AvroType): type is ContainerType {
  return type.kind === 'array' || type.kind === 'map';
}

export function isFloating(type: AvroType): boolean {
  return type.kind === 'float' || type.kind === 'double';
}

/** What no two branches of one union may share. */
export function branchKey(branch: Branch): string {
  return isNamed(branch) ? branch.name.full : branch.kind;
}

export function fieldsByName(record: RecordType): Map<string, Field> {
  const fields = new Map<string, Field>();
  for (const field of record.fields) fields.set(field.name, field);
  return fields;
}
