import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InvalidSchemaError } from '../../../functions/formats/format.ts';
import { protobuf } from '../../../functions/formats/protobuf/index.ts';
import { schemaText } from './arbitraries.ts';
import { normalized, parse, serialized, stored } from './helpers.ts';

const RUNS = { seed: 1088, numRuns: 100 };
const MUTATION_RUNS = { ...RUNS, numRuns: 300 };

const edits = <T>(insert: fc.Arbitrary<T>) =>
  fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.array(insert, { maxLength: 1 })), { minLength: 1, maxLength: 2 });

function mutate<T>(items: T[], changes: [at: number, cut: number, insert: T[]][]) {
  return changes.reduce((list, [at, cut, insert]) => list.toSpliced(at % list.length, cut, ...insert), items);
}

/** Gives what an operation threw, unless that was a refusal. */
function crashOf(operation: () => unknown) {
  try {
    operation();
    return undefined;
  } catch (error) {
    return error instanceof InvalidSchemaError ? undefined : error;
  }
}

function useInEveryWay(original: string, mutant: string) {
  const schema = parse(mutant, [], { validation: 'trusted' });
  const reread = () => parse(schema.text, [], { validation: 'trusted' }).text;
  expect(reread).not.toThrow();
  expect(reread()).toBe(schema.text);
  protobuf.normalize(schema);
  protobuf.editTags(schema, { add: protobuf.listTags(schema), remove: [] });
  protobuf.describeChanges(parse(original), schema);
  protobuf.findIncompatibilities(parse(original), schema, { direction: 'forward', policy: 'STRICT' });
  protobuf.render(schema, 'serialized');
}

describe('any schema', () => {
  it('prints as text that parses back to itself', () => {
    fc.assert(
      fc.property(schemaText, (text) => {
        expect(stored(stored(text))).toBe(stored(text));
      }),
      RUNS,
    );
  });

  it('normalises in one pass, to a schema that is no different', () => {
    fc.assert(
      fc.property(schemaText, (text) => {
        const normal = normalized(text);
        expect(normalized(normal)).toBe(normal);
        expect(protobuf.describeChanges(parse(text), parse(normal))).toEqual([]);
      }),
      RUNS,
    );
  });

  it('is stable after one trip through a descriptor, and stays compatible', () => {
    fc.assert(
      fc.property(schemaText, (text) => {
        const returned = parse(serialized(text));
        expect(stored(serialized(returned.text))).toBe(returned.text);
        const options = { direction: 'backward', policy: 'STRICT' } as const;
        expect(protobuf.findIncompatibilities(parse(text), returned, options)).toEqual([]);
      }),
      RUNS,
    );
  });

  it('is at worst refused when its text is damaged', () => {
    const token = fc.constantFrom(...'{ } [ ] < > ( ) ; , . = " \\ /* - 0 1e9 map group oneof option Top'.split(' '));
    fc.assert(
      fc.property(schemaText, edits(token), (text, changes) => {
        const mutant = mutate(text.split(/\b/), changes).join('');
        expect(crashOf(() => useInEveryWay(text, mutant))).toBeUndefined();
      }),
      MUTATION_RUNS,
    );
  });

  it('is at worst refused when its descriptor is damaged', () => {
    fc.assert(
      fc.property(schemaText, edits(fc.nat(255)), (text, changes) => {
        const bytes = Buffer.from(serialized(text), 'base64');
        // Bytes are overwritten, since a change of length rarely gets past the decoder.
        for (const [at, , [byte = 0]] of changes) bytes[at % bytes.length] = byte;
        expect(crashOf(() => useInEveryWay(text, bytes.toString('base64')))).toBeUndefined();
      }),
      MUTATION_RUNS,
    );
  });
});
