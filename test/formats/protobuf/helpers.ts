import { fromBinary } from '@bufbuild/protobuf';
import { FileDescriptorProtoSchema } from '@bufbuild/protobuf/wkt';
import type { Dependency, ParseOptions } from '../../../functions/formats/format.ts';
import { protobuf } from '../../../functions/formats/protobuf/index.ts';

export const proto2 = (body: string) => `syntax = "proto2"; package p; ${body}`;
export const proto3 = (body: string) => `syntax = "proto3"; package p; ${body}`;

export function parse(text: string, references: Dependency[] = [], options: Partial<ParseOptions> = {}) {
  return protobuf.parse({ text, references }, { validation: 'strict', ...options });
}

export function reference(name: string, text: string, version = 1, references: Dependency[] = []): Dependency {
  return { name, subject: name, version, text, references };
}

export const stored = (text: string, references?: Dependency[]) => parse(text, references).text;
export const normalized = (text: string, references?: Dependency[]) => protobuf.normalize(parse(text, references));
export const serialized = (text: string, references?: Dependency[]) =>
  protobuf.render(parse(text, references), 'serialized');

export function descriptorOf(text: string, references?: Dependency[]) {
  return fromBinary(FileDescriptorProtoSchema, Buffer.from(serialized(text, references), 'base64'));
}

/** For tests of content rather than layout. */
export const oneLine = (text: string) => text.replace(/\s+/g, ' ').trim();

export const times = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => make(index)).join(' ');
