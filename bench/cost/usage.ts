export const MINUTES_PER_MONTH = 730 * 60;

/** What AWS meters, by the name of its measure: see `PRICES`. */
export type Usage = Readonly<Partial<Record<Measure, number>>>;

export type Measure =
  | 'apiRequests'
  | 'invocations'
  | 'gbSeconds'
  | 'readUnits'
  | 'writeUnits'
  | 'storedBytes'
  | 'logBytes'
  | 'queueRequests'
  | 'events'
  | 'mails'
  | 'secrets'
  | 'secretReads'
  | 'alarmMetrics'
  | 'customMetrics';

export const amountsIn = (usage: Usage): [Measure, number][] => Object.entries(usage) as [Measure, number][];

export function total(...usages: readonly Usage[]): Usage {
  const sums: Partial<Record<Measure, number>> = {};
  for (const [measure, amount] of usages.flatMap(amountsIn)) sums[measure] = (sums[measure] ?? 0) + amount;
  return sums;
}

export function times(factor: number, usage: Usage): Usage {
  return Object.fromEntries(amountsIn(usage).map(([measure, amount]) => [measure, amount * factor]));
}

export const minus = (usage: Usage, other: Usage): Usage => total(usage, times(-1, other));
