import { transitiveDependencies } from '../../dependencies.ts';
import { type Dependency, InvalidSchemaError, type SchemaSource } from '../../format.ts';
import { type Field, fieldsWithGroups, innerMessages, type Message, type ProtoFile } from '../ast.ts';
import { budgetOf, MAX_RESOLUTION_STEPS } from '../limits.ts';
import { mapTypesOf } from '../maps.ts';
import { readFile } from '../read.ts';
import { SCALARS } from '../scalars.ts';
import { excerpt } from '../strings.ts';
import { BUILT_IN_PACKAGES, isBuiltInImport } from './built-ins.ts';
import { type Extension, type NamedType, type Origin, Scope } from './scope.ts';

/** A field's type, with a `map_entry` message seen as the map that it stands for. */
export interface FieldType {
  readonly keyType: string | undefined;
  /** As written. For a map, the type of its values. */
  readonly type: string;
  /** Absent for a scalar, and for a name that does not resolve. */
  readonly named: NamedType | undefined;
}

const parsedDependencies = new WeakMap<Dependency, ProtoFile>();

/** Everything that a schema can name: its own declarations, its references' and the built-ins, imported or not. */
export class Symbols {
  readonly own: Origin;
  /** The scope of the schema's top-level declarations. */
  readonly packageScope: Scope;
  readonly #root = new Scope();
  readonly #referenced = new Map<string, ProtoFile>();
  readonly #resolved = { type: new Map<Scope, Lookups>(), extension: new Map<Scope, Lookups>() };
  readonly #budget = budgetOf(MAX_RESOLUTION_STEPS, 'The names in the schema take too many steps to resolve');

  constructor(file: ProtoFile, source: SchemaSource) {
    const dependencies = transitiveDependencies(source);
    for (const dependency of dependencies) this.#referenced.set(dependency.name, dependencyFile(dependency));
    this.#offerBuiltIns();

    // A later declaration replaces an earlier one, so the schema's own come last.
    const direct = new Set(source.references);
    for (const dependency of dependencies) {
      const reference = direct.has(dependency) ? dependency : undefined;
      this.#declareFile({ file: dependencyFile(dependency), path: dependency.name, reference });
    }
    this.own = { file };
    this.packageScope = this.#declareFile(this.own);
  }

  /** Taken so far: a name is resolved when it is first asked for. */
  get resolutionSteps(): number {
    return this.#budget.spent;
  }

  /** The message or enum that a name means in a scope. */
  type(name: string, from: Scope): NamedType | undefined {
    return this.#resolve('type', name, from)?.type;
  }

  extension(name: string, from: Scope): Extension | undefined {
    return this.#resolve('extension', name, from)?.extension;
  }

  fieldType({ keyType, type }: Pick<Field, 'keyType' | 'type'>, from: Scope): FieldType {
    const named = this.#unlessScalar(type, from);
    if (keyType !== undefined || named?.kind !== 'message' || !named.map) return { keyType, type, named };
    return { ...named.map, named: this.#unlessScalar(named.map.type, named.scope) };
  }

  supplies(path: string): boolean {
    return this.#referenced.has(path) || isBuiltInImport(path);
  }

  /** The files that the schema imports, and those that they pass on with `import public`. */
  importedPaths(): Set<string> {
    const paths = new Set(this.own.file.imports.filter(({ kind }) => kind !== 'weak').map(({ path }) => path));
    for (const imported of paths) {
      for (const { kind, path } of this.#referenced.get(imported)?.imports ?? []) {
        if (kind === 'public') paths.add(path);
      }
    }
    return paths;
  }

  #unlessScalar(name: string, from: Scope): NamedType | undefined {
    return SCALARS.has(name) ? undefined : this.type(name, from);
  }

  #resolve(wanted: Wanted, name: string, from: Scope): Scope | undefined {
    const lookups = this.#resolved[wanted].get(from) ?? new Map<string, Scope | undefined>();
    this.#resolved[wanted].set(from, lookups);
    if (!lookups.has(name)) lookups.set(name, this.#search(wanted, name, from));
    return lookups.get(name);
  }

  /** Unlike protoc, which commits to the first scope that has the name's first part, this tries the whole name in each. */
  #search(wanted: Wanted, name: string, from: Scope): Scope | undefined {
    const isAbsolute = name.startsWith('.');
    const parts = name.split('.').slice(isAbsolute ? 1 : 0);
    for (let scope: Scope | undefined = isAbsolute ? this.#root : from; scope; scope = scope.parent) {
      const found = this.#descend(scope, parts);
      if (found?.[wanted]) return found;
    }
    return undefined;
  }

  #descend(from: Scope, parts: readonly string[]): Scope | undefined {
    let scope: Scope | undefined = from;
    for (const part of parts) {
      this.#budget.spend(1);
      scope = scope.child(part);
      if (!scope) break;
    }
    return scope;
  }

  #offerBuiltIns(): void {
    const packages = [...BUILT_IN_PACKAGES].map(([name, files]) => ({ scope: this.#root.enter(name), files }));
    for (const { scope, files } of packages) {
      scope.populateLazily(() => {
        for (const { path, load } of files) {
          if (!this.#referenced.has(path)) this.#declareFile({ file: load(), path });
        }
      });
    }
  }

  #declareFile(origin: Origin): Scope {
    const scope = this.#root.enter(origin.file.packageName ?? '');
    declare(origin.file, scope, origin);
    return scope;
  }
}

type Wanted = 'type' | 'extension';
type Lookups = Map<string, Scope | undefined>;

function declare(container: ProtoFile | Message, parent: Scope, origin: Origin): void {
  for (const message of innerMessages(container)) {
    const scope = parent.enter(message.name);
    scope.type = { kind: 'message', message, map: mapTypesOf(message), scope, origin };
    declare(message, scope, origin);
  }
  for (const type of container.enums) {
    const scope = parent.enter(type.name);
    scope.type = { kind: 'enum', enum: type, scope, origin };
  }
  for (const field of container.extends.flatMap(fieldsWithGroups)) {
    const scope = parent.enter(field.name);
    scope.extension = { field, scope };
  }
}

function dependencyFile(dependency: Dependency): ProtoFile {
  try {
    const file = parsedDependencies.get(dependency) ?? readFile(dependency.text);
    parsedDependencies.set(dependency, file);
    return file;
  } catch (error) {
    if (!(error instanceof InvalidSchemaError)) throw error;
    throw new InvalidSchemaError(`The reference ${excerpt(dependency.name)} is not Protobuf. ${error.message}`);
  }
}
