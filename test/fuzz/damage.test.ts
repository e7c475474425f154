import fc from 'fast-check';
import { expect, test } from 'vitest';
import { schemaText } from '../formats/protobuf/arbitraries.ts';
import { serialized } from '../formats/protobuf/helpers.ts';
import { scaled, SEED } from '../support/seeds.ts';
import { type Grammar, GRAMMARS } from './grammars.ts';
import { type ParserName, PARSERS } from './parsers.ts';

const RUNS: Record<ParserName, number> = {
  avro: 800,
  jsonSchema: 600,
  protobuf: 200,
  template: 4000,
  expression: 1500,
  annotation: 300,
  schedule: 1000,
  keywords: 1000,
  exposition: 300,
  configValue: 200,
  properties: 150,
};
const AWKWARD = ['', ' ', '\n', '\r', '\0', '\uD800', '\uFEFF', '🌊', '__proto__', 'constructor', '9'.repeat(400)];

/** A text as it is, or with a few of its pieces replaced by tokens or by pieces of another text. */
function damaged({ texts, tokens }: Grammar) {
  const piecesOf = (text: string) => text.match(/"[\w$#/.]*"|\w+|\s+|./gs) ?? [];
  const replacement = fc.oneof(fc.constantFrom(...tokens.split(' ')), fc.constantFrom(...AWKWARD), fc.nat());
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), replacement), { maxLength: 2 });

  return fc.tuple(texts, texts, edits).map(([original, other, changes]) => {
    const [pieces, spare] = [piecesOf(original), piecesOf(other)];
    for (const [at, cut, put] of changes) {
      pieces.splice(at % (pieces.length + 1), cut, typeof put === 'string' ? put : (spare[put % spare.length] ?? ''));
    }
    // A schema is compared with what it was made from, or with a stranger.
    return [pieces.join(''), changes.length === 1 ? original : other] as const;
  });
}

/** With less, the cases hardly ever get past the parser, or nearly always do. */
const LEAST_SHARE = 0.05;

/** Throws any error but a refusal. Gives the share of the rarer outcome. */
async function fuzz(name: ParserName, cases: fc.Arbitrary<readonly [string, string]>, runs: number) {
  const numRuns = scaled(runs);
  let taken = 0;
  const property = fc.asyncProperty(cases, async ([text, other]) => {
    taken += Number(await PARSERS[name](text, other));
  });
  await fc.assert(property, { seed: SEED, numRuns });
  return Math.min(taken, numRuns - taken) / numRuns;
}

test.each(Object.keys(PARSERS) as ParserName[])('a damaged %s is handled or refused', async (name) => {
  expect(await fuzz(name, damaged(GRAMMARS[name]), RUNS[name])).toBeGreaterThan(LEAST_SHARE);
});

test('a damaged Protobuf descriptor is handled or refused', async () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 2 });
  const cases = fc.tuple(schemaText, edits).map(([text, changes]) => {
    const bytes = Buffer.from(serialized(text), 'base64');
    // Bytes are overwritten, since a change of length rarely gets past the decoder.
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    return [bytes.toString('base64'), text] as const;
  });
  expect(await fuzz('protobuf', cases, 150)).toBeGreaterThan(LEAST_SHARE);
});
