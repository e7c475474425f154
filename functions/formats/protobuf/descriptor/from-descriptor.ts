import { fromBinary, isFieldSet } from '@bufbuild/protobuf';
import { base64Decode } from '@bufbuild/protobuf/wire';
import * as wkt from '@bufbuild/protobuf/wkt';
import { groupBy } from '../../collections.ts';
import { InvalidSchemaError, MAX_NESTING } from '../../format.ts';
import type * as ast from '../ast.ts';
import { standardOption } from '../ast.ts';
import { SCALARS } from '../scalars.ts';
import { decodeBytes, excerpt, isWord } from '../strings.ts';
import { printFile } from '../text/print.ts';
import { OPTIONS, optionsFromDescriptor } from './options.ts';
import { spellingOf } from './unknown-fields.ts';

/** The file around the outermost message, and the options inside the innermost. */
const EXTRA_DESCRIPTOR_DEPTH = 4;

const SCALAR_NAMES = new Map([...SCALARS].map(([name, { code }]) => [code, name]));
const FIELD = wkt.FieldDescriptorProtoSchema.field;

type Syntax = ast.ProtoFile['syntax'];

export function fileFromBase64(base64: string): ast.ProtoFile {
  const file = decode(base64);
  // A FileDescriptorSet decodes without an error, as a file with nothing but a name.
  if (!file.syntax && printFile(file) === '') {
    throw new InvalidSchemaError('The descriptor declares nothing. Send one FileDescriptorProto, not a set of them');
  }
  return file;
}

function decode(base64: string): ast.ProtoFile {
  try {
    const recursionLimit = MAX_NESTING + EXTRA_DESCRIPTOR_DEPTH;
    return fileFromDescriptor(fromBinary(wkt.FileDescriptorProtoSchema, base64Decode(base64), { recursionLimit }));
  } catch (error) {
    if (error instanceof InvalidSchemaError) throw error;
    const reason = error instanceof Error ? error.message : String(error);
    throw new InvalidSchemaError(`The schema is neither .proto text nor a base64 FileDescriptorProto: ${reason}`);
  }
}

/** Names stay as given, and a map stays a repeated field with its entry message. */
export function fileFromDescriptor(proto: wkt.FileDescriptorProto): ast.ProtoFile {
  const syntax = proto.syntax === 'proto2' || proto.syntax === 'proto3' ? proto.syntax : undefined;
  const publicIndexes = new Set(proto.publicDependency);
  return {
    syntax,
    packageName: proto.package === '' ? undefined : word(proto.package),
    imports: proto.dependency.map((path, index) => ({ path, kind: publicIndexes.has(index) ? 'public' : 'plain' })),
    options: optionsFromDescriptor(OPTIONS.file, proto.options),
    messages: proto.messageType.map((message) => toMessage(message, syntax)),
    enums: proto.enumType.map(toEnum),
    extends: toExtends(proto.extension, syntax),
    services: proto.service.map(toService),
  };
}

function toMessage(proto: wkt.DescriptorProto, syntax: Syntax): ast.Message {
  const byOneof = groupBy(proto.field, (field) => oneofIndexOf(field, proto));
  const oneofs = proto.oneofDecl.flatMap(({ name, options }, index) => {
    const fields = byOneof.get(index)?.map((field) => ({ ...toField(field, syntax), label: undefined }));
    if (!fields) return [];
    return [{ name: word(name), options: optionsFromDescriptor(OPTIONS.oneof, options), fields, groups: [] }];
  });
  const reservedRanges = proto.reservedRange.map(({ start, end }) => toRange(start, end - 1));
  return {
    name: word(proto.name),
    reserved: [...reservedRanges, ...proto.reservedName].map((item) => [item]),
    options: optionsFromDescriptor(OPTIONS.message, proto.options),
    fields: byOneof.get(undefined)?.map((field) => toField(field, syntax)) ?? [],
    oneofs,
    groups: [],
    extensionRanges: proto.extensionRange.map(({ start, end, options }) => ({
      ranges: [toRange(start, end - 1)],
      options: optionsFromDescriptor(OPTIONS.extensionRange, options),
    })),
    extends: toExtends(proto.extension, syntax),
    messages: proto.nestedType.map((message) => toMessage(message, syntax)),
    enums: proto.enumType.map(toEnum),
  };
}

