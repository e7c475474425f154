import { create, createFileRegistry, toBinary } from '@bufbuild/protobuf';
import type { MessageInitShape } from '@bufbuild/protobuf';
import * as wkt from '@bufbuild/protobuf/wkt';
import { describe, expect, it } from 'vitest';
import { descriptorOf, normalized, oneLine, parse, proto2, proto3, reference, serialized, stored } from './helpers.ts';

const { FieldDescriptorProto_Label: Label, FieldDescriptorProto_Type: Type } = wkt;

function base64(file: MessageInitShape<typeof wkt.FileDescriptorProtoSchema>) {
  const bytes = toBinary(wkt.FileDescriptorProtoSchema, create(wkt.FileDescriptorProtoSchema, file));
  return Buffer.from(bytes).toString('base64');
}

const roundTrip = (text: string) => oneLine(stored(serialized(text)));

describe('base64 input', () => {
  const field = { name: 'a', number: 1, type: Type.INT32, defaultValue: '0x1F' };
  const messageType = [{ name: 'A', field: [field] }];

  it('drops defaults in proto3, and reads an editions file as proto2', () => {
    expect(oneLine(stored(base64({ syntax: 'proto3', messageType })))).toContain('{ int32 a = 1; }');
    expect(oneLine(stored(base64({ syntax: 'editions', edition: wkt.Edition.EDITION_2023, messageType })))).toBe(
      'message A { optional int32 a = 1 [default = 0x1F]; }',
    );
  });

  it('needs no padding', () => {
    const padded = base64({ package: 'pp' });
    expect(padded).toMatch(/=$/);
    expect(stored(padded.replace(/=+$/, ''))).toBe('package pp;\n');
  });

  it.each([wkt.file_google_protobuf_descriptor, wkt.file_google_protobuf_struct, wkt.file_google_protobuf_api])(
    'reads the real descriptor of $name',
    ({ proto, messages }) => {
      const dependency = ['google/protobuf/source_context.proto', 'google/protobuf/type.proto'];
      const schema = parse(base64({ ...proto, dependency }), [], { validateFields: true });
      expect(schema.typeName).toBe(messages[0]!.typeName);
      expect(stored(serialized(schema.text))).toBe(schema.text);
    },
  );

  it('refuses a name that would print as other declarations', () => {
    expect(() => parse(base64({ messageType: [{ name: 'A {} message B' }] }))).toThrow(/where a name or a type/);
  });

  it('refuses a field in a oneof that does not exist', () => {
    const broken = base64({ messageType: [{ name: 'A', field: [{ ...field, oneofIndex: 0 }] }] });
    expect(() => parse(broken)).toThrow(/oneof that does not exist/);
  });

  it('refuses a FileDescriptorSet', () => {
    const set = create(wkt.FileDescriptorSetSchema, { file: [{ name: 'a.proto', messageType }] });
    expect(() => parse(Buffer.from(toBinary(wkt.FileDescriptorSetSchema, set)).toString('base64'))).toThrow(/a set/);
  });
});

