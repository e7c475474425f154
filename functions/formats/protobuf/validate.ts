import { InvalidSchemaError } from '../format.ts';
import { type Field, innerMessages, memberBlocks, type Message, nameOf, type ProtoFile } from './ast.ts';
import { type NamedType, qualified, type Scope } from './names/scope.ts';
import type { Symbols } from './names/symbols.ts';
import { isMapKeyType, SCALARS } from './scalars.ts';
import { excerpt } from './strings.ts';

/** The checks that every new schema gets. They are as loose as Confluent's, so that what it holds can be migrated. */
export function validate(symbols: Symbols): void {
  const { file } = symbols.own;
  requireUnique('The top-level type', [...file.messages, ...file.enums].map(nameOf));
  requireUnique('The service', file.services.map(nameOf));
  validateContainer(file, symbols.packageScope, symbols);
  for (const rpc of file.services.flatMap((service) => service.rpcs)) {
    for (const { type } of [rpc.request, rpc.response]) {
      requireType(symbols, type, symbols.packageScope, `The rpc ${rpc.name}`);
    }
  }
}

export function requireUnique(what: string, values: readonly (string | number)[], where?: Scope): void {
  const seen = new Set<string | number>();
  for (const value of values) {
    if (seen.has(value)) {
      throw new InvalidSchemaError(`${what} ${value} appears twice in ${where?.type ? where.fullName : 'the file'}`);
    }
    seen.add(value);
  }
}

/** `user` is the subject of the sentence that refuses the schema. */
export function requireType(symbols: Symbols, name: string, from: Scope, user: string): NamedType {
  const type = symbols.type(name, from);
  if (type) return type;
  const missing = symbols.own.file.imports.find(({ path }) => !symbols.supplies(path));
  const advice = missing
    ? `No reference supplies the import ${excerpt(missing.path)}`
    : 'Declare it, or add a reference to the schema that does';
  throw new InvalidSchemaError(`${user} uses the unknown type ${excerpt(name)}. ${advice}`);
}

export function theField(field: Field, scope: Scope): string {
  return `The field ${qualified(scope.fullName, field.name)}`;
}

function validateContainer(container: ProtoFile | Message, scope: Scope, symbols: Symbols): void {
  for (const { target } of container.extends) requireType(symbols, target, scope, 'An extend block');
  for (const field of memberBlocks(container).flatMap((block) => block.fields)) validateField(field, scope, symbols);
  for (const message of innerMessages(container)) validateContainer(message, scope.enter(message.name), symbols);
}

function validateField(field: Field, scope: Scope, symbols: Symbols): void {
  if (field.keyType === undefined) {
    if (!SCALARS.has(field.type)) requireType(symbols, field.type, scope, theField(field, scope));
  } else if (!isMapKeyType(field.keyType)) {
    throw new InvalidSchemaError(
      `${theField(field, scope)} has keys of type ${excerpt(field.keyType)}; a map needs integer, bool or string keys`,
    );
  }
}
