import { jsonSchema } from '../../../functions/formats/json-schema/index.ts';
import { protobuf } from '../../../functions/formats/protobuf/index.ts';
import * as avro from '../../formats/avro/builders.ts';
import * as json from '../../formats/json-schema/helpers.ts';
import * as proto from '../../formats/protobuf/helpers.ts';
import { nest } from '../../fuzz/shapes/build.ts';
import { range } from '../../support/schemas.ts';
import type { TestWeir } from '../../support/weir.ts';
import { names, type Probes, text } from '../probe.ts';

const BACKWARD = { direction: 'backward', policy: 'STRICT' } as const;

/** Through the compatibility test of a subject with no versions, which reads a schema and stores nothing. */
const sending = (schemaType: string, make: (size: number) => unknown) => (size: number, weir: TestWeir) => {
  const made = make(size);
  const schema = typeof made === 'string' ? made : JSON.stringify(made);
  return weir.post('/compatibility/subjects/none/versions', { schemaType, schema });
};

const each = (count: number, make: (index: number) => string) => proto.times(Math.round(count), make);
const propertiesOf = (keys: string[], schema: object) => ({
  properties: Object.fromEntries(keys.map((key) => [key, schema])),
});

/** Each field's old type is a small message from a package of its own, and its new type is the one large message. */
function compareImported(steps: number) {
  const [size, count] = [10_000, Math.round(steps / 10_000)];
  const holder = (typeOf: (index: number) => string) =>
    proto.proto3(`message M { ${each(count, (i) => `${typeOf(i)}.X f${i} = ${i + 1};`)} }`);
  const small = range(count).map((i) => proto.reference(`q${i}`, `package q${i}; message X {}`));
  const large = proto.reference('r', `package r; message X { ${'oneof o {}'.repeat(size)} }`);
  return protobuf.findIncompatibilities(
    proto.parse(
      holder((i) => `q${i}`),
      small,
    ),
    proto.parse(
      holder(() => 'r'),
      [large],
    ),
    BACKWARD,
  );
}

function keepsEveryFinding(characters: number) {
  const count = Math.round(characters / 3000);
  const removed = proto.parse(each(count, (i) => `message ${`M${i}`.padEnd(970, 'x')} {}`));
  return protobuf.findIncompatibilities(removed, proto.parse('message A {}'), BACKWARD).length === count;
}

function compareChain(levels: number) {
  const next = (index: number) => ({ $ref: `#/$defs/${index + 1}` });
  const links = range(levels - 1).map((index) => [index, { properties: { next: next(index) } }]);
  const chain = { ...next(-1), $defs: Object.fromEntries([...links, [levels - 1, {}]]) };
  return json.findings(chain, chain);
}

/** A name costs a step for every 32 characters, each time that it is compared. */
function compareLongName(steps: number) {
  const keys = names(Math.round(steps / 10_000));
  const shared = { properties: { [text(320_000)]: {} } };
  return json.findings(propertiesOf(keys, { type: 'object' }), { ...propertiesOf(keys, { $ref: '#/shared' }), shared });
}

export const FORMATS: Probes = {
  Avro: {
    'Nesting of brackets': sending('AVRO', (n) => `{"type":"int","p":${nest(n - 1, '[', '', ']')}}`),
    'A number': sending('AVRO', (n) => `{"type":"int","p":${'9'.repeat(n)}}`),
    'A full name, field name or symbol': sending('AVRO', (n) => avro.record(text(n))),
    // Each value is tried against 1,000 branches.
    'One check, comparison or other walk': sending('AVRO', (n) => {
      const branches = [...names(998).map((name) => avro.fixed(name, 1)), 'null'];
      return avro.holding(avro.arrayOf(branches), { default: Array(n / 1000).fill(null) });
    }),
    'Findings of a comparison': (n) =>
      avro
        .findings(
          avro.record('R'),
          avro.record(
            'R',
            names(n).map((name) => avro.field(name, 'int')),
          ),
        )
        .every(({ errorType }) => errorType !== undefined),
  },
  Protobuf: {
    'Nesting of blocks and option values': sending('PROTOBUF', (n) => nest(n, 'message M {', 'option a = 1;', '}')),
    'A name with its scopes': sending('PROTOBUF', (n) => `package p; message ${text(n - 2)} {}`),
    'All such names, with those of references': (n) =>
      proto.parse(`package ${text(8000)}; ${each(n / 8000, (i) => `message M${i} {}`)}`),
    // Each line is indented by 1,000.
    'The formatted text': (n) =>
      proto.parse(
        nest(
          494,
          'message M {',
          each(n / 1016, () => 'reserved 1;'),
          '}',
        ),
      ),
    'Parts of dotted option names, in all': (n) =>
      proto.parse(`${`option (a)${'.b'.repeat(100)} = 1;`.repeat(n / 100)} option (a)${'.b'.repeat(n % 100)} = 1;`),
    // Each message looks in 2,000 scopes.
    'Resolving names': (n) =>
      proto.parse(
        `package ${'a.'.repeat(1995)}a; ${each(n / 2000, (i) => `message M${i} { optional google.type.Date d = 1; }`)}`,
      ),
    'A comparison': compareImported,
    'The findings of a comparison': keepsEveryFinding,
  },
  'JSON Schema': {
    'Nesting of brackets': sending('JSON', (n) => `{"default":${nest(n - 1, '[', '', ']')}}`),
    'Nesting of subschemas': sending('JSON', (n) => nest(n - 1, '{"type":["array"],"items":', '{}', '}')),
    'A number': sending('JSON', (n) => `{"maximum":${'9'.repeat(n)}}`),
    'A base URI that `$id`s add up to': sending('JSON', (n) => ({ $id: `${text(499)}/`, not: { $id: text(n - 500) } })),
    'The path of a tagged entity': (n) =>
      jsonSchema.listTags(json.parse(propertiesOf([text(n - 'object.'.length)], { 'confluent:tags': ['PII'] }))),
    'A pattern that a comparison must match': (n) =>
      json.findings(propertiesOf(['a'], { type: 'null' }), { patternProperties: { [text(n)]: {} } }),
    'Loading, with references': (n) => json.parse({ description: text(8 * n) }),
    'A comparison': compareLongName,
    'Depth of a comparison, with references followed': compareChain,
    'Findings of a comparison': (n) =>
      json.findings({ type: 'object' }, propertiesOf(names(n), { type: 'null' })).length === n,
  },
};
