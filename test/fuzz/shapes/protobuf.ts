import { fill, nest, run, type Shape, versions } from './build.ts';

const proto3 = (body: string) => `syntax="proto3";${body}`;
const message = (body: string) => proto3(`message M{${body}}`);
const fields = (size: number, type: string) => fill(size, (name, number) => `${type} ${name}=${number};`, '');

/** One length-delimited field of a descriptor, with a byte in each character. */
function wire(number: number, payload: string) {
  const length: number[] = [];
  for (let rest = payload.length; rest > 0 || length.length === 0; rest >>= 7) {
    length.push((rest & 127) | (rest > 127 ? 128 : 0));
  }
  return String.fromCharCode(number * 8 + 2, ...length) + payload;
}
const descriptor = (size: number, bytes: (room: number) => string) => btoa(bytes(size * 0.75));

export const PROTOBUF: Record<string, Shape> = {
  'open braces': (size) => run(size, 'message M{'),
  'an error after many lines': (size) => `${run(size, '\n')}?`,
  'one long word': (size) => message(`${run(size, 'a.')} a=1;`),
  'escapes, NULs and lone surrogates': (size) =>
    `message M{optional bytes __proto__=1[default="${run(size, '\\0\0\uD800é')}"];}`,
  'many messages': (size) => versions('A', 'B', (stem) => fill(size, (name) => `message ${stem}${name}{}`, '')),
  'many fields': (size) => versions('bool', 'M', (type) => message(fields(size, type))),
  'many maps': (size) => versions('bool', 'M', (type) => message(fields(size, `map<bool,${type}>`))),
  'many fields, far down': (size) => proto3(nest(490, 'message M{', fields(size, 'M'), '}')),
  'fields that move into oneofs': (size) => [
    message(fields(size, 'bool')),
    message(fill(size, (name, number) => `oneof o${name}{bool ${name}=${number};}`, '')),
  ],
  'many reserved numbers': (size) => message(`reserved ${run(size, '1,')}1;`),
  'many extension ranges': (size) =>
    `message M{extensions ${fill(size / 2, (_, number) => `${number}`)};}extend M{${fields(size / 2, 'optional M')}}`,
  'ranges that share long options': (size) =>
    `message M{extensions ${run(size / 2, '1,')}1[(a)="${run(size / 2, 'x')}"];}`,
  'numbers to be normalised': (size) => `option (a)=[${run(size, '1e308,1.1,')}1e999999999];`,
  'empty option values': (size) => `option (a)=[${run(size, '{},')}{}];`,
  'uses of one option to be merged': (size) =>
    `extend google.protobuf.FileOptions{optional int32 a=5000;}${fill(size, (name) => `option(a)={b:{${name}:1}};`, '')}`,
  'a package of many parts': (size) =>
    proto3(`package ${run(8000, 'a.')}a;${fill(size, (name) => `message ${name}{google.type.Date a=1;}`, '')}`),
  'a long type behind many map fields': (size) =>
    versions('a', 'b', (end) => {
      const entry = `message E{option map_entry=true;bool key=1;${run(size / 2, 'T')}${end} value=2;}`;
      return message(entry + fields(size / 2, 'E'));
    }),
  'a descriptor of empty messages': (size) => descriptor(size, (room) => run(room, wire(4, ''))),
  'a descriptor of empty fields': (size) => descriptor(size, (room) => wire(4, run(room, wire(2, '')))),
  'a descriptor of named messages': (size) => descriptor(size, (room) => run(room, wire(4, wire(1, 'M')))),
  'a descriptor of unknown fields': (size) => descriptor(size, (room) => run(room, '\x78\0')),
  'a descriptor of open groups': (size) => descriptor(size, (room) => run(room, '\x7B')),
  'a descriptor nested without end': () =>
    btoa(
      wire(
        4,
        Array.from({ length: 5000 }).reduce<string>((inner) => wire(3, inner), ''),
      ),
    ),
};
