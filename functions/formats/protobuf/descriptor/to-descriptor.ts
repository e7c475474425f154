import { create, type Message, toBinary } from '@bufbuild/protobuf';
import { base64Encode } from '@bufbuild/protobuf/wire';
import * as wkt from '@bufbuild/protobuf/wkt';
import type * as ast from '../ast.ts';
import { allFields, groupField, innerMessages, MAX_INT32, MAX_TAG, optionText } from '../ast.ts';
import { budgetOf, MAX_PRINTED_LENGTH } from '../limits.ts';
import { mapEntryName } from '../maps.ts';
import type { Scope } from '../names/scope.ts';
import type { Symbols } from '../names/symbols.ts';
import { SCALARS } from '../scalars.ts';
import { escapeBytes } from '../strings.ts';
import { validateStrictly } from '../validate-strictly.ts';
import { OPTIONS, optionsToDescriptor } from './options.ts';
import { type NameProperty, rememberSpelling } from './unknown-fields.ts';

const { FieldDescriptorProto_Label: Label, FieldDescriptorProto_Type: Type } = wkt;
const LABELS = { optional: Label.OPTIONAL, required: Label.REQUIRED, repeated: Label.REPEATED };

/** The schema as a descriptor, without its dependencies. Refuses a schema that cannot be one. */
export function buildDescriptor(symbols: Symbols): wkt.FileDescriptorProto {
  validateStrictly(symbols);
  return new DescriptorBuilder(symbols).file();
}

export function descriptorToBase64(proto: wkt.FileDescriptorProto): string {
  return base64Encode(toBinary(wkt.FileDescriptorProtoSchema, proto));
}

/** A file or message while its fields are being built. */
interface Site {
  readonly scope: Scope;
  /** The names in use, which made-up ones must avoid. */
  readonly names: Set<string>;
  readonly mapEntries: wkt.DescriptorProto[];
}

class DescriptorBuilder {
  readonly #symbols: Symbols;
  readonly #isProto3: boolean;
  readonly #budget = budgetOf(MAX_PRINTED_LENGTH, 'The schema has too many bytes as a descriptor');

  constructor(symbols: Symbols) {
    this.#symbols = symbols;
    this.#isProto3 = symbols.own.file.syntax === 'proto3';
  }

