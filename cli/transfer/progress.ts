import { mapConcurrently } from '../../functions/platform/async.ts';

const BAR_WIDTH = 30;
const REDRAW_MS = 100;
const PLAIN_LINE_MS = 10_000;
const CLEAR_LINE = '\r\x1b[K';
const READS_IN_FLIGHT = 12;

export interface Screen {
  /** Present on a terminal, where a line can be drawn over. */
  readonly terminal?: { readonly columns?: number; write(text: string): unknown };
  readonly print: (line: string) => void;
  readonly elapsed: () => number;
}

export type Advance = (steps: number) => void;

/** Standard error, so that results can be piped. */
function standardScreen(): Screen {
  const terminal = process.stderr.isTTY && process.env.TERM !== 'dumb' ? process.stderr : undefined;
  return { terminal, print: (line) => console.error(line), elapsed: () => performance.now() };
}

/** Shows how far `work` has come: as a bar on a terminal, and otherwise as a line now and then. */
export async function withProgress<Result>(
  label: string,
  total: number,
  work: (advance: Advance) => Promise<Result>,
  { terminal, print, elapsed }: Screen = standardScreen(),
): Promise<Result> {
  let done = 0;
  let shownAt = terminal ? -Infinity : elapsed();
  const tally = (): string => `${done.toLocaleString('en')}/${total.toLocaleString('en')}`;

  function advance(steps: number): void {
    done += steps;
    if (elapsed() - shownAt < (terminal ? REDRAW_MS : PLAIN_LINE_MS)) return;
    shownAt = elapsed();
    if (!terminal) return print(`${label}: ${tally()}`);
    const bar = '#'.repeat(Math.floor(Math.min(1, done / total) * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
    // A line that wraps cannot be drawn over.
    terminal.write(CLEAR_LINE + `${label} [${bar}] ${tally()}`.slice(0, (terminal.columns || Infinity) - 1));
  }

  if (total === 0) return work(() => undefined);
  try {
    advance(0);
    return await work(advance);
  } finally {
    terminal?.write(CLEAR_LINE);
    print(`${label}: ${tally()}`);
  }
}

/** Reads something for each item, several at a time. */
export function readEach<Item, Result>(
  label: string,
  items: readonly Item[],
  read: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  return withProgress(label, items.length, (advance) =>
    mapConcurrently(items, READS_IN_FLIGHT, async (item) => {
      const result = await read(item);
      advance(1);
      return result;
    }),
  );
}
