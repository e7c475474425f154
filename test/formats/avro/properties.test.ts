import avsc from 'avsc';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { avro } from '../../../functions/formats/avro/index.ts';
import { sourceOf, textCases } from '../recordings.ts';
import { SEED, seeded } from '../../support/seeds.ts';
import { records, versions } from './arbitraries.ts';
import { findings, parse } from './builders.ts';

const RUNS = seeded(400);

const recorded = textCases('avro').filter(({ expect }) => !expect.stored.refused);
const sourcesOf = (cases) =>
  fc.oneof(
    fc.constantFrom(...cases.map(({ schema, deps }) => sourceOf(schema, deps))),
    records('n.R', 3, true).map((json) => sourceOf(JSON.stringify(json))),
  );
const sources = sourcesOf(recorded);

it('reads its stored text as the same schema', () => {
  const isStable = ({ text, references }) => {
    const first = parse(text, references);
    const second = parse(first.text, references);
    expect(second.text).toBe(first.text);
    expect(avro.equivalenceKey(second)).toBe(avro.equivalenceKey(first));
    expect(avro.equivalenceKey(parse(avro.render(first, 'resolved')))).toBe(avro.equivalenceKey(first));
    expect(avro.describeChanges(first, second)).toEqual([]);
  };
  fc.assert(fc.property(sources, isStable), RUNS);
});

it('leaves normalized text as it is', () => {
  // As in Confluent, an alias with a leading dot sorts first but is printed without the dot.
  const withoutDottedAliases = sourcesOf(recorded.filter(({ schema }) => !/"aliases":\[[^\]]*"\./.test(schema)));
  const isIdempotent = ({ text, references }) => {
    const normalized = avro.normalize(parse(text, references));
    expect(avro.normalize(parse(normalized, references))).toBe(normalized);
  };
  fc.assert(fc.property(withoutDottedAliases, isIdempotent), RUNS);
});

it('describes a change exactly when two schemas are not equivalent', () => {
  const agrees = (pair) => {
    const [a, b] = pair.map((json) => parse(json));
    expect(avro.describeChanges(a, b).length === 0).toBe(avro.equivalenceKey(a) === avro.equivalenceKey(b));
  };
  fc.assert(fc.property(versions, agrees), RUNS);
});

/** Values of an avsc type whose unions are wrapped. */
function valuesOf(type, depth = 0) {
  const inner = (member) => valuesOf(member, depth + 1);
  switch (type.typeName) {
    case 'record':
      return fc.record(Object.fromEntries(type.fields.map((field) => [field.name, inner(field.type)])));
    case 'array':
      return fc.array(inner(type.itemsType), { maxLength: 2 });
    case 'map':
      return fc.dictionary(fc.constantFrom('k', 'l'), inner(type.valuesType), { noNullPrototype: true });
    case 'union:wrapped': {
      const branches = depth > 4 ? type.types.slice(0, 1) : type.types;
      const wrapped = (branch) =>
        inner(branch).map((value) => (value === null ? null : { [branch.branchName]: value }));
      return fc.oneof(...branches.map(wrapped));
    }
    case 'enum':
      return fc.constantFrom(...type.symbols);
    case 'fixed':
    case 'bytes':
      return fc.uint8Array({ minLength: type.size ?? 0, maxLength: type.size ?? 4 }).map((bytes) => Buffer.from(bytes));
    default:
      return { null: fc.constant(null), boolean: fc.boolean(), string: fc.string() }[type.typeName] ?? fc.integer();
  }
}

it('calls two schemas compatible only if avsc reads data across them', () => {
  let changedYetCompatible = 0;
  const isSound = ([written, read]) => {
    if (findings(written, read).length > 0) return;
    const [writer, reader] = [written, read].map((json) => avsc.Type.forSchema(json, { wrapUnions: true }));
    const resolver = reader.createResolver(writer);
    for (const value of fc.sample(valuesOf(writer), { seed: SEED, numRuns: 5 })) {
      expect(reader.isValid(reader.fromBuffer(writer.toBuffer(value), resolver))).toBe(true);
    }
    if (!reader.equals(writer)) changedYetCompatible++;
  };
  fc.assert(fc.property(versions, isSound), { ...RUNS, numRuns: 1500 });
  expect(changedYetCompatible).toBeGreaterThan(200);
});