  file(): wkt.FileDescriptorProto {
    const { file } = this.#symbols.own;
    const site = siteOf(file, this.#symbols.packageScope);
    const publicPaths = this.#importPaths('public');
    const dependency = [...new Set([...this.#importPaths('plain'), ...publicPaths])];
    const extension = this.#extensions(file, site);
    return create(wkt.FileDescriptorProtoSchema, {
      name: 'default',
      package: file.packageName,
      syntax: file.syntax,
      dependency,
      publicDependency: dependency.flatMap((path, index) => (publicPaths.has(path) ? [index] : [])),
      options: optionsToDescriptor(OPTIONS.file, file),
      messageType: this.#messages(file, site),
      enumType: file.enums.map(buildEnum),
      extension,
      service: file.services.map((service) => this.#service(service, site.scope)),
    });
  }

  #importPaths(wanted: ast.Import['kind']): Set<string> {
    const imports = this.#symbols.own.file.imports.filter(({ kind }) => kind === wanted);
    return new Set(imports.map(({ path }) => path).filter((path) => this.#symbols.supplies(path)));
  }

  /** Made-up messages go last, because clients address the declared ones by index. */
  #messages(container: ast.ProtoFile | ast.Message, { scope, mapEntries }: Site): wkt.DescriptorProto[] {
    const declared = innerMessages(container).map((message) => this.#message(message, scope.enter(message.name)));
    return [...declared, ...mapEntries];
  }

  #message(message: ast.Message, scope: Scope): wkt.DescriptorProto {
    const site = siteOf(message, scope);
    const oneofs = message.oneofs.filter(({ fields, groups }) => fields.length + groups.length > 0);
    const oneofDecl = oneofs.map((oneof) => buildOneof(oneof));
    const field = [
      ...oneofs.flatMap((oneof, oneofIndex) =>
        this.#members(oneof, site).map((member) => Object.assign(member, { oneofIndex, label: Label.OPTIONAL })),
      ),
      ...this.#members(message, site),
    ];
    for (const optional of field.filter(({ proto3Optional }) => proto3Optional)) {
      optional.oneofIndex = oneofDecl.length;
      oneofDecl.push(buildOneof({ name: claimName(site, `_${optional.name}`, optional.number), options: [] }));
    }

    const extension = this.#extensions(message, site);
    return create(wkt.DescriptorProtoSchema, {
      name: message.name,
      field,
      oneofDecl,
      extension,
      nestedType: this.#messages(message, site),
      enumType: message.enums.map(buildEnum),
      extensionRange: message.extensionRanges.flatMap((statement) => this.#extensionRanges(statement)),
      options: optionsToDescriptor(OPTIONS.message, message),
      ...buildReserved(message, exclusive),
    });
  }

  #extensionRanges(statement: ast.ExtensionRanges): wkt.DescriptorProto_ExtensionRange[] {
    const { schema } = OPTIONS.extensionRange;
    const options = optionsToDescriptor(OPTIONS.extensionRange, statement) ?? create(schema);
    // Each range gets its own copy of the options.
    this.#budget.spend(toBinary(schema, options).length * statement.ranges.length);
    return statement.ranges.map((range) =>
      create(wkt.DescriptorProto_ExtensionRangeSchema, { ...exclusive(range), options }),
    );
  }

  #extensions(container: ast.Container, site: Site): wkt.FieldDescriptorProto[] {
    return container.extends.flatMap((extend) =>
      this.#members(extend, site).map((member) => this.#withName(member, 'extendee', extend.target, site.scope)),
    );
  }

  #members({ fields, groups }: ast.Members, site: Site): wkt.FieldDescriptorProto[] {
    return [
      ...fields.map((field) =>
        field.keyType ? this.#map(field, field.keyType, site) : this.#field(field, site.scope),
      ),
      ...groups.map((group) => Object.assign(this.#field(groupField(group), site.scope), { type: Type.GROUP })),
    ];
  }

  #field(field: ast.Field, scope: Scope): wkt.FieldDescriptorProto {
    const proto = this.#untypedField(field);
    const scalar = SCALARS.get(field.type);
    if (scalar) return Object.assign(proto, { type: scalar.code });
    proto.type = this.#symbols.type(field.type, scope)?.kind === 'enum' ? Type.ENUM : Type.MESSAGE;
    return this.#withName(proto, 'typeName', field.type, scope);
  }

  #untypedField(field: ast.Field): wkt.FieldDescriptorProto {
    // Runtimes refuse to load a proto3 file that has defaults.
    const defaultText = this.#isProto3 ? undefined : optionText(field, 'default');
    return create(wkt.FieldDescriptorProtoSchema, {
      name: field.name,
      number: field.tag,
      label: field.label && LABELS[field.label],
      proto3Optional: this.#isProto3 && field.label === 'optional' ? true : undefined,
      defaultValue: defaultText && field.type === 'bytes' ? escapeBytes(defaultText) : defaultText,
      jsonName: optionText(field, 'json_name'),
      options: optionsToDescriptor(OPTIONS.field, field),
    });
  }

  #map(field: ast.Field, keyType: string, site: Site): wkt.FieldDescriptorProto {
    const name = claimName(site, mapEntryName(field), field.tag);
    const plain = { label: undefined, keyType: undefined, options: [] };
    const key = this.#field({ ...plain, name: 'key', tag: 1, type: keyType }, site.scope);
    const value = this.#field({ ...plain, name: 'value', tag: 2, type: field.type }, site.scope);
    site.mapEntries.push(create(wkt.DescriptorProtoSchema, { name, field: [key, value], options: { mapEntry: true } }));
    return Object.assign(this.#untypedField(field), { label: Label.REPEATED, type: Type.MESSAGE, typeName: name });
  }

  #service(service: ast.Service, scope: Scope): wkt.ServiceDescriptorProto {
    const method = service.rpcs.map((rpc) => {
      const proto = create(wkt.MethodDescriptorProtoSchema, {
        name: rpc.name,
        clientStreaming: rpc.request.stream,
        serverStreaming: rpc.response.stream,
        options: optionsToDescriptor(OPTIONS.rpc, rpc),
      });
      this.#withName(proto, 'inputType', rpc.request.type, scope);
      return this.#withName(proto, 'outputType', rpc.response.type, scope);
    });
    const options = optionsToDescriptor(OPTIONS.service, service);
    return create(wkt.ServiceDescriptorProtoSchema, { name: service.name, method, options });
  }

  /**
   * Confluent leaves every name as written. Its JavaScript client can resolve a relative name only when it is a field's
   * type and is declared in the same file, so any other relative name is made absolute.
   */
  #withName<Proto extends Message>(
    proto: Proto,
    property: NameProperty & keyof Proto,
    name: string,
    from: Scope,
  ): Proto {
    const type = this.#symbols.type(name, from);
    const isLocalFieldType = property === 'typeName' && type?.origin === this.#symbols.own;
    const staysAsWritten = !type || isLocalFieldType || name.startsWith('.') || name === type.scope.fullName;
    const emitted = staysAsWritten ? name : type.scope.absoluteName;
    this.#budget.spend(emitted.length);
    if (!staysAsWritten) rememberSpelling(proto, property, name);
    return Object.assign(proto, { [property]: emitted });
  }
}

function siteOf(container: ast.ProtoFile | ast.Message, scope: Scope): Site {
  const members = 'oneofs' in container ? [...container.oneofs, ...allFields(container)] : [];
  const declared = [...innerMessages(container), ...container.enums, ...members];
  return { scope, names: new Set(declared.map(({ name }) => name)), mapEntries: [] };
}

function claimName({ names }: Site, wanted: string, tag: number): string {
  let name = wanted;
  while (names.has(name)) name += `_${tag}`;
  names.add(name);
  return name;
}

function buildOneof(oneof: Pick<ast.Oneof, 'name' | 'options'>): wkt.OneofDescriptorProto {
  const options = optionsToDescriptor(OPTIONS.oneof, oneof) ?? {};
  return create(wkt.OneofDescriptorProtoSchema, { name: oneof.name, options });
}

function buildEnum(type: ast.Enum): wkt.EnumDescriptorProto {
  return create(wkt.EnumDescriptorProtoSchema, {
    name: type.name,
    value: type.constants.map((constant) => ({
      name: constant.name,
      number: constant.number,
      options: optionsToDescriptor(OPTIONS.constant, constant),
    })),
    options: optionsToDescriptor(OPTIONS.enum, type),
    ...buildReserved(type, ({ start, end }) => ({ start, end: end === MAX_TAG ? MAX_INT32 : (end ?? start) })),
  });
}

interface Bounds {
  readonly start: number;
  readonly end: number;
}

function buildReserved(
  { reserved }: ast.Message | ast.Enum,
  boundsOf: (range: ast.Range) => Bounds,
): { reservedRange: Bounds[]; reservedName: string[] } {
  const items = reserved.flat();
  return {
    reservedRange: items.filter((item) => typeof item !== 'string').map(boundsOf),
    reservedName: items.filter((item) => typeof item === 'string'),
  };
}

/** In a message, unlike an enum, a range ends before its `end`. */
function exclusive({ start, end = start }: ast.Range): Bounds {
  return { start, end: Math.min(end + 1, MAX_INT32) };
}
