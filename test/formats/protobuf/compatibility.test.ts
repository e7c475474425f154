import { describe, expect, it } from 'vitest';
import type { Dependency } from '../../../functions/formats/format.ts';
import { protobuf } from '../../../functions/formats/protobuf/index.ts';
import type { ProtobufSchema } from '../../../functions/formats/protobuf/index.ts';
import { parse, proto2, proto3, reference, serialized, times } from './helpers.ts';

function findings(previous: ProtobufSchema, next: ProtobufSchema, direction: 'backward' | 'forward' = 'backward') {
  return protobuf.findIncompatibilities(previous, next, { direction, policy: 'STRICT' });
}

const located = (previous: ProtobufSchema, next: ProtobufSchema) =>
  findings(previous, next).map(({ errorType, path }) => `${errorType} ${path}`);

const message = (body: string) => parse(proto2(`message A { ${body} }`));

describe('findings', () => {
  it('come in order: package, moves, oneof members, fields, nested types', () => {
    const previous = parse(`syntax = "proto3"; message A { message B {} int32 z = 9; int32 a = 1; int32 m = 2;
      oneof o { int32 x = 3; int32 y = 4; } }`);
    const next = parse(proto3('message A { string z = 9; A a = 1; oneof o { int32 m = 2; float x = 3; } }'));
    expect(located(previous, next)).toEqual([
      'PACKAGE_CHANGED #/',
      'FIELD_MOVED_TO_EXISTING_ONEOF #/A/o',
      'FIELD_SCALAR_KIND_CHANGED #/A/o/3',
      'ONEOF_FIELD_REMOVED #/A/o/4',
      'FIELD_KIND_CHANGED #/A/1',
      'FIELD_SCALAR_KIND_CHANGED #/A/9',
      'MESSAGE_REMOVED #/A/B',
    ]);
  });

  it.each([
    ['backward', 'message B {}', '', 'message A.B was removed', 'keep A.B'],
    ['forward', '', 'message B {}', 'message A.B was added', 'schema of its own'],
    ['forward', '', 'required bool a = 1;', 'required field A.a was added', 'make A.a optional'],
    ['forward', 'required bool a = 1;', '', 'required field A.a was removed', 'keep A.a'],
    ['backward', 'oneof o { bool a = 1; }', 'required bool a = 1;', 'field A.a left oneof o and became', 'optional'],
    ['forward', 'required bool a = 1;', 'oneof o { bool a = 1; }', 'A.a was moved into oneof o', 'keep A.a'],
    ['forward', 'optional bool a = 1;', 'optional float b = 1;', 'A.b changed from bool to float', 'the type bool'],
    ['forward', 'optional bool a = 1;', 'repeated bool a = 1;', 'from optional to repeated', 'keep A.a optional'],
    ['backward', 'map<bool, A> a = 1;', 'map<string, A> a = 1;', 'keys of map A.a changed from bool', 'type bool'],
    [
      'forward',
      'oneof o { bool a = 1; bool b = 2; }',
      'optional bool a = 1; optional bool b = 2;',
      'fields A.a and A.b were moved out of oneof o',
      'keep A.a and A.b in o',
    ],
  ] as const)('going %s from "%s" to "%s" say what the author did', (direction, previous, next, change, fix) => {
    expect(findings(message(previous), message(next), direction)).toMatchObject([
      { change: expect.stringContaining(change), fix: expect.stringContaining(fix) },
    ]);
  });

  it.each([
    ['required bool a = 1;', 'oneof o { string a = 1; }'],
    ['optional string a = 1; optional bool b = 1;', 'optional int64 b = 1;'],
    ['map<string, Gone> a = 1;', 'map<string, Gone> a = 1;'],
    ['optional google.type.Month a = 1;', 'optional uint64 a = 1;'],
  ])('are none from "%s" to "%s"', (previous, next) => {
    expect(findings(message(previous), message(next))).toEqual([]);
  });
});

