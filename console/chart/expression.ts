/** The little that the console needs to know of metric expressions. The API does the parsing. */
import { withQuery } from '../api/paths.ts';

export type Tags = Readonly<Record<string, string>>;

export interface SeriesName {
  readonly scope: string;
  readonly metric: string;
  readonly tags: Tags;
}

const TIME = String.raw`(?:-\d+[smhd]|\d+)`;
/** A constant or a list of tags, which are passed over, or the times that begin a query. */
const TIMES = new RegExp(String.raw`#[^#]*#|\{[^{}]*\}|(^|[(,])\s*${TIME}\s*:(?:\s*${TIME}\s*:)?`, 'g');

/** The expression with each query over the latest `period`, such as `6h`. An empty period changes nothing. */
export function overPeriod(expression: string, period: string): string {
  if (period === '') return expression;
  return expression.replace(TIMES, (whole, before?: string) => (before === undefined ? whole : `${before}-${period}:`));
}

/** A pattern that matches the name, with `?` for each character that an expression cannot spell. */
export const spell = (name: string): string => name.replace(/[^\p{L}\p{N}._/-]/gu, '?');

const pairsOf = (tags: Tags): string[] => Object.entries(tags).map(([key, value]) => `${key}=${value}`);

export const describeTags = (tags: Tags): string => pairsOf(tags).sort().join(', ');

export function identityOf({ scope, metric, tags }: SeriesName): string {
  const pairs = pairsOf(tags).sort().join(',');
  return `${scope}:${metric}${pairs && `{${pairs}}`}`;
}

/** `times` is such as `-1h` or `START:END`. The tags' values are patterns. */
export const queryOf = (times: string, name: SeriesName): string => `${times}:${identityOf(name)}:max`;

export const chartHref = (expression: string): string => withQuery('chart', { expression });
