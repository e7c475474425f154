import { describe, expect, it } from 'vitest';
import { InvalidSchemaError } from '../../../functions/formats/format.ts';
import { importsOf, isBuiltInImport, protobuf } from '../../../functions/formats/protobuf/index.ts';
import { normalized, oneLine, parse, proto2, proto3, reference, stored } from './helpers.ts';

describe('stored text', () => {
  it('starts with a blank line without syntax and package', () => {
    expect(stored('message A {}')).toBe('\nmessage A {}\n');
  });

  it('lays out every part of a message, with the outer indent on blank lines', () => {
    const body = `message A { message B {
      enum E { X = 0; option allow_alias = true; reserved -2 to -1, 9 to 600000000; }
      extend B { optional int32 e = 10; } extensions 10 to 20 [verification = UNVERIFIED];
      optional group G = 3 {} oneof o { int32 b = 2; } optional int32 a = 1; option deprecated = true; reserved 'z';
    } }`;
    expect(stored(body).split('\n').slice(2, -2)).toEqual([
      '  message B {',
      '    reserved "z";',
      '  ',
      '    option deprecated = true;',
      '  ',
      '    optional int32 a = 1;',
      '  ',
      '    oneof o {',
      '      int32 b = 2;',
      '    }',
      '  ',
      '    optional group G = 3 {}',
      '  ',
      '    extensions 10 to 20 [verification = UNVERIFIED];',
      '  ',
      '    extend B {',
      '      optional int32 e = 10;',
      '    }',
      '  ',
      '    enum E {',
      '      reserved -2 to -1, 9 to max;',
      '      option allow_alias = true;',
      '      X = 0;',
      '    }',
      '  }',
    ]);
  });

  it.each([
    [String.raw`"\x41\101\u00e9\q"`, '"AAu00e9q"'],
    [String.raw`'it\'s' " \"é\"\a\v"`, String.raw`"it\'s \"é\"\a\v"`],
    ['1e+3', '1e+3'],
    ['[1]', '[1]'],
    ['[1, 2,]', '[\n  1,\n  2\n]'],
    ['<a: 1; b <c: 2>>', '{\n  a: 1,\n  b: {\n    c: 2\n  }\n}'],
    ['{a: 1 __proto__: x a: [2]}', '{\n  a: [\n    1,\n    2\n  ],\n  __proto__: x\n}'],
    ['{[x.y/z.W] {}}', '{\n  [x.y/z.W]: {\n  }\n}'],
  ])('prints the option value %s', (written, printed) => {
    expect(stored(`option (o) = ${written};`)).toBe(`\noption (o) = ${printed};\n`);
  });

  it.each([
    ['string', '[json_name = J, default = 5, lazy = true]', '[ lazy = true, default = "5", json_name = "J" ]'],
    ['int32', '[default = 1, default = "2"]', '[default = 2]'],
    ['bytes', '[default = ""]', '[default = ""]'],
    ['bytes', String.raw`[default = "é \xff\0"]`, String.raw`[default = "\303\251 \377\000"]`],
  ])('prints the options of a %s field written as %s', (type, written, printed) => {
    expect(oneLine(stored(`message A { optional ${type} a = 1 ${written}; }`))).toContain(`a = 1 ${printed};`);
  });

  it('names the first message and its fields', () => {
    const schema = parse(proto3('enum E {} message A { oneof o { int32 b = 2; } int32 a = 1; } message B {}'));
    expect(schema).toMatchObject({ typeName: 'p.A', fieldNames: ['a', 'b'] });
    expect(protobuf.equivalenceKey(schema)).toBe(schema.text);
    expect(parse(proto3('enum E {}'))).toMatchObject({ typeName: undefined, fieldNames: [] });
  });

  it('leaves out extensions and custom options, but not Confluent options, for ignore_extensions', () => {
    const schema = parse(
      proto2(`import "x.proto"; option (x) = 1; extend A { optional int32 e = 5; }
        message A { extensions 5; optional int32 a = 1 [(x) = 1, (confluent.field_meta).doc = "d", lazy = true]; }`),
    );
    expect(oneLine(protobuf.render(schema, 'ignore_extensions'))).toBe(
      proto2('import "x.proto"; message A { optional int32 a = 1 [ (confluent.field_meta).doc = "d", lazy = true ]; }'),
    );
    expect(protobuf.render(schema, 'resolved')).toBe(schema.text);
  });
});

