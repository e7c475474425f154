/** The two day fields, with `L`, `W` and `#`. */

import { DAY_OF_MONTH, DAY_OF_WEEK, invalidField, parseValue, parseValues, ScheduleError } from './field.ts';

/** All that a rule needs to know of a month. Weekdays run from 1, Sunday, to 7. */
export interface MonthShape {
  readonly length: number;
  readonly firstWeekday: number;
}

export type DayRule = (day: number, month: MonthShape) => boolean;

const SUNDAY = 1;
const SATURDAY = 7;
const WEEK = 7;
const MAX_DAYS_BEFORE_LAST = 30;
const MAX_WEEK_OF_MONTH = 5;

/** Exactly one of the fields must be `?`. */
export function parseDays(dayOfMonth: string, dayOfWeek: string): DayRule {
  if (dayOfMonth === '?' && dayOfWeek !== '?') return parseDayOfWeek(dayOfWeek);
  if (dayOfWeek === '?' && dayOfMonth !== '?') return parseDayOfMonth(dayOfMonth);
  throw new ScheduleError(
    `Invalid day-of-month and day-of-week fields: exactly one must be "?", but they are "${dayOfMonth}" and "${dayOfWeek}"`,
  );
}

function parseDayOfMonth(text: string): DayRule {
  if (!/[LW]/.test(text)) {
    const days = parseValues(text, DAY_OF_MONTH);
    return (day) => days.includes(day);
  }

  const match = /^(?:L(?:-(\d+))?|(\d+))(W?)$/.exec(text);
  if (!match) throw invalidField(DAY_OF_MONTH, `"${text}" is none of the forms L, L-3, LW, L-3W and 15W`);
  const [, beforeLast = '0', fixed, weekdayOnly] = match;
  if (Number(beforeLast) > MAX_DAYS_BEFORE_LAST) {
    throw invalidField(DAY_OF_MONTH, `"${text}" is more than ${MAX_DAYS_BEFORE_LAST} days before the last`);
  }

  const fixedDay = fixed === undefined ? undefined : parseValue(fixed, DAY_OF_MONTH);
  return (day, month) => {
    const target = fixedDay ?? month.length - Number(beforeLast);
    if (target < 1 || target > month.length) return false;
    return day === (weekdayOnly ? nearestWeekday(target, month) : target);
  };
}

function parseDayOfWeek(text: string): DayRule {
  if (!/#|.L|L./.test(text)) {
    const weekdays = text === 'L' ? [SATURDAY] : parseValues(text, DAY_OF_WEEK);
    return (day, month) => weekdays.includes(weekdayOf(day, month));
  }

  const [, name, nth] = /^(\w+)(?:L|#(\d+))$/.exec(text) ?? [];
  if (name === undefined) throw invalidField(DAY_OF_WEEK, `L and # follow a single day, as in 6L or FRI#3: "${text}"`);
  const weekday = parseValue(name, DAY_OF_WEEK);
  if (nth === undefined) return (day, month) => weekdayOf(day, month) === weekday && day + WEEK > month.length;

  const week = Number(nth);
  if (week < 1 || week > MAX_WEEK_OF_MONTH) {
    throw invalidField(DAY_OF_WEEK, `the number after # in "${text}" is not from 1 to ${MAX_WEEK_OF_MONTH}`);
  }
  return (day, month) => weekdayOf(day, month) === weekday && Math.ceil(day / WEEK) === week;
}

function weekdayOf(day: number, month: MonthShape): number {
  return ((month.firstWeekday - 1 + day - 1) % WEEK) + 1;
}

/** The nearest day from Monday to Friday that is in the same month. */
function nearestWeekday(day: number, month: MonthShape): number {
  const weekday = weekdayOf(day, month);
  if (weekday === SATURDAY) return day === 1 ? day + 2 : day - 1;
  if (weekday === SUNDAY) return day === month.length ? day - 2 : day + 1;
  return day;
}
