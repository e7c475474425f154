import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Matching } from '../../../functions/formats/json-schema/compare/matching.ts';
import { jsonSchema } from '../../../functions/formats/json-schema/index.ts';
import { seeded } from '../../support/seeds.ts';
import { schemaText } from './arbitraries.ts';
import { errorTypes, parse, times } from './helpers.ts';

const RUNS = seeded(200);

describe('for any schema', () => {
  it('printing then parsing is stable, and keeps the meaning', () => {
    fc.assert(
      fc.property(schemaText, (written) => {
        const { text } = parse(written);
        expect(parse(text).text).toBe(text);
        expect(JSON.parse(text)).toEqual(JSON.parse(written));
      }),
      RUNS,
    );
  });

  it('normalising is idempotent, and is not a change', () => {
    fc.assert(
      fc.property(schemaText, (text) => {
        const normalized = parse(jsonSchema.normalize(parse(text)));
        expect(jsonSchema.normalize(normalized)).toBe(normalized.text);
        expect(jsonSchema.describeChanges(parse(text), normalized)).toEqual([]);
      }),
      RUNS,
    );
  });

  it('comparing it with itself finds nothing', () => {
    fc.assert(
      fc.property(schemaText, (text) => {
        expect(errorTypes(text, text)).toEqual([]);
      }),
      RUNS,
    );
  });

  it('forward is backward with the sides swapped, and LENIENT allows what STRICT does', () => {
    fc.assert(
      fc.property(schemaText, schemaText, (a, b) => {
        const strict = errorTypes(a, b);
        expect(errorTypes(b, a, { direction: 'forward' })).toEqual(strict);
        expect(strict.length > 0 || errorTypes(a, b, { policy: 'LENIENT' }).length === 0).toBe(true);
      }),
      RUNS,
    );
  });
});

describe('Matching', () => {
  const canPairAll = (fits: boolean[][], taken: number[] = []): boolean =>
    fits[taken.length]?.some((fit, column) => fit && !taken.includes(column) && canPairAll(fits, [...taken, column])) ??
    true;

  it('pairs every seeker exactly when some arrangement does', () => {
    const row = fc.array(fc.boolean(), { minLength: 5, maxLength: 5 });
    fc.assert(
      fc.property(fc.array(row, { minLength: 3, maxLength: 5 }), (fits) => {
        const matching = new Matching(times(5, Number), (seeker, candidate) => fits[seeker]![candidate]!);
        expect(fits.every((_, seeker) => matching.place(seeker))).toBe(canPairAll(fits));
      }),
      RUNS,
    );
  });
});
