/** What the registry and the command line need from a schema language. Every operation is pure. */

export const SCHEMA_TYPES = ['JSON', 'PROTOBUF', 'AVRO'] as const;
export type SchemaType = (typeof SCHEMA_TYPES)[number];

/** The deepest nesting of brackets or blocks that a schema may have. */
export const MAX_NESTING = 500;

/** A schema's text with its direct references, in the order given. */
export interface SchemaSource {
  readonly text: string;
  readonly references: readonly Dependency[];
}

/** A referenced schema. One that is reached by several paths is the same object on each. */
export interface Dependency extends SchemaSource {
  readonly name: string;
  readonly subject: string;
  readonly version: number;
}

export interface ParseOptions {
  /**
   * - `strict`: a new schema, when it is registered or tested.
   * - `lenient`: a lookup, or anything while `validateNewSchemas` is off.
   * - `trusted`: a stored or imported schema, which gets only the checks needed to print it.
   */
  readonly validation: 'strict' | 'lenient' | 'trusted';
  /** The extra checks of the `validateFields` configuration. */
  readonly validateFields?: boolean;
}

export interface ParsedSchema {
  /** The text that the registry stores and hashes. */
  readonly text: string;
  /** The full name of the top-level type, if it has one. */
  readonly typeName: string | undefined;
  /** The fields or properties of the top-level type. */
  readonly fieldNames: readonly string[];
}

export interface CompatibilityOptions {
  /** `backward`: the new schema must read old data. `forward`: the old schema must read new data. */
  readonly direction: 'backward' | 'forward';
  readonly policy: 'STRICT' | 'LENIENT';
  /** Is told the steps of reading the old schema and comparing it, for a caller that makes many comparisons. */
  readonly charge?: (steps: number) => void;
}

/** One reason why two schemas are incompatible. */
export interface Finding {
  /** Confluent's name for this kind of finding. Absent where Confluent has none. */
  readonly errorType?: string;
  readonly path: string;
  /** What changed from the old schema to the new, as a clause: `field region was added without a default`. */
  readonly change: string;
  /** What would make it compatible, as an instruction: `give region a default`. */
  readonly fix: string;
}

export interface SchemaEntity {
  readonly entityPath: string;
  readonly entityType: 'sr_record' | 'sr_field';
}

export interface EntityTags {
  readonly schemaEntity: SchemaEntity;
  readonly tags: readonly string[];
}

export interface TagEdit {
  readonly add: readonly EntityTags[];
  readonly remove: readonly EntityTags[];
}

/** Any method throws {@link InvalidSchemaError}, and nothing else, for a schema that it cannot handle. */
export interface SchemaFormat<Schema extends ParsedSchema = ParsedSchema> {
  parse(source: SchemaSource, options: ParseOptions): Schema;
  /** The text that is stored under `normalize=true`. */
  normalize(schema: Schema): string;
  /** The text for a `format` query parameter, given in lower case. An unknown one gives the stored text. */
  render(schema: Schema, format: string): string;
  /**
   * Equal for two schemas exactly when a subject treats them as one version, references aside.
   * Its hash is stored, so it may never change for a given schema.
   */
  equivalenceKey(schema: Schema): string;
  findIncompatibilities(previous: Schema, next: Schema, options: CompatibilityOptions): Finding[];
  /** Every change, compatible or not, as short phrases for people: `added field region`. */
  describeChanges(previous: Schema, next: Schema): string[];
  /** Every entity that carries inline tags, depth first. */
  listTags(schema: Schema): EntityTags[];
  /** The schema's text after adding, then removing, inline tags. */
  editTags(schema: Schema, edit: TagEdit): string;
}

/** The message says what is wrong and where, in words fit for the schema's author. */
export class InvalidSchemaError extends Error {
  override readonly name = 'InvalidSchemaError';
}
