/** What one notification knows of one trigger on one series, from one scheduled evaluation to the next. */
import type { Point } from '../../metrics/index.ts';
import { VANISHED_KEPT_MS } from '../limits.ts';
import type { EventKind } from './condition.ts';

export interface Episode {
  /** A `quiet` episode is over, and is kept only for its cooldown, so that flapping cannot evade that. */
  readonly status: 'firing' | 'vanished' | 'quiet';
  /** When it took this status. */
  readonly since: number;
  /** The latest point that fired. */
  readonly point: Point;
  /** Whether the recipients have heard of the problem, and so are owed its end. */
  readonly told: boolean;
  /** Nothing fires until after this time. */
  readonly cooldownUntil: number;
}

/** The point that fires, or why there is none. */
export type Finding = Point | 'healthy' | 'absent';

export interface Circumstances {
  readonly now: number;
  readonly cooldownMs: number;
  readonly silenced: boolean;
}

export interface Turn {
  /** Absent when there is nothing left to remember. */
  readonly episode?: Episode;
  readonly event?: EventKind;
  /** Why a firing is not sent. */
  readonly withheld?: 'cooldown' | 'silence';
}

export function advanceEpisode(before: Episode | undefined, finding: Finding, circumstances: Circumstances): Turn {
  if (typeof finding === 'object') return fire(before, finding, circumstances);
  if (!before) return {};

  const { now } = circumstances;
  if (finding === 'absent' && before.told) {
    if (before.status === 'firing')
      return { episode: { ...before, status: 'vanished', since: now }, event: 'vanished' };
    if (now - before.since < VANISHED_KEPT_MS) return { episode: before };
  }
  const quiet: Episode = before.status === 'quiet' ? before : { ...before, status: 'quiet', since: now, told: false };
  return {
    episode: now <= before.cooldownUntil ? quiet : undefined,
    event: finding === 'healthy' && before.told ? 'recovered' : undefined,
  };
}

function fire(before: Episode | undefined, point: Point, { now, cooldownMs, silenced }: Circumstances): Turn {
  const episode: Episode = {
    status: 'firing',
    since: before?.status === 'firing' ? before.since : now,
    point,
    told: before?.told ?? false,
    cooldownUntil: before?.cooldownUntil ?? -1,
  };
  if (silenced) return { episode, withheld: 'silence' };
  if (now <= episode.cooldownUntil) return { episode, withheld: 'cooldown' };
  return { episode: { ...episode, told: true, cooldownUntil: now + cooldownMs }, event: 'fired' };
}
