import { transitiveDependencies } from '../../dependencies.ts';
import { readJson } from '../../exact-json.ts';
import { type Dependency, InvalidSchemaError, type ParseOptions, type SchemaSource } from '../../format.ts';
import { WalkBudget } from '../budget.ts';
import { checkDefaults } from '../defaults.ts';
import { areSameDefinition } from '../equivalence.ts';
import { type AvroSchema, type AvroType, isNamed, type NamedType } from '../model.ts';
import { printStorable, STORED } from '../print.ts';
import { TypeReader } from './type-reader.ts';

interface Document {
  readonly root: AvroType;
  /** The types that it is the first to define. */
  readonly defined: readonly NamedType[];
}

/** A trusted schema is read like a lenient one: the checks that remain are those that make it Avro. */
export function parse(source: SchemaSource, { validation }: ParseOptions): AvroSchema {
  const budget = new WalkBudget('check the names and defaults');
  const imported = new Map<string, NamedType>();
  const importedRoots = new Set<AvroType>();
  for (const dependency of transitiveDependencies(source)) {
    const { root, defined } = readDependency(dependency, imported, budget);
    importedRoots.add(root);
    for (const type of defined) imported.set(type.name.full, type);
  }

  const strict = validation === 'strict';
  const { root, defined } = readDocument(source.text, imported, strict, budget);
  const linked = { root, imported, importedRoots };
  const text = printStorable(linked, STORED);
  if (strict) checkDefaults(defined, budget);
  return {
    ...linked,
    text,
    typeName: isNamed(root) ? root.name.full : undefined,
    fieldNames: root.kind === 'record' ? root.fields.map((field) => field.name) : [],
    readingSteps: budget.spent,
  };
}

function readDependency(
  dependency: Dependency,
  imported: ReadonlyMap<string, NamedType>,
  budget: WalkBudget,
): Document {
  try {
    return readDocument(dependency.text, imported, false, budget);
  } catch (error) {
    if (!(error instanceof InvalidSchemaError)) throw error;
    const { name, subject, version } = dependency;
    const reference = `${name} (subject ${subject}, version ${version})`;
    throw new InvalidSchemaError(`The reference ${reference} cannot be used. ${error.message}`, { cause: error });
  }
}

function readDocument(
  text: string,
  imported: ReadonlyMap<string, NamedType>,
  strict: boolean,
  budget: WalkBudget,
): Document {
  const { root, declarations } = new TypeReader(imported, budget).read(readJson(text, { comments: true }), strict);
  const defined: NamedType[] = [];
  for (const { type, first } of declarations) {
    if (type === first) defined.push(type);
    else if (!areSameDefinition(first, type, budget)) {
      const other = imported.has(type.name.full) ? 'its definition in a referenced schema' : 'an earlier definition';
      throw new InvalidSchemaError(`The definition of ${type.name.full} differs from ${other}`);
    }
  }
  return { root, defined };
}
