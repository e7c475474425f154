import { readFileSync } from 'node:fs';

const FACTORS = new Map([
  ['KiB', 1024],
  ['MiB', 1024 * 1024],
  ['hours', 3_600_000],
  ['days', 86_400_000],
]);

export interface Row {
  readonly area: string;
  readonly name: string;
  /** In bytes or milliseconds, where the table has a larger unit. */
  readonly value: number;
  readonly isRough: boolean;
  readonly isSteps: boolean;
  /** The status or `error_code` that a probe must get through HTTP. */
  readonly code: number | undefined;
}

function readRow(line: string): Row {
  const [, area = '', name = '', value = '', beyond = ''] = line.split('|').map((cell) => cell.trim());
  const [, about, digits, unit = ''] = /^(about )?([\d,]+)(?: (\D+))?$/.exec(value) ?? [];
  if (digits === undefined) throw new Error(`The value of this limit is not one number and its unit: ${line}`);
  const code = /^`(\d+)`/.exec(beyond)?.[1];
  return {
    area,
    name,
    value: Number(digits.replaceAll(',', '')) * (FACTORS.get(unit) ?? 1),
    isRough: about !== undefined || unit === 'steps',
    isSteps: unit === 'steps',
    code: code === undefined ? undefined : Number(code),
  };
}

export const ROWS = readFileSync(new URL('../../docs/limits.md', import.meta.url), 'utf8')
  .split('\n')
  .filter((line) => line.startsWith('|'))
  .slice(2)
  .map(readRow);
