import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { protobuf } from '../../../functions/formats/protobuf/index.ts';
import { seeded } from '../../support/seeds.ts';
import { schemaText } from './arbitraries.ts';
import { normalized, parse, serialized, stored } from './helpers.ts';

const RUNS = seeded(100);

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
});
