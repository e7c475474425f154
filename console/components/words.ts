export const formatNumber = (value: number): string => value.toLocaleString('en');

/** Such as `1 subject` or `10,000 subjects`. */
export function count(amount: number, noun: string, plural = `${noun}s`): string {
  return `${formatNumber(amount)} ${amount === 1 ? noun : plural}`;
}

export const capitalize = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export function secretHint(value: string): string {
  return `It is stored encrypted and never shown again.${value.includes('[hidden]') ? ' Leave [hidden] to keep it.' : ''}`;
}

const UNITS = [
  ['year', 365 * 86_400_000],
  ['month', 30 * 86_400_000],
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
] as const;

/** Such as `3 hours ago` or `in 2 days`. */
export function relativeTime(at: number, now: number): string {
  const distance = Math.abs(at - now);
  const unit = UNITS.find(([, ms]) => distance >= ms);
  if (!unit) return 'just now';
  const span = count(Math.floor(distance / unit[1]), unit[0]);
  return at < now ? `${span} ago` : `in ${span}`;
}
