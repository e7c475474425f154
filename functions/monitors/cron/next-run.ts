/** Turns a schedule's local times into instants, across changes of the clocks. */

import { DAY_MS } from '../../platform/time.ts';
import type { ClockChange } from '../../platform/time-zone.ts';
import { nextLocalTime } from './local-time.ts';
import type { Schedule } from './schedule.ts';

/**
 * The first run strictly after the given time, or `undefined` if there will be none.
 *
 * When the clocks go forward, a skipped time runs late by the length of the gap: 02:30 becomes 03:30. When they go
 * back, a repeated time runs on its first pass, and on the second too if the schedule is hourly or more frequent.
 */
export function nextRun(schedule: Schedule, afterMs: number): number | undefined {
  const change = schedule.zone.changeNear(afterMs);
  const run = change
    ? nextAcross(change, schedule, afterMs)
    : nextAt(schedule.zone.offsetAt(afterMs), schedule, afterMs);
  if (run === undefined || run - afterMs <= DAY_MS) return run;
  // The offset may be another by then, so look again from close by.
  return nextRun(schedule, run - DAY_MS / 2);
}

/** The next `count` runs, or fewer if the schedule ends. */
export function nextRuns(schedule: Schedule, afterMs: number, count: number): number[] {
  const runs: number[] = [];
  while (runs.length < count) {
    const run = nextRun(schedule, runs.at(-1) ?? afterMs);
    if (run === undefined) break;
    runs.push(run);
  }
  return runs;
}

function nextAt(offset: number, schedule: Schedule, after: number): number | undefined {
  const local = nextLocalTime(schedule, after + offset);
  return local === undefined ? undefined : local - offset;
}

function nextAcross(change: ClockChange, schedule: Schedule, after: number): number | undefined {
  const skipped = Math.max(0, change.after - change.before);
  const repeated = Math.max(0, change.before - change.after);
  const oldClockEnds = change.at + skipped;
  const newClockStarts = isFrequent(schedule) ? change.at : change.at + repeated;

  const byOldClock = nextAt(change.before, schedule, after);
  const byNewClock = nextAt(change.after, schedule, Math.max(after, newClockStarts - 1));
  if (byOldClock === undefined || byOldClock >= oldClockEnds) return byNewClock;
  return Math.min(byOldClock, byNewClock ?? Infinity);
}

/** Such a schedule keeps watch rather than naming a time of day, so it must not pause for an hour. */
function isFrequent({ hours, minutes }: Schedule): boolean {
  return hours.length === 24 || minutes.length > 1;
}
