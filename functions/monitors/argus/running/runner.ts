import { currentSettings } from '../../../configs/index.ts';
import { Evaluator, parseExpression } from '../../../metrics/index.ts';
import { inChunks, mapConcurrently } from '../../../platform/async.ts';
import { inRuns } from '../../../platform/collections.ts';
import { MAX_TRANSACTION_WRITES, succeeds, transact, type Write } from '../../../platform/dynamodb/index.ts';
import { HttpError } from '../../../platform/http/index.ts';
import type { Runtime } from '../../../platform/runtime.ts';
import type { Invocation } from '../../../platform/worker.ts';
import { Errands } from '../../store/errands.ts';
import { SilenceStore } from '../../store/silences.ts';
import { AlertStore } from '../alert-store.ts';
import { ProgressStore } from '../progress-store.ts';
import { nextDueTime } from '../schedule.ts';
import { type Job, Recorder, type Transaction } from './recorder.ts';

/** Evaluated together and then stored together. */
const ALERTS_PER_ROUND = 50;
/** How long a round waits for its slowest alert. That one then finishes on its own. */
const PATIENCE_MS = 1000;
const LONE_COMMITS_IN_FLIGHT = 8;

interface Plan {
  readonly job: Job;
  readonly first: Transaction;
  readonly rest?: AsyncIterable<Transaction>;
}

/** Evaluates those of the alerts that are due. Running it twice, even at once, evaluates each of them once. */
export async function runAlerts(runtime: Runtime, ids: readonly number[], invocation: Invocation): Promise<void> {
  const now = runtime.now();
  const jobs = await dueJobs(runtime, ids, now);
  if (jobs.length === 0) return;

  const [settings, silences] = await Promise.all([currentSettings(runtime), new SilenceStore(runtime).list()]);
  const errands = new Errands(runtime);
  const batch = new Batch(runtime, new Recorder(runtime, { now, settings, silences, errands }), invocation, now);
  await batch.run(jobs);
  await errands.runAdded();
}

/** The longest overdue first, so that a batch which runs out of time does not leave the same ones behind twice. */
async function dueJobs(runtime: Runtime, ids: readonly number[], now: number): Promise<Job[]> {
  const due = (await new ProgressStore(runtime).getMany(ids)).filter(({ dueAt = Infinity }) => dueAt <= now);
  const alerts = new Map(
    (await new AlertStore(runtime).getMany(due.map(({ id }) => id))).map((each) => [each.id, each]),
  );
  return due
    .flatMap((progress) => {
      const alert = alerts.get(progress.id);
      return alert ? [{ alert, progress, dueAt: progress.dueAt ?? now }] : [];
    })
    .sort((a, b) => a.dueAt - b.dueAt || a.alert.id - b.alert.id);
}

class Batch {
  readonly #runtime: Runtime;
  readonly #recorder: Recorder;
  readonly #invocation: Invocation;
  readonly #evaluator: Evaluator;
  readonly #now: number;
  readonly #failures: unknown[] = [];

  constructor(runtime: Runtime, recorder: Recorder, invocation: Invocation, now: number) {
    this.#runtime = runtime;
    this.#recorder = recorder;
    this.#invocation = invocation;
    this.#evaluator = new Evaluator(runtime);
    this.#now = now;
  }

  /** Throws at the end if anything could not be stored. Those alerts stay due. */
  async run(jobs: readonly Job[]): Promise<void> {
    const apart: Promise<void>[] = [];
    for (const round of inChunks(jobs, ALERTS_PER_ROUND)) {
      if (!this.#invocation.hasTime()) break;
      const { ready, late } = await withPatience(round.map((job) => this.#plan(job)));
      const long = ready.filter(({ first }) => !first.isLast);
      apart.push(...[...late, ...long].map(async (plan) => this.#commitAlone(await plan)));
      await this.#commitTogether(ready.filter(({ first }) => first.isLast));
    }
    await Promise.all(apart);
    if (this.#failures.length > 0) throw this.#failures[0];
  }

  /** Never throws: a failure is planned as an entry of the alert's history. */
  async #plan(job: Job): Promise<Plan> {
    try {
      const startedAt = this.#runtime.elapsed();
      const expression = parseExpression(job.alert.expression);
      const series = await this.#evaluator.evaluate(expression, this.#now);
      const tookMs = Math.round(this.#runtime.elapsed() - startedAt);
      const rest = this.#recorder.transactionsFor(job, { expression, series, tookMs });
      const { value: first } = await rest.next();
      return { job, first: first ?? { writes: [], isLast: true }, rest };
    } catch (error) {
      return { job, first: { writes: this.#toFail(job, error), isLast: true } };
    }
  }

  /** A fault of the alert itself waits for its next run. Any other may pass, so the alert stays due. */
  #toFail(job: Job, error: unknown): Write[] {
    if (!(error instanceof HttpError)) {
      this.#invocation.log.error('alert failed', error, { alertId: job.alert.id });
      return this.#recorder.toFail(
        job,
        'Weir failed, and will try again in a minute. Its log has the cause.',
        job.dueAt,
      );
    }
    try {
      return this.#recorder.toFail(job, error.message, nextDueTime(job.alert, this.#now));
    } catch {
      // The schedule is the fault, so only an edit can give the alert a next run.
      return this.#recorder.toFail(job, error.message, undefined);
    }
  }

  async #commitTogether(plans: readonly Plan[]): Promise<void> {
    for (const group of inRuns(plans, MAX_TRANSACTION_WRITES, ({ first }) => first.writes.length)) {
      try {
        await transact(
          this.#runtime,
          group.flatMap(({ first }) => first.writes),
        );
      } catch {
        // One of them was edited, or evaluated elsewhere, or is at fault. Alone, each meets only its own fate.
        await mapConcurrently(group, LONE_COMMITS_IN_FLIGHT, (plan) => this.#commitAlone(plan));
      }
    }
  }

  async #commitAlone({ job, first, rest }: Plan): Promise<void> {
    try {
      if (!(await succeeds(transact(this.#runtime, first.writes)))) return;
      for await (const { writes } of rest ?? []) {
        if (!this.#invocation.hasTime() || !(await succeeds(transact(this.#runtime, writes)))) return;
      }
    } catch (error) {
      this.#invocation.log.error('alert not stored', error, { alertId: job.alert.id });
      this.#failures.push(error);
    }
  }
}

/** Waits for the tasks, but no longer than the patience allows. They must not reject. */
async function withPatience<Result>(
  tasks: readonly Promise<Result>[],
): Promise<{ ready: Result[]; late: Promise<Result>[] }> {
  const done = new Map<Promise<Result>, Result>();
  const all = Promise.all(tasks.map(async (task) => done.set(task, await task)));
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([all, new Promise((resolve) => (timer = setTimeout(resolve, PATIENCE_MS)))]);
  clearTimeout(timer);
  return { ready: [...done.values()], late: tasks.filter((task) => !done.has(task)) };
}
