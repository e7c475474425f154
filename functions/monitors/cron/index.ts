/** Cron schedules of alerts, in Argus's form and Quartz's. */

export { ScheduleError } from './field.ts';
export { nextRun, nextRuns } from './next-run.ts';
export { MAX_SCHEDULE_LENGTH, parseSchedule, type Schedule } from './schedule.ts';
