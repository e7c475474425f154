/** Searches the calendar. A local time is held as the instant at which a UTC clock would show it. */

import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../platform/time.ts';
import type { Schedule } from './schedule.ts';

/** The first local time of the schedule that is later than the given one. */
export function nextLocalTime(schedule: Schedule, after: number): number | undefined {
  const earliest = (Math.floor(after / MINUTE_MS) + 1) * MINUTE_MS;
  const date = new Date(earliest);
  const [thisYear, thisMonth] = [date.getUTCFullYear(), date.getUTCMonth() + 1];

  for (const year of schedule.years) {
    if (year < thisYear) continue;
    for (const month of schedule.months) {
      if (year === thisYear && month < thisMonth) continue;
      const time = firstInMonth(schedule, year, month, earliest);
      if (time !== undefined) return time;
    }
  }
  return undefined;
}

function firstInMonth(schedule: Schedule, year: number, month: number, earliest: number): number | undefined {
  const start = Date.UTC(year, month - 1);
  const shape = { length: (Date.UTC(year, month) - start) / DAY_MS, firstWeekday: new Date(start).getUTCDay() + 1 };
  const firstDay = Math.max(0, Math.floor((earliest - start) / DAY_MS)) + 1;

  for (let day = firstDay; day <= shape.length; day += 1) {
    if (!schedule.isRunDay(day, shape)) continue;
    const time = firstInDay(schedule, start + (day - 1) * DAY_MS, earliest);
    if (time !== undefined) return time;
  }
  return undefined;
}

function firstInDay({ hours, minutes }: Schedule, midnight: number, earliest: number): number | undefined {
  for (const hour of hours) {
    const start = midnight + hour * HOUR_MS;
    if (start + HOUR_MS <= earliest) continue;
    const minute = minutes.find((candidate) => start + candidate * MINUTE_MS >= earliest);
    if (minute !== undefined) return start + minute * MINUTE_MS;
  }
  return undefined;
}
