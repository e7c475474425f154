import { expect, test } from 'vitest';
import { withProgress } from '../../../cli/transfer/progress.ts';

async function show(columns?: number) {
  const [drawn, printed]: [string[], string[]] = [[], []];
  let now = 0;
  const terminal = columns === undefined ? undefined : { columns, write: (text: string) => drawn.push(text) };
  const screen = { terminal, print: (line: string) => void printed.push(line), elapsed: () => now };
  await withProgress(
    'Writing',
    3000,
    async (advance) => {
      for (const ms of [1, 10_000, 1]) {
        now += ms;
        advance(1000);
      }
    },
    screen,
  );
  return { drawn, printed };
}

test('draws a bar over itself on a terminal, within its width', async () => {
  expect(await show(80)).toEqual({
    drawn: [
      `\r\x1b[KWriting [${'-'.repeat(30)}] 0/3,000`,
      `\r\x1b[KWriting [${'#'.repeat(20)}${'-'.repeat(10)}] 2,000/3,000`,
      '\r\x1b[K',
    ],
    printed: ['Writing: 3,000/3,000'],
  });
  expect((await show(12)).drawn[1]).toBe('\r\x1b[KWriting [##');
});

test('prints a plain line now and then anywhere else', async () => {
  expect(await show()).toEqual({ drawn: [], printed: ['Writing: 2,000/3,000', 'Writing: 3,000/3,000'] });
});
