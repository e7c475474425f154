import type { VNode } from 'preact';
import { relativeTime } from './words.ts';

const LOCAL = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

/** Takes epoch milliseconds or ISO 8601. Shows local time; the tooltip has UTC. */
export function Time({ at, relative }: { at: number | string | null | undefined; relative?: boolean }): VNode {
  const date = new Date(at ?? NaN);
  if (Number.isNaN(date.getTime())) return <span class="muted">–</span>;
  return (
    <time dateTime={date.toISOString()} title={date.toISOString()}>
      {relative ? relativeTime(date.getTime(), Date.now()) : LOCAL.format(date)}
    </time>
  );
}
