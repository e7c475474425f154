import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { LastSend } from '../../../functions/digests/alerts/alert.ts';
import { FREQUENCIES, type Frequency, WINDOW_MS } from '../../../functions/digests/alerts/frequency.ts';
import {
  firstSchedule,
  isDue,
  isNew,
  type Run,
  runOnDemand,
  scheduledRun,
} from '../../../functions/digests/runs/window.ts';
import { DAY_MS, HOUR_MS } from '../../../functions/platform/time.ts';
import { seeded } from '../../support/seeds.ts';

type Step = 'lead' | 'trigger' | 'repeat' | number;

/** One alert that matches everything, and leads that are all backdated. The planner wakes `lateness` after each due time. */
function simulate(frequency: Frequency, steps: Step[], lateness: number[]) {
  const leads: { sequence: number; arrivedAt: number; publishedAt: number }[] = [];
  const mailed: number[] = [];
  const runs: Run[] = [];
  let now = 0;
  let schedule = firstSchedule(frequency, now);
  let lastSend: LastSend | undefined;

  function perform(run: Run) {
    runs.push(run);
    const matches = isDue(lastSend, run) ? leads.filter((lead) => isNew(lead, { lastSend, createdAt: -1 }, run)) : [];
    mailed.push(...matches.map(({ sequence }) => sequence));
    if (matches.length > 0) lastSend = { at: run.at, through: run.through };
  }

  function pass(ms: number) {
    const end = now + ms;
    const wakeAt = () => schedule.dueAt + lateness[(schedule.dueAt / WINDOW_MS[frequency]) % lateness.length]!;
    while (wakeAt() <= end) {
      const { run, next } = scheduledRun(frequency, schedule, wakeAt(), leads.length);
      schedule = next;
      perform(run);
    }
    now = end;
  }

  for (const step of [...steps, 3 * WINDOW_MS[frequency]]) {
    if (step === 'lead') leads.push({ sequence: leads.length + 1, arrivedAt: now, publishedAt: -365 * DAY_MS });
    else if (step === 'trigger') perform(runOnDemand(frequency, now, leads.length));
    else if (step === 'repeat') runs.slice(-2).forEach(perform);
    else pass(step);
  }
  return { arrived: leads.map(({ sequence }) => sequence), mailed };
}

describe('digest windows', () => {
  it('mail every lead exactly once, whatever the triggers, repeats and lateness', () => {
    const wait = fc.oneof(
      fc.nat(12 * DAY_MS),
      fc.constantFrom(1, 6 * HOUR_MS, 7 * DAY_MS - 6 * HOUR_MS, ...Object.values(WINDOW_MS)),
    );
    const steps = fc.array(fc.oneof(fc.constantFrom<Step>('lead', 'lead', 'trigger', 'repeat'), wait), {
      size: 'medium',
    });
    const lateness = fc.array(fc.nat(5 * HOUR_MS), { minLength: 1 });

    const property = fc.property(fc.constantFrom(...FREQUENCIES), steps, lateness, (frequency, steps, lateness) => {
      const { arrived, mailed } = simulate(frequency, steps, lateness);
      expect(mailed).toEqual(arrived);
    });
    fc.assert(property, seeded(3000));
  });

  it('skip an alert until six hours before its window has passed', () => {
    const dueAt = (now: number) => isDue({ at: 0, through: 0 }, runOnDemand('weekly', now, 0));
    expect([dueAt(162 * HOUR_MS), dueAt(162 * HOUR_MS + 1)]).toEqual([false, true]);
  });

  it('keep the phase after missed periods', () => {
    expect(scheduledRun('weekly', firstSchedule('weekly', 0), 23 * DAY_MS, 0).next.dueAt).toBe(28 * DAY_MS);
  });
});