/** The oneof that protoc makes up for a proto3 `optional` field does not count. */
function oneofIndexOf(field: wkt.FieldDescriptorProto, message: wkt.DescriptorProto): number | undefined {
  if (field.proto3Optional || !isFieldSet(field, FIELD.oneofIndex)) return undefined;
  if (message.oneofDecl[field.oneofIndex]) return field.oneofIndex;
  throw new InvalidSchemaError(`The descriptor puts the field ${excerpt(field.name)} in a oneof that does not exist`);
}

function toField(proto: wkt.FieldDescriptorProto, syntax: Syntax): ast.Field {
  const type = word(spellingOf(proto, 'typeName') || (SCALAR_NAMES.get(proto.type) ?? ''));
  const options = optionsFromDescriptor(OPTIONS.field, proto.options);
  if (syntax !== 'proto3' && isFieldSet(proto, FIELD.defaultValue)) {
    options.push(standardOption('default', toDefault(proto.defaultValue, type)));
  }
  if (isFieldSet(proto, FIELD.jsonName)) {
    options.push(standardOption('json_name', { kind: 'string', text: proto.jsonName }));
  }
  return {
    label: toLabel(proto, syntax),
    keyType: undefined,
    type,
    name: word(proto.name),
    tag: proto.number,
    options,
  };
}

function toLabel({ label, proto3Optional }: wkt.FieldDescriptorProto, syntax: Syntax): ast.Label | undefined {
  if (label === wkt.FieldDescriptorProto_Label.REPEATED) return 'repeated';
  if (syntax === 'proto3') return proto3Optional ? 'optional' : undefined;
  return label === wkt.FieldDescriptorProto_Label.REQUIRED ? 'required' : 'optional';
}

function toDefault(text: string, type: string): ast.Scalar {
  if (type === 'bytes') return { kind: 'bytes', text: decodeBytes(text) };
  return { kind: type !== 'string' && /^[\w.+-]+$/.test(text) ? 'word' : 'string', text };
}

function toExtends(extensions: readonly wkt.FieldDescriptorProto[], syntax: Syntax): ast.Extend[] {
  return [...groupBy(extensions, (field) => spellingOf(field, 'extendee'))].map(([target, fields]) => ({
    target: word(target),
    fields: fields.map((field) => toField(field, syntax)),
    groups: [],
  }));
}

function toEnum(proto: wkt.EnumDescriptorProto): ast.Enum {
  const reservedRanges = proto.reservedRange.map(({ start, end }) => toRange(start, end));
  return {
    name: word(proto.name),
    reserved: [...reservedRanges, ...proto.reservedName].map((item) => [item]),
    options: optionsFromDescriptor(OPTIONS.enum, proto.options),
    constants: proto.value.map(({ name, number, options }) => ({
      name: word(name),
      number,
      options: optionsFromDescriptor(OPTIONS.constant, options),
    })),
  };
}

function toService(proto: wkt.ServiceDescriptorProto): ast.Service {
  const rpcs = proto.method.map((method) => ({
    name: word(method.name),
    request: { type: word(spellingOf(method, 'inputType')), stream: method.clientStreaming },
    response: { type: word(spellingOf(method, 'outputType')), stream: method.serverStreaming },
    options: optionsFromDescriptor(OPTIONS.rpc, method.options),
  }));
  return { name: word(proto.name), options: optionsFromDescriptor(OPTIONS.service, proto.options), rpcs };
}

function toRange(start: number, last: number): ast.Range {
  return { start, end: last === start ? undefined : last };
}

/** Names are printed unquoted, so one with other characters would turn into different declarations. */
function word(name: string): string {
  if (isWord(name)) return name;
  throw new InvalidSchemaError(`The descriptor has ${excerpt(name)} where a name or a type should be`);
}
