/** Reads a schema file with everything that it imports. */

import { realpath } from 'node:fs/promises';
import { dirname, extname, resolve } from 'node:path';
import { InvalidSchemaError, SCHEMA_TYPES, type SchemaType } from '../../../functions/formats/index.ts';
import { readTextFile } from '../../text-file.ts';
import { avroImports } from './avro-imports.ts';
import { type ImportFinder, type SearchPath, shown } from './imports.ts';
import { jsonImports, rebasedImports } from './json-imports.ts';
import { protobufImports } from './protobuf-imports.ts';

/** Both are the registry's own limits on references. */
export const MAX_IMPORT_DEPTH = 100;
const MAX_IMPORTS = 1000;

const TYPES_BY_EXTENSION = new Map<string, SchemaType>([
  ['.avsc', 'AVRO'],
  ['.proto', 'PROTOBUF'],
  ['.json', 'JSON'],
]);

const FINDERS: Record<SchemaType, (search: SearchPath) => ImportFinder> = {
  AVRO: avroImports,
  PROTOBUF: protobufImports,
  JSON: jsonImports,
};

export interface SchemaFile {
  /** As it is shown to the user. */
  readonly path: string;
  readonly schemaType: SchemaType;
  readonly text: string;
  readonly imports: readonly Import[];
}

/** A file that is reached by several paths is the same object on each. */
export interface Import {
  readonly name: string;
  readonly subject: string;
  readonly file: SchemaFile;
}

export interface FileOptions {
  /** By default the file's extension decides. */
  readonly type?: string;
  readonly includes: readonly string[];
  /** Subjects by import name, in place of the usual ones. */
  readonly subjects: ReadonlyMap<string, string>;
}

export async function loadSchemaFile(given: string, options: FileOptions): Promise<SchemaFile> {
  const schemaType = typeOf(given, options.type);
  const includes = await Promise.all(options.includes.map(requireInclude));
  const findImports = FINDERS[schemaType]({ home: dirname(resolve(given)), includes });
  const loaded = new Map<string, SchemaFile>();

  async function load(path: string, importers: readonly string[]): Promise<SchemaFile> {
    const identity = await realpath(path).catch(() => path);
    const known = loaded.get(identity);
    if (known) return known;
    requireRoomFor(identity, importers, loaded.size);

    const text = await readTextFile(shown(path));
    if (text.trim() === '') throw new Error(`${shown(path)} is empty.`);
    const imports: Import[] = [];
    for (const found of await findImports({ path, text }).catch((error) => blame(shown(path), error))) {
      const file = await load(found.path, [...importers, identity]);
      imports.push({ name: found.name, subject: options.subjects.get(found.name) ?? found.subject, file });
    }
    if (schemaType === 'JSON') addMissing(imports, rebasedImports(text, imports));

    const file = { path: shown(path), schemaType, text, imports };
    loaded.set(identity, file);
    return file;
  }

  const root = await load(resolve(given), []);
  const all = [...loaded.values()].flatMap(({ imports }) => imports);
  requireOneFileEach('reference name', all, ({ name }) => name);
  const unused = [...options.subjects.keys()].find((name) => !all.some((each) => each.name === name));
  if (unused !== undefined) throw new Error(`--reference names ${unused}, which ${root.path} does not import.`);
  return root;
}

/** Puts the file's name on a parser's refusal. */
export function blame(path: string, error: unknown): never {
  if (!(error instanceof InvalidSchemaError)) throw error;
  throw new Error(`${path} is not a valid schema. ${error.message}`, { cause: error });
}

export function requireOneFileEach<Item extends Pick<Import, 'file'>>(
  kind: string,
  items: readonly Item[],
  keyOf: (item: Item) => string,
): void {
  const files = new Map<string, SchemaFile>();
  for (const item of items) {
    const first = files.get(keyOf(item)) ?? item.file;
    if (first !== item.file) {
      throw new Error(`${first.path} and ${item.file.path} would share the ${kind} ${keyOf(item)}. Rename one.`);
    }
    files.set(keyOf(item), first);
  }
}

function addMissing(imports: Import[], others: readonly Import[]): void {
  for (const other of others) {
    if (!imports.some(({ name, file }) => name === other.name && file === other.file)) imports.push(other);
  }
  if (imports.length > MAX_IMPORTS) throw new Error(`a schema may have at most ${MAX_IMPORTS} references.`);
}

function requireRoomFor(path: string, importers: readonly string[], loadedCount: number): void {
  if (importers.includes(path)) {
    const cycle = [...importers.slice(importers.indexOf(path)), path].map(shown).join(' -> ');
    throw new Error(`the imports form a cycle, which references cannot: ${cycle}. Define those types in one file.`);
  }
  if (importers.length > MAX_IMPORT_DEPTH) {
    throw new Error(`${shown(path)} is more than ${MAX_IMPORT_DEPTH} imports deep.`);
  }
  if (loadedCount + importers.length > MAX_IMPORTS)
    throw new Error(`a schema may import at most ${MAX_IMPORTS} files.`);
}

function typeOf(file: string, given: string | undefined): SchemaType {
  const type =
    given === undefined
      ? TYPES_BY_EXTENSION.get(extname(file).toLowerCase())
      : SCHEMA_TYPES.find((each) => each === given.toUpperCase());
  if (type) return type;
  const cause = given === undefined ? `${file} does not end in .avsc, .proto or .json` : `${given} is not a format`;
  throw new Error(`${cause}. Give --type avro, protobuf or json.`);
}

async function requireInclude(given: string): Promise<string> {
  if (await realpath(given).catch(() => undefined)) return resolve(given);
  throw new Error(`--include names ${shown(resolve(given))}, which does not exist.`);
}
