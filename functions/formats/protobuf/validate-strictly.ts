import { InvalidSchemaError } from '../format.ts';
import {
  type Enum,
  type Extend,
  type Field,
  fieldsWithGroups,
  innerMessages,
  isScalar,
  memberBlocks,
  type Message,
  nameOf,
  optionText,
  optionValue,
  type ProtoFile,
  type Service,
} from './ast.ts';
import { budgetOf, MAX_RESOLUTION_STEPS } from './limits.ts';
import type { MessageType, NamedType, Scope } from './names/scope.ts';
import type { Symbols } from './names/symbols.ts';
import { isFloatLiteral, parseInteger } from './numbers.ts';
import { ENUM_ENCODING, isFloatType, SCALARS, STRING_ENCODING } from './scalars.ts';
import { excerpt } from './strings.ts';
import { requireType, requireUnique, theField, validate } from './validate.ts';

/** The checks that a schema must pass to become a descriptor. They are still looser than protoc's. */
export function validateStrictly(symbols: Symbols): void {
  validate(symbols);
  new StrictValidator(symbols).file();
}

class StrictValidator {
  readonly #symbols: Symbols;
  readonly #imported: ReadonlySet<string>;
  readonly #constantNames = new Map<Enum, ReadonlySet<string>>();
  readonly #budget = budgetOf(MAX_RESOLUTION_STEPS, 'The extensions in the schema take too many steps to check');

  constructor(symbols: Symbols) {
    this.#symbols = symbols;
    this.#imported = symbols.importedPaths();
  }

  file(): void {
    const { own, packageScope } = this.#symbols;
    own.file.packageName?.split('.').forEach(requireIdentifier);
    this.#container(own.file, packageScope);
    for (const service of own.file.services) this.#service(service, packageScope);
  }

  #container(container: ProtoFile | Message, scope: Scope): void {
    const fields = memberBlocks(container).flatMap(fieldsWithGroups);
    const messages = innerMessages(container);
    const others = 'oneofs' in container ? container.oneofs : container.services;
    requireNames([...fields, ...messages, ...container.enums, ...others], scope);
    if ('oneofs' in container) requireUniqueTags([container, ...container.oneofs].flatMap(fieldsWithGroups), scope);

    for (const field of fields) this.#field(field, scope);
    for (const extend of container.extends) this.#extend(extend, scope);
    for (const message of messages) this.#container(message, scope.enter(message.name));
    for (const { name, constants } of container.enums) {
      if (constants.length === 0) throw new InvalidSchemaError(`The enum ${name} needs at least one constant`);
      requireNames(constants, scope.enter(name));
    }
  }

  #field(field: Field, scope: Scope): void {
    const subject = theField(field, scope);
    if (field.tag < 1) throw new InvalidSchemaError(`${subject} has the number ${field.tag}; numbers start at 1`);
    const named = SCALARS.has(field.type) ? undefined : this.#importedType(field.type, scope, subject);
    if (optionText(field, 'packed') === 'true' && !isPackable(field, named)) {
      throw new InvalidSchemaError(`${subject} cannot be packed; only repeated numbers, bools and enums can`);
    }

    const value = optionValue(field, 'default');
    if (value === undefined) return;
    if (field.label === 'repeated' || field.keyType !== undefined || named?.kind === 'message') {
      throw new InvalidSchemaError(`${subject} cannot have a default; only single scalars and enums can`);
    }
    const fits = isScalar(value) && (named ? this.#constantsOf(named.enum).has(value.text) : holds(field, value.text));
    if (!fits) throw new InvalidSchemaError(`${subject} has a default that is not a value of type ${field.type}`);
  }

  #extend(extend: Extend, scope: Scope): void {
    const { message } = this.#importedMessage(extend.target, scope, 'An extend block');
    const fields = fieldsWithGroups(extend);
    requireUniqueTags(fields, scope);
    for (const field of fields) {
      if (!this.#isExtensionTag(message, field.tag)) {
        throw new InvalidSchemaError(
          `${theField(field, scope)} has the number ${field.tag}, which is in no extensions range of ${extend.target}`,
        );
      }
    }
  }

  #isExtensionTag({ extensionRanges }: Message, tag: number): boolean {
    return extensionRanges.some(({ ranges }) => {
      this.#budget.spend(ranges.length);
      return ranges.some(({ start, end = start }) => start <= tag && tag <= end);
    });
  }

  #service(service: Service, scope: Scope): void {
    requireNames(service.rpcs, scope);
    for (const { name, request, response } of service.rpcs) {
      for (const { type } of [request, response]) this.#importedMessage(type, scope, `The rpc ${name}`);
    }
  }

  #importedMessage(name: string, scope: Scope, user: string): MessageType {
    const type = this.#importedType(name, scope, user);
    if (type.kind !== 'message') throw new InvalidSchemaError(`${user} needs a message, but ${name} is an enum`);
    return type;
  }

  #importedType(name: string, scope: Scope, user: string): NamedType {
    const type = requireType(this.#symbols, name, scope, user);
    const { path } = type.origin;
    if (path !== undefined && !this.#imported.has(path)) {
      throw new InvalidSchemaError(`${user} uses ${name}, so the schema must import ${excerpt(path)}`);
    }
    return type;
  }

  #constantsOf(type: Enum): ReadonlySet<string> {
    const names = this.#constantNames.get(type) ?? new Set(type.constants.map(nameOf));
    this.#constantNames.set(type, names);
    return names;
  }
}

function requireNames(declarations: readonly { readonly name: string }[], scope: Scope): void {
  const names = declarations.map(nameOf);
  names.forEach(requireIdentifier);
  requireUnique('The name', names, scope);
}

function requireUniqueTags(fields: readonly Field[], scope: Scope): void {
  const tags = fields.map(({ tag }) => tag);
  requireUnique('The field number', tags, scope);
}

function requireIdentifier(name: string): void {
  if (/^[A-Za-z_]\w*$/.test(name)) return;
  throw new InvalidSchemaError(`The name ${excerpt(name)} must be letters, digits and _, and not start with a digit`);
}

function isPackable(field: Field, named: NamedType | undefined): boolean {
  const encoding = named?.kind === 'enum' ? ENUM_ENCODING : SCALARS.get(field.type)?.encoding;
  return field.label === 'repeated' && encoding !== undefined && encoding !== STRING_ENCODING;
}

/** Whether a scalar field can hold the value that is written so. */
function holds({ type }: Field, text: string): boolean {
  if (type === 'bool') return text === 'true' || text === 'false';
  if (isFloatType(type)) return isFloatLiteral(text) || parseInteger(text) !== undefined || /^-?(inf|nan)$/.test(text);
  const bounds = SCALARS.get(type)?.bounds;
  if (!bounds) return true;
  const integer = parseInteger(text);
  return integer !== undefined && bounds[0] <= integer && integer <= bounds[1];
}
