/** Which leads a digest takes. Nothing here needs a clock or a table. */
import { HOUR_MS, MINUTE_MS } from '../../platform/time.ts';
import type { Alert, LastSend } from '../alerts/alert.ts';
import { type Frequency, WINDOW_MS } from '../alerts/frequency.ts';
import type { Lead } from '../leads/lead.ts';

/** Lets a run that is a little early, or follows one that was a little late, still send. */
const MARGIN_MS = 6 * HOUR_MS;

/** Fixed when the run starts, so that every batch and every retry decides alike. */
export interface Run {
  readonly frequency: Frequency;
  readonly at: number;
  /** A first send takes the leads that arrived at or after this. */
  readonly opensAt: number;
  /** No send reaches back beyond this. */
  readonly floor: number;
  /** The sequence of the last lead that had arrived. */
  readonly through: number;
}

export interface Schedule {
  readonly dueAt: number;
  /** When the run before was due. */
  readonly opensAt: number;
}

export function firstSchedule(frequency: Frequency, now: number): Schedule {
  // The first tick comes up to a minute after the first lead can.
  return { dueAt: now + WINDOW_MS[frequency], opensAt: now - MINUTE_MS };
}

/** However many periods have passed, there is one run, and the schedule keeps its phase. */
export function scheduledRun(
  frequency: Frequency,
  { dueAt, opensAt }: Schedule,
  now: number,
  through: number,
): { run: Run; next: Schedule } {
  const window = WINDOW_MS[frequency];
  const slot = dueAt + Math.floor((now - dueAt) / window) * window;
  // Counted from the slot, or the seconds by which a run is late would be a gap.
  const floor = Math.max(slot - MINUTE_MS, now - MARGIN_MS) - 2 * window;
  return {
    run: { frequency, at: now, opensAt: Math.max(opensAt, floor), floor, through },
    next: { dueAt: slot + window, opensAt: slot },
  };
}

export function runOnDemand(frequency: Frequency, now: number, through: number): Run {
  const window = WINDOW_MS[frequency];
  return { frequency, at: now, opensAt: now - window, floor: now - 2 * window, through };
}

export function isDue(lastSend: LastSend | undefined, run: Run): boolean {
  return lastSend === undefined || lastSend.at < run.at - WINDOW_MS[run.frequency] + MARGIN_MS;
}

export function isNew(
  lead: Pick<Lead, 'sequence' | 'arrivedAt' | 'publishedAt'>,
  { lastSend, createdAt }: Pick<Alert, 'lastSend' | 'createdAt'>,
  run: Run,
): boolean {
  if (lead.sequence > run.through) return false;
  // Sequence, not time: a lead can arrive in the very millisecond of a send.
  if (lastSend) return lead.sequence > lastSend.through && lead.arrivedAt >= run.floor;
  // An archive that was loaded before the alert existed is no news to it.
  const isArchived = lead.arrivedAt <= createdAt && lead.publishedAt < createdAt - WINDOW_MS[run.frequency];
  return lead.arrivedAt >= run.opensAt && !isArchived;
}
