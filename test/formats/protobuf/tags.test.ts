import { describe, expect, it } from 'vitest';
import type { EntityTags } from '../../../functions/formats/format.ts';
import { protobuf } from '../../../functions/formats/protobuf/index.ts';
import { oneLine, parse, proto3 } from './helpers.ts';

const onField = (entityPath: string, ...tags: string[]): EntityTags => ({
  schemaEntity: { entityPath, entityType: 'sr_field' },
  tags,
});
const onMessage = (entityPath: string, ...tags: string[]): EntityTags => ({
  schemaEntity: { entityPath, entityType: 'sr_record' },
  tags,
});

const edit = (body: string, add: EntityTags[], remove: EntityTags[] = []) =>
  oneLine(protobuf.editTags(parse(proto3(body)), { add, remove }));

describe('inline tags', () => {
  it('are listed depth first, in every spelling', () => {
    const schema = parse(
      proto3(`message A {
        message B { bool c = 1 [(confluent.field_meta) = {tags: "C"}]; }
        oneof o { bool b = 2 [(confluent.field_meta).tags = "Z", (confluent.field_meta).tags = "Y"]; }
        bool a = 1 [(confluent.field_meta).doc = "none"];
        option (confluent.message_meta) = {tags: ["M"]};
      }`),
    );
    expect(protobuf.listTags(schema)).toEqual([onMessage('A', 'M'), onField('A.b', 'Z', 'Y'), onField('A.B.c', 'C')]);
  });

  it('are added without an import', () => {
    expect(edit('message A { message B { bool c = 1; } }', [onMessage('A', 'M'), onField('A.B.c', 'Z', 'Y')])).toBe(
      proto3(
        'message A { option (confluent.message_meta) = { tags: [ "M" ] }; ' +
          'message B { bool c = 1 [(confluent.field_meta) = { tags: [ "Z", "Y" ] }]; } }',
      ),
    );
  });

  it.each([
    ['(confluent.field_meta).doc = "d"', ['A'], [], '[(confluent.field_meta) = { doc: "d", tags: [ "A" ] }]'],
    ['(confluent.field_meta).tags = "B"', ['A', 'B'], [], '[(confluent.field_meta) = { tags: [ "B", "A" ] }]'],
    ['json_name = "J"', ['A'], [], '[ (confluent.field_meta) = { tags: [ "A" ] }, json_name = "J" ]'],
    ['(confluent.field_meta) = {tags: "A", doc: "d"}', [], ['A'], '[(confluent.field_meta) = { doc: "d" }]'],
    ['(confluent.field_meta).tags = "A", lazy = true', ['B'], ['A', 'B'], '[lazy = true]'],
  ])('in [%s] gain %j and then lose %j', (options, add, remove, result) => {
    const text = edit(`message A { bool a = 1 [${options}]; }`, [onField('A.a', ...add)], [onField('A.a', ...remove)]);
    expect(text).toContain(`bool a = 1 ${result};`);
  });

  it.each([onField('A.gone'), onField('p.A.a'), onField('A'), onMessage('A.a'), onMessage('')])(
    'need a path that exists, unlike $schemaEntity.entityPath',
    (entity) => {
      expect(() => edit('message A { bool a = 1; }', [], [entity])).toThrow(/The schema has no (field|message)/);
    },
  );
});