describe('imported types', () => {
  const user = (dependency: Dependency) => parse(proto3('message A { T0 a = 1; T0 b = 2; }'), [dependency]);

  it('are reported once, then on each field that has them', () => {
    const version = (type: string, number: number) =>
      user(reference('t.proto', proto3(`message T0 { ${type} v = 1; T0 up = 2; }`), number));
    expect(located(version('bool', 1), version('float', 2))).toEqual([
      'FIELD_SCALAR_KIND_CHANGED #/T0/1',
      'FIELD_NAMED_TYPE_CHANGED #/A/1',
      'FIELD_NAMED_TYPE_CHANGED #/A/2',
    ]);
  });

  it('are compared with a built-in of the same name', () => {
    const previous = parse(proto3('message A { google.type.Decimal a = 1; }'));
    const next = parse(proto3('message A { Decimal a = 1; } message Decimal { double value = 1; }'));
    expect(located(previous, next)).toEqual([
      'FIELD_SCALAR_KIND_CHANGED #/Decimal/1',
      'FIELD_NAMED_TYPE_CHANGED #/A/1',
    ]);
  });

  it('may form a long chain with two paths at every link', () => {
    const links = times(8000, (i) => `message T${i} { T${i + 1} a = 1; T${i + 1} b = 2; }`);
    const version = (type: string, number: number) =>
      user(reference('t.proto', proto3(`${links} message T8000 { ${type} v = 1; }`), number));
    const found = findings(version('bool', 1), version('float', 2));
    expect(found[0]).toMatchObject({ errorType: 'FIELD_SCALAR_KIND_CHANGED', path: '#/T8000/1' });
    expect(found.length).toBeLessThan(16_000);
  });
});

describe('describeChanges', () => {
  const changes = (previous: string, next: string) =>
    protobuf.describeChanges(parse(proto3(previous)), parse(proto3(next)));

  it('lists compatible and incompatible changes alike', () => {
    expect(
      changes(
        'message Order { int32 amount = 1; string id = 2; } message Address { string zip = 1; }',
        'message Order { int64 amount = 1; string key = 2; string region = 3; } message Address {} message Refund {}',
      ),
    ).toEqual([
      'changed type of amount from int32 to int64',
      'renamed field id to key',
      'added field region',
      'removed field Address.zip',
      'added message Refund',
    ]);
  });

  it.each([
    ['message A { bool a = 1; }', 'message A { bool a = 2; }', 'changed number of a from 1 to 2'],
    ['message A { A a = 1; }', 'message A { repeated A a = 1; }', 'changed label of a from singular to repeated'],
    ['message A { A a = 1; oneof o {} }', 'message A { oneof o { A a = 1; } }', 'moved field a into oneof o'],
    ['message A { A a = 1; }', 'message A { A a = 1 [deprecated = true]; }', 'added option deprecated of a'],
    ['message A {} message B {}', 'message B {} message A {}', 'reordered the messages'],
    ['enum E { X = 0; }', 'enum E { X = 0; Y = 1; }', 'added enum value E.Y'],
    ['enum E { X = 0; }', 'enum E { Y = 0; }', 'renamed enum value E.X to Y'],
    ['message A {} service S { rpc R (A) returns (A); }', 'message A {} service S {}', 'removed rpc S.R'],
    ['option (x) = {a: 1};', 'option (x) = {a: 2};', 'changed option (x) from {a: 1} to {a: 2}'],
    ['', 'import "a.proto";', 'added import a.proto'],
  ])('from "%s" to "%s"', (previous, next, phrase) => {
    expect(changes(previous, next)).toEqual([phrase]);
  });

  it('names a new version of a reference', () => {
    const at = (version: number) => parse(proto3(''), [reference('t', '', version)]);
    expect(protobuf.describeChanges(at(1), at(2))).toEqual(['changed reference t from t version 1 to t version 2']);
  });

  it('sees no change between a text and its descriptor', () => {
    const text = proto3('message A { map<string, A> m = 2; p.A a = 1; }');
    expect(protobuf.describeChanges(parse(text), parse(serialized(text)))).toEqual([]);
  });
});
