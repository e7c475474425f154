import { HttpError } from '../../platform/http/index.ts';
import { nextRun, parseSchedule, type Schedule, ScheduleError } from '../cron/index.ts';
import type { Alert } from './model.ts';

export function scheduleOf({ cronEntry, timeZone }: Pick<Alert, 'cronEntry' | 'timeZone'>): Schedule {
  try {
    return parseSchedule(cronEntry, timeZone);
  } catch (error) {
    if (!(error instanceof ScheduleError)) throw error;
    throw new HttpError(400, `cronEntry and timeZone are not a valid schedule. ${error.message}.`);
  }
}

export function nextDueTime(alert: Alert, now: number): number | undefined {
  return alert.enabled ? nextRun(scheduleOf(alert), now) : undefined;
}
