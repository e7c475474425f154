import type { Logger } from '../../platform/log.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { FREQUENCIES, type Frequency } from '../alerts/frequency.ts';
import { LeadStore } from '../leads/lead-store.ts';
import { queueBatches } from './batch-queue.ts';
import { type Batch, type Plan, PlanStore } from './plan-store.ts';
import { firstSchedule, scheduledRun } from './window.ts';

/** About two days. The alerts of a batch that is given up keep their cursors for the next run. */
const MAX_WAKES = 54;

/** Decides from stored due times alone, so it does not matter which schedule woke it, or how often. */
export class Planner {
  readonly #runtime: Runtime;
  readonly #plans: PlanStore;
  readonly #leads: LeadStore;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#plans = new PlanStore(runtime);
    this.#leads = new LeadStore(runtime);
  }

  async tick(log: Logger): Promise<void> {
    const plan = await this.#plans.read();
    for (const frequency of FREQUENCIES) await this.#startIfDue(frequency, plan, log);
    await this.#wakeStalled(plan.batches, log);
  }

  async #startIfDue(frequency: Frequency, { schedules, batches }: Plan, log: Logger): Promise<void> {
    const now = this.#runtime.now();
    const schedule = schedules.get(frequency);
    if (!schedule) return this.#plans.createSchedule(frequency, firstSchedule(frequency, now));
    if (now < schedule.dueAt) return;

    // This run may overtake an unfinished one, and then its first sends must cover that one's window too.
    const unfinished = batches.map(({ run }) => run).filter((run) => run.frequency === frequency);
    const opensAt = unfinished.reduce((earliest, run) => Math.min(earliest, run.opensAt), schedule.opensAt);
    const { sequence } = await this.#leads.head();
    const { run, next } = scheduledRun(frequency, { dueAt: schedule.dueAt, opensAt }, now, sequence);

    const started = await this.#plans.start([run], [this.#plans.toMoveSchedule(frequency, schedule, next)]);
    if (started.length > 0) log.info('digest run started', { frequency });
    await queueBatches(this.#runtime, started);
  }

  async #wakeStalled(batches: readonly Batch[], log: Logger): Promise<void> {
    const stalled = batches.filter(({ wakeAt }) => wakeAt <= this.#runtime.now());
    const woken = stalled.filter(({ wakes }) => wakes < MAX_WAKES);
    await queueBatches(this.#runtime, woken);
    for (const batch of woken) await this.#plans.markWoken(batch);
    if (woken.length > 0) log.info('digest batches queued again', { count: woken.length });

    for (const batch of stalled.filter(({ wakes }) => wakes >= MAX_WAKES)) {
      log.warn('digest batch given up', { batchId: batch.batchId, frequency: batch.run.frequency });
      await this.#plans.remove(batch);
    }
  }
}
