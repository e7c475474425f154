import { groupBy, indexBy, sortedBy } from '../collections.ts';
import type * as ast from './ast.ts';
import { withoutMapEntries } from './maps.ts';
import type { Scope } from './names/scope.ts';
import type { Symbols } from './names/symbols.ts';
import { normalizeOptions } from './options/normalize.ts';

/**
 * The schema with absolute names and sorted members. A name that does not resolve stays as written.
 * Types, services and rpcs keep their order, because clients address messages by index.
 */
export function normalizeFile(symbols: Symbols): ast.ProtoFile {
  const { file } = symbols.own;
  const normalizer = new Normalizer(symbols, symbols.packageScope);
  const imports = indexBy(file.imports, ({ kind, path }) => `${kind} ${path}`).values();
  return {
    ...normalizer.container(file),
    syntax: file.syntax === 'proto2' ? undefined : file.syntax,
    packageName: file.packageName,
    imports: sortedBy(imports, ({ path }) => path),
    services: file.services.map((service) => normalizer.service(service)),
  };
}

/** Normalises the declarations of one scope. */
class Normalizer {
  readonly #symbols: Symbols;
  readonly #scope: Scope;

  constructor(symbols: Symbols, scope: Scope) {
    this.#symbols = symbols;
    this.#scope = scope;
  }

  container(container: ast.Container): ast.Container {
    return {
      options: this.#options(container),
      messages: withoutMapEntries(container.messages).map((message) => this.#message(message)),
      enums: container.enums.map((type) => this.#enum(type)),
      extends: this.#extends(container.extends),
    };
  }

  service(service: ast.Service): ast.Service {
    const rpcs = service.rpcs.map((rpc) => ({
      name: rpc.name,
      request: { ...rpc.request, type: this.#typeName(rpc.request.type) },
      response: { ...rpc.response, type: this.#typeName(rpc.response.type) },
      options: this.#options(rpc),
    }));
    return { name: service.name, options: this.#options(service), rpcs };
  }

  #message(message: ast.Message): ast.Message {
    const inner = new Normalizer(this.#symbols, this.#scope.enter(message.name));
    const oneofs = message.oneofs.map((oneof) => inner.#oneof(oneof));
    return {
      name: message.name,
      reserved: normalReserved(message.reserved),
      oneofs: sortedBy(oneofs, lowestTag),
      extensionRanges: inner.#extensionRanges(message.extensionRanges),
      ...inner.#members(message),
      ...inner.container(message),
    };
  }

  #oneof(oneof: ast.Oneof): ast.Oneof {
    return { name: oneof.name, options: this.#options(oneof), ...this.#members(oneof) };
  }

  #members({ fields, groups }: ast.Members): ast.Members {
    return {
      fields: sortedBy(fields, ({ tag }) => tag).map((field) => this.#field(field)),
      groups: sortedBy(groups, ({ tag }) => tag).map((group) => ({
        ...group,
        options: this.#options(group),
        body: this.#message(group.body),
      })),
    };
  }

  #field(field: ast.Field): ast.Field {
    const { keyType, type, named } = this.#symbols.fieldType(field, this.#scope);
    const label = keyType === undefined ? field.label : undefined;
    return {
      ...field,
      label,
      keyType,
      type: named?.scope.absoluteName ?? type,
      options: this.#options(field, field.type),
    };
  }

  #extensionRanges(statements: readonly ast.ExtensionRanges[]): ast.ExtensionRanges[] {
    const items = statements.flatMap((statement) => {
      const options = this.#options(statement);
      return statement.ranges.map((range) => ({ range, options }));
    });
    const sorted = sortedBy(items, ({ range }) => range.start);
    return sorted.map(({ range, options }) => ({ ranges: [normalRange(range)], options }));
  }

  #extends(blocks: readonly ast.Extend[]): ast.Extend[] {
    const byTarget = groupBy(blocks, ({ target }) => this.#symbols.type(target, this.#scope) ?? target);
    return [...byTarget.values()].map((same) => {
      const fields = same.flatMap((block) => block.fields);
      const groups = same.flatMap((block) => block.groups);
      return { target: this.#typeName(same[0].target), ...this.#members({ fields, groups }) };
    });
  }

  #enum(type: ast.Enum): ast.Enum {
    const byName = sortedBy(type.constants, ({ name }) => name);
    return {
      name: type.name,
      reserved: normalReserved(type.reserved),
      options: this.#options(type),
      constants: sortedBy(byName, ({ number }) => number).map((item) => ({ ...item, options: this.#options(item) })),
    };
  }

  #typeName(name: string): string {
    return this.#symbols.type(name, this.#scope)?.scope.absoluteName ?? name;
  }

  #options({ options }: ast.HasOptions, fieldType?: string): readonly ast.Option[] {
    return normalizeOptions(options, {
      declarationOf: (name) => this.#symbols.extension(name, this.#scope),
      fieldType,
    });
  }
}

/** Takes members that are already sorted. */
function lowestTag({ fields, groups }: ast.Members): number {
  return Math.min(fields[0]?.tag ?? Infinity, groups[0]?.tag ?? Infinity);
}

function normalReserved(statements: readonly ast.Reserved[]): ast.Reserved[] {
  const items = statements.flat();
  const ranges = items.filter((item) => typeof item !== 'string').map(normalRange);
  const names = items.filter((item) => typeof item === 'string');
  return [...sortedBy(ranges, ({ start }) => start), ...names.sort()].map((item) => [item]);
}

function normalRange({ start, end }: ast.Range): ast.Range {
  return { start, end: end === start ? undefined : end };
}
