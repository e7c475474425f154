import { expect, it } from 'vitest';
import { Pacer } from '../../../functions/delivery/mail/pacer.ts';

it.each([
  { perSecond: 4, waits: [250, 250, 250] },
  { perSecond: 0, waits: [] },
])('spaces four calls at $perSecond a second by $waits', async ({ perSecond, waits }) => {
  const slept: number[] = [];
  const elapsed = () => slept.reduce((sum, ms) => sum + ms, 0);
  const pacer = new Pacer(elapsed, (ms) => Promise.resolve(slept.push(ms)));

  await Promise.all([1, 2, 3, 4].map(() => pacer.turn(perSecond)));
  expect(slept).toEqual(waits);
});
