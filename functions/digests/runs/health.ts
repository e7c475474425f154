import type { HealthCheck } from '../../platform/health.ts';
import { isoTime, MINUTE_MS } from '../../platform/time.ts';
import { PlanStore } from './plan-store.ts';

const TOLERATED_DELAY_MS = 15 * MINUTE_MS;

export const checkDigestRuns: HealthCheck = async (runtime) => {
  const { schedules, batches } = await new PlanStore(runtime).read();
  const isLate = (time: number): boolean => time < runtime.now() - TOLERATED_DELAY_MS;

  const unstarted = [...schedules]
    .filter(([, { dueAt }]) => isLate(dueAt))
    .map(
      ([name, { dueAt }]) => `The ${name} run due at ${isoTime(dueAt)} has not started. See the digest-planner's log.`,
    );
  const unfinished = batches
    .filter(({ run }) => isLate(run.at))
    .map(({ run }) => `The ${run.frequency} run of ${isoTime(run.at)} is unfinished. See the digest-worker's log.`);
  return [...unstarted, ...new Set(unfinished)];
};
