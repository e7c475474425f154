import { findTimeZone, type TimeZone } from '../../platform/time-zone.ts';
import { parseDays, type DayRule } from './days.ts';
import { HOUR, MINUTE, MONTH, parseValues, ScheduleError, SECOND, YEAR } from './field.ts';

export const MAX_SCHEDULE_LENGTH = 1000;

/** The local times at which something runs. Lists ascend. */
export interface Schedule {
  readonly minutes: readonly number[];
  readonly hours: readonly number[];
  readonly isRunDay: DayRule;
  readonly months: readonly number[];
  readonly years: readonly number[];
  readonly zone: TimeZone;
}

const EVERY_YEAR = parseValues('*', YEAR);

/**
 * Reads Argus's `minute hour day month [weekday [year]]` or Quartz's `second minute hour day month weekday [year]`.
 * Seconds are checked and then dropped: a run is at the start of its minute.
 *
 * @throws ScheduleError naming the field at fault.
 */
export function parseSchedule(text: string, timeZone = 'UTC'): Schedule {
  const [second = '', minute = '', hour = '', dayOfMonth = '', month = '', dayOfWeek = '', year = '*'] =
    quartzFields(text);
  parseValues(second, SECOND);
  return {
    minutes: parseValues(minute, MINUTE),
    hours: parseValues(hour, HOUR),
    isRunDay: parseDays(dayOfMonth, dayOfWeek),
    months: parseValues(month, MONTH),
    years: year === '*' ? EVERY_YEAR : parseValues(year, YEAR),
    zone: parseZone(timeZone),
  };
}

function quartzFields(text: string): readonly string[] {
  if (text.length > MAX_SCHEDULE_LENGTH) {
    throw new ScheduleError(`A schedule has at most ${MAX_SCHEDULE_LENGTH} characters`);
  }
  const fields = text.toUpperCase().match(/\S+/g) ?? [];
  if (fields.length < 4 || fields.length > 7) {
    throw new ScheduleError(
      `A schedule has 4 to 7 fields, not ${fields.length}: write "minute hour day-of-month month day-of-week", ` +
        'or the same with seconds first',
    );
  }
  const isArgus = fields.length < 6 || (fields.length === 6 && /^\d{4}/.test(fields[5] ?? ''));
  return isArgus ? fromArgus(fields) : fields;
}

/** Argus does not ask for a `?`: a day field that restricts nothing gives way to the other. */
function fromArgus(fields: readonly string[]): readonly string[] {
  const [minute = '', hour = '', dayOfMonth = '', month = '', dayOfWeek = '?', year = '*'] = fields;
  const isOpen = (field: string): boolean => field === '*' || field === '?';
  if (isOpen(dayOfWeek)) return ['0', minute, hour, isOpen(dayOfMonth) ? '*' : dayOfMonth, month, '?', year];
  return ['0', minute, hour, isOpen(dayOfMonth) ? '?' : dayOfMonth, month, dayOfWeek, year];
}

function parseZone(name: string): TimeZone {
  const zone = findTimeZone(name);
  if (!zone) throw new ScheduleError(`Unknown time zone "${name.slice(0, 100)}": use a name such as Europe/Berlin`);
  return zone;
}