describe('format=serialized', () => {
  it('names map entries as protoc does, after the declared messages', () => {
    const text = proto3('message A { map<string, A> by_name = 1; map<bool, int32> flags = 2; message B {} }');
    expect(descriptorOf(text).messageType[0]!.nestedType.map(({ name }) => name)).toEqual([
      'B',
      'ByNameEntry',
      'FlagsEntry',
    ]);
    expect(normalized(serialized(text))).toBe(normalized(text));
  });

  it('keeps made-up names clear of declared ones', () => {
    const text = proto3('message A { map<bool, bool> m = 1; message MEntry {} optional bool a = 2; bool _a = 3; }');
    const message = descriptorOf(text).messageType[0]!;
    expect([...message.nestedType, ...message.oneofDecl].map(({ name }) => name)).toEqual([
      'MEntry',
      'MEntry_1',
      '_a_2',
    ]);
  });

  it('keeps groups', () => {
    const message = descriptorOf(proto2('message A { repeated group Leg = 1 { optional bool b = 2; } }'))
      .messageType[0];
    expect(message).toMatchObject({
      field: [{ name: 'leg', label: Label.REPEATED, type: Type.GROUP, typeName: 'Leg' }],
      nestedType: [{ name: 'Leg', field: [{ name: 'b' }] }],
    });
  });

  it('ends ranges exclusively in a message and inclusively in an enum', () => {
    const file = descriptorOf(proto3('message A { reserved 2, 5 to max; } enum E { X = 0; reserved 2, 5 to max; }'));
    expect(file.messageType[0]!.reservedRange).toMatchObject([{ end: 3 }, { end: 2 ** 29 }]);
    expect(file.enumType[0]!.reservedRange).toMatchObject([{ end: 2 }, { end: 2 ** 31 - 1 }]);
  });

  it('escapes a bytes default, but not a string default', () => {
    const text = proto2(
      String.raw`message A { optional bytes a = 1 [default = "\377\n"]; optional string b = 2 [default = "é\n"]; }`,
    );
    expect(descriptorOf(text).messageType[0]!.field.map((field) => field.defaultValue)).toEqual(['\\377\\n', 'é\n']);
    expect(stored(serialized(text))).toBe(stored(text));
  });

  it('loads in a runtime that resolves no relative names, yet comes back as written', () => {
    const money = reference('money.proto', proto2('message Money { extensions 9; }'));
    const text = proto2(`import "money.proto"; message A { optional Money m = 1; }
      extend Money { optional bool e = 9; } service S { rpc R (A) returns (Money); }`);
    const dependency = Object.assign(descriptorOf(money.text), { name: money.name });
    const registry = createFileRegistry(descriptorOf(text, [money]), () => dependency);

    expect(registry.getMessage('p.A')!.fields[0]!.message!.typeName).toBe('p.Money');
    expect(registry.getService('p.S')!.methods[0]!.input.typeName).toBe('p.A');
    expect(stored(serialized(text, [money]), [money])).toBe(stored(text, [money]));
  });

  it('keeps the listed standard options, in their order', () => {
    const written = `features = {field_presence: EXPLICIT}, edition_defaults = {value: "x", edition: EDITION_2023},
      targets = TARGET_TYPE_FILE, targets = TARGET_TYPE_ENUM, lazy = true, deprecated = false, ctype = CORD`;
    expect(roundTrip(proto3(`message A { string a = 1 [${written}]; }`))).toContain(
      oneLine(`[ ctype = CORD, deprecated = false, targets = TARGET_TYPE_FILE, targets = TARGET_TYPE_ENUM,
        edition_defaults = { edition: EDITION_2023, value: "x" }, features = { field_presence: EXPLICIT } ]`),
    );
  });

  it('keeps the declarations of an extension range', () => {
    const written = 'verification = DECLARATION, declaration = {repeated: true, type: "bool", number: 5}';
    expect(roundTrip(proto2(`message A { extensions 5 [${written}]; }`))).toContain(
      'extensions 5 [ declaration = { number: 5, type: "bool", repeated: true }, verification = DECLARATION ];',
    );
  });

  it('keeps Confluent options, last and merged, on everything that can have them', () => {
    const text = proto3(`option (confluent.file_meta) = {rules: {sql: "s", name: "n"}, tags: "é", doc: ""};
      option java_package = "j"; option (confluent.file_meta).tags = "B";
      enum E { option (confluent.enum_meta).doc = "e"; X = 0 [(confluent.enum_value_meta).params = {key: "k"}]; }`);
    expect(roundTrip(text)).toBe(
      oneLine(
        proto3(`option java_package = "j";
          option (confluent.file_meta) = { tags: [ "é", "B" ], rules: [ { name: "n", sql: "s" } ] };
          enum E { option (confluent.enum_meta) = { doc: "e" };
          X = 0 [(confluent.enum_value_meta) = { params: [ { key: "k", value: "" } ] }]; }`),
      ),
    );
  });
});
