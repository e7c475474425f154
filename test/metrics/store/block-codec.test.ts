import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeBlock, encodeBlock, pointsOfSlot } from '../../../functions/metrics/store/block-codec.ts';
import { times } from '../support.ts';
import { seeded } from '../../support/seeds.ts';

const SEEDED = seeded(400);
const ascending = (max: number) =>
  fc.uniqueArray(fc.integer({ min: 0, max }), { minLength: 1 }).map((list) => list.sort((a, b) => a - b));
const value = fc
  .oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.maxSafeInteger(),
    fc.tuple(fc.integer({ min: -(2 ** 49), max: 2 ** 49 }), fc.nat(7)).map(([digits, places]) => digits / 10 ** places),
  )
  .map((number) => number + 0);
const points = ascending(3e14).chain((all) =>
  fc.tuple(...all.map((time) => fc.record({ time: fc.constant(time), value }))),
);
const columns = ascending(255).chain((slots) =>
  fc.tuple(...slots.map((slot) => fc.record({ slot: fc.constant(slot), points }))),
);

test('every time and value comes back exactly, in its own slot', () => {
  fc.assert(
    fc.property(columns, (given) => {
      const block = decodeBlock(encodeBlock(given));
      const found = times(257, (slot) => ({ slot, points: pointsOfSlot(block, slot) }));

      expect(found.filter((column) => column.points.length > 0)).toEqual(given);
    }),
    SEEDED,
  );
});

test('a block that is cut short is an error, never other points', () => {
  fc.assert(
    fc.property(columns, fc.nat(), (given, at) => {
      const data = encodeBlock(given);

      expect(() => decodeBlock(data.subarray(0, at % data.length))).toThrow(/bounds|end of file|unknown format/);
    }),
    SEEDED,
  );
});

test('random bytes are refused, or give no more points than they have bytes', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 60 }), (bytes) => {
      let found = 0;
      try {
        found = decodeBlock(Uint8Array.of(1, ...bytes)).times.length;
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
      }
      expect(found).toBeLessThanOrEqual(bytes.length);
    }),
    SEEDED,
  );
});

test('blocks that are already stored stay readable', () => {
  // Two columns, slots 1 and 3, lengths 2 and 1; time errors 100, 10, 0; then 5, -0.5 and a raw double.
  const block = decodeBlock(
    Buffer.from('01' + '02' + '0102' + '0201' + 'c8011400' + '5049' + '07400921fb54442d18', 'hex'),
  );

  expect(pointsOfSlot(block, 1)).toEqual([
    { time: 100, value: 5 },
    { time: 110, value: -0.5 },
  ]);
  expect(pointsOfSlot(block, 3)).toEqual([{ time: 100, value: Math.PI }]);
});
