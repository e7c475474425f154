import {
  InvalidSchemaError,
  loadFormat,
  type ParsedSchema,
  type ParseOptions,
  type SchemaFormat,
  type SchemaType,
} from '../../formats/index.ts';
import { isRefusal, refuse } from '../errors.ts';
import type { Content } from '../model/content.ts';
import type { Version } from '../model/rows.ts';
import type { Snapshot } from '../model/snapshot.ts';
import { parseSubject } from '../model/subject.ts';
import { digestOf } from '../store/blobs.ts';
import { type Resolved, resolveReferences } from './references.ts';

/** A parsed schema takes roughly this many times the memory of its text. */
const PARSED_SIZE_FACTOR = 12;

const loadedFormats = new Map<SchemaType, SchemaFormat>();

/** A schema with the format that parsed it. A format's complaint about it becomes the protocol's refusal. */
export class Parsed {
  readonly schema: ParsedSchema;
  /** The versions that it refers to, directly or not. */
  readonly referenced: readonly Version[];
  readonly #format: SchemaFormat;
  #equivalenceDigest: string | undefined;

  constructor(format: SchemaFormat, schema: ParsedSchema, referenced: readonly Version[]) {
    this.#format = format;
    this.schema = schema;
    this.referenced = referenced;
  }

  get equivalenceDigest(): string {
    return (this.#equivalenceDigest ??= digestOf(this.use((format, schema) => format.equivalenceKey(schema))));
  }

  use<Result>(operation: (format: SchemaFormat, schema: ParsedSchema) => Result): Result {
    return refusingInvalid(() => operation(this.#format, this.schema));
  }

  /** For what is nice to have: gives nothing instead of refusing. */
  attempt<Result>(operation: (format: SchemaFormat, schema: ParsedSchema) => Result): Result | undefined {
    return unlessInvalid(() => this.use(operation));
  }
}

export function parse(
  { view }: Snapshot,
  { schemaType, schema: text }: { schemaType: SchemaType; schema: string },
  { dependencies, versions }: Resolved,
  options: ParseOptions,
): Parsed {
  const format =
    loadedFormats.get(schemaType) ??
    view.waitFor(async () => void loadedFormats.set(schemaType, await loadFormat(schemaType)));

  const direct = dependencies.map(({ name, subject, version }) => [name, subject, version]);
  const inputs = JSON.stringify([schemaType, options, direct, versions.map(({ digest }) => digest)]);
  const bytes = versions.reduce((sum, version) => sum + version.bytes, text.length);
  return view.memo(inputs + text, bytes * PARSED_SIZE_FACTOR, () => {
    const schema = refusingInvalid(() => format.parse({ text, references: dependencies }, options));
    return new Parsed(format, schema, versions);
  });
}

export function parseStored(snapshot: Snapshot, version: Version): Parsed {
  const content = snapshot.content(version);
  return parse(snapshot, content, resolveStored(snapshot, version, content), { validation: 'trusted' });
}

export function resolveStored(snapshot: Snapshot, { subject }: Version, { references }: Content): Resolved {
  return resolveReferences(snapshot, parseSubject(subject).context, references);
}

/** For a use that shows what is inside the referenced schemas too. */
export function requireWhollyVisible(snapshot: Snapshot, parsed: Parsed): Parsed {
  for (const { subject } of parsed.referenced) snapshot.requireVisible(parseSubject(subject));
  return parsed;
}

/** A version with its content, and the means to parse that only if need be. */
export interface Readable {
  readonly version: Version;
  readonly content: Content;
  readonly parse: () => Parsed;
}

export function stored(snapshot: Snapshot, version: Version): Readable {
  return { version, content: snapshot.content(version), parse: () => parseStored(snapshot, version) };
}

export function unlessInvalid<Result>(operation: () => Result): Result | undefined {
  try {
    return operation();
  } catch (error) {
    if (isRefusal(error, 'invalidSchema')) return undefined;
    throw error;
  }
}

function refusingInvalid<Result>(operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    throw error instanceof InvalidSchemaError ? refuse('invalidSchema', `Invalid schema: ${error.message}`) : error;
  }
}
