export type Row = Readonly<Record<string, string | number>>;

/** A Markdown table, headed by the rows' keys. */
export function table(rows: readonly Row[]): string {
  const heads = Object.keys(rows[0] ?? {});
  const cell = (value: string | number = ''): string => value.toLocaleString('en-US', { maximumFractionDigits: 4 });
  const lines = [heads, heads.map(() => '---'), ...rows.map((row) => heads.map((head) => cell(row[head])))];
  return lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

export const rounded = (value: number, digits = 0): number => Number(value.toFixed(digits));

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;
}

export async function millisecondsFor(work: () => Promise<unknown>): Promise<number> {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}

/** What a benchmark found. */
export interface Report {
  /** Markdown. */
  readonly text: string;
  /** The targets that were not met. */
  readonly missed: readonly string[];
}