describe('validity', () => {
  it.each([
    ['edition = "2023";', /editions are not supported/],
    ['syntax = "proto3"; syntax = "proto3";', /must come first/],
    ['package a; package b;', /only one package/],
    ['message A {\n  /* open', /Line 2, column 3: this comment is never closed/],
    ['option a = "open\\";', /string is never closed/],
    [proto3('message A { required int32 a = 1; }'), /no required fields/],
    [proto3('message A { int32 a = 2147483648; }'), /does not fit in 32 bits/],
    [proto3('message A { map<bytes, A> a = 1; }'), /p\.A\.a has keys of type "bytes"/],
    [proto3('message A { map<E, A> a = 1; } enum E {}'), /has keys of type "E"/],
    [proto3('enum E { 1A = 0; }'), /cannot start with a digit/],
    [proto3('message A {} enum A {}'), /type A appears twice/],
    [proto3('service S {} service S {}'), /service S appears twice/],
    [proto3('message A { .A a = 1; }'), /unknown type ".A"/],
    [proto3('message A { p a = 1; }'), /unknown type "p"/],
    [proto3('message A { constructor a = 1; }'), /unknown type "constructor"/],
    [proto3('import "google/rpc/status.proto"; message A { google.rpc.Status a = 1; }'), /No reference supplies/],
  ])('refuses %s', (text, message) => {
    expect(() => parse(text)).toThrow(InvalidSchemaError);
    expect(() => parse(text)).toThrow(message);
  });

  it.each([
    [proto3('message A { int32 a = 1; int32 b = 1; }'), /number 1 appears twice in p\.A/],
    [proto3('message A { int32 a = 1; oneof o { int32 a = 2; } }'), /name a appears twice/],
    [proto3('message A { message B {} enum B { X = 0; } }'), /name B appears twice/],
    [proto3('enum E { X = 0; X = 1; }'), /name X appears twice in p\.E/],
    [proto3('message A { int32 a = -1; }'), /numbers start at 1/],
    [proto3('message A { int32 a-b = 1; }'), /"a-b" must be letters/],
    [proto3('enum E {}'), /at least one constant/],
    [proto3('message A { map<string, B> a = 1; }'), /unknown type "B"/],
    [proto3('message A { google.type.Money a = 1; }'), /must import "google\/type\/money.proto"/],
    [proto3('message A { repeated string a = 1 [packed = true]; }'), /cannot be packed/],
    [proto3('option optimize_for = FAST;'), /use one of SPEED/],
    [proto3('option deprecated = 1;'), /deprecated cannot be "1"/],
    [proto3('enum E { X = 0; } service S { rpc R (E) returns (E); }'), /needs a message/],
    [proto2('message A { optional uint32 a = 1 [default = -1]; }'), /not a value of type uint32/],
    [proto2('message A { optional E a = 1 [default = Y]; } enum E { X = 0; }'), /not a value of type E/],
    [proto2('message A { repeated int32 a = 1 [default = 1]; }'), /cannot have a default/],
    [proto2('message A { extensions 5 to 9; } extend A { optional int32 e = 10; }'), /in no extensions range/],
  ])('takes %s, except with validateFields or as a descriptor', (text, message) => {
    const schema = parse(text);
    expect(() => parse(text, [], { validateFields: true })).toThrow(message);
    expect(() => protobuf.render(schema, 'serialized')).toThrow(message);
  });

  it.each([
    proto3('message A { reserved 1, "a"; int32 a = 1; int32 b = 19000; int32 c = 536870912; oneof o {} }'),
    proto3('import "nowhere.proto"; option nonsense = {a: 1}; enum E { X = 1; Y = 1; }'),
    proto3('message A { int32 a = 1 [default = 3, (undeclared) = x]; }'),
    proto2('message A { optional group G = 1 [deprecated = true] { enum E { X = 0; } } optional G other = 2; }'),
  ])('takes %s even with validateFields', (text) => {
    expect(parse(text, [], { validateFields: true }).text).toBe(stored(text));
  });

  it('sees types that are passed on by import public', () => {
    const leaf = reference('leaf.proto', 'message Leaf {}');
    const text = proto3('import "mid.proto"; message A { Leaf a = 1; }');
    const through = (kind: string) =>
      parse(text, [reference('mid.proto', `import ${kind} "leaf.proto";`, 1, [leaf])], { validateFields: true });
    expect(through('public').typeName).toBe('p.A');
    expect(() => through('')).toThrow(/must import "leaf.proto"/);
  });

  it('resolves no names in a trusted schema', () => {
    const schema = parse(proto3('message A { Gone a = 1; }'), [reference('bad.proto', '{')], { validation: 'trusted' });
    expect(schema.text).toContain('Gone a = 1;');
    expect(() => protobuf.normalize(schema)).toThrow(/reference "bad.proto" is not Protobuf/);
  });
});

describe('imports', () => {
  it('lists paths without resolving types', () => {
    const text = '\uFEFFimport "b"; // import "no";\nimport public "a"; import weak "c"; import "b"; extend Gone {}';
    expect(importsOf(text)).toEqual(['b', 'a', 'c']);
  });

  it.each([
    ['google/protobuf/descriptor.proto', 'google.protobuf.FieldDescriptorProto.Type'],
    ['google/protobuf/struct.proto', 'google.protobuf.NullValue'],
    ['google/type/phone_number.proto', 'google.type.PhoneNumber.ShortCode'],
    ['google/type/dayofweek.proto', 'google.type.DayOfWeek'],
    ['confluent/meta.proto', 'confluent.Rule'],
    ['confluent/type/variant.proto', 'confluent.type.Variant'],
  ])('has %s built in', (path, type) => {
    expect(isBuiltInImport(path)).toBe(true);
    const schema = parse(proto3(`import "${path}"; message A { ${type} a = 1; }`), [], { validateFields: true });
    expect(protobuf.normalize(schema)).toContain(`.${type} a = 1;`);
  });

  it('has no other file built in', () => {
    expect(['google/api/http.proto', 'google/protobuf/x.proto', 'constructor'].filter(isBuiltInImport)).toEqual([]);
  });

  it('hides a built-in that a reference replaces', () => {
    const replacement = reference('google/type/money.proto', 'package google.type; message Cash {}');
    expect(() => parse(proto3('message A { google.type.Money a = 1; }'), [replacement])).toThrow(/unknown type/);
  });

  it('tries the whole name in each scope, from the inside out', () => {
    const text = 'package a.b; message M { message c {} optional c.T t = 1; optional M m = 2; message M {} }';
    expect(oneLine(normalized(text, [reference('c.proto', 'package a.c; message T {}')]))).toContain(
      'optional .a.c.T t = 1; optional .a.b.M.M m = 2;',
    );
  });
});
