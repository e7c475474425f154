/** Reads the lists, ranges, steps and names that all fields share. */

/** A schedule or time zone that cannot be used. The message is fit to show to whoever wrote it. */
export class ScheduleError extends Error {
  override readonly name = 'ScheduleError';
}

export interface Field {
  readonly label: string;
  readonly min: number;
  readonly max: number;
  /** The names of the values, from `min` up. */
  readonly names?: readonly string[];
}

export const SECOND: Field = { label: 'second', min: 0, max: 59 };
export const MINUTE: Field = { label: 'minute', min: 0, max: 59 };
export const HOUR: Field = { label: 'hour', min: 0, max: 23 };
export const DAY_OF_MONTH: Field = { label: 'day-of-month', min: 1, max: 31 };
export const MONTH: Field = {
  label: 'month',
  min: 1,
  max: 12,
  names: 'JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER'.split(' '),
};
export const DAY_OF_WEEK: Field = {
  label: 'day-of-week',
  min: 1,
  max: 7,
  names: 'SUNDAY MONDAY TUESDAY WEDNESDAY THURSDAY FRIDAY SATURDAY'.split(' '),
};
export const YEAR: Field = { label: 'year', min: 1970, max: 2199 };

const SHORTEST_NAME = 3;
const TERM = /^(?:\*?|(\w+)(?:-(\w+))?)(?:\/(\d+))?$/;

export function invalidField(field: Field, reason: string): ScheduleError {
  return new ScheduleError(`Invalid ${field.label} field: ${reason}`);
}

/** The values that an upper-case field allows, in ascending order. */
export function parseValues(text: string, field: Field): readonly number[] {
  const values = new Set(text.split(',').flatMap((term) => parseTerm(term, field)));
  return [...values].sort((a, b) => a - b);
}

/** One number or name. */
export function parseValue(text: string, field: Field): number {
  const { min, max, names = [] } = field;
  const named = text.length < SHORTEST_NAME ? -1 : names.findIndex((name) => name.startsWith(text));
  const value = /^\d+$/.test(text) ? Number(text) : min + named;
  if (value >= min && value <= max) return value;

  const [first, last] = [names.at(0), names.at(-1)].map((name) => (name ? ` (${name.slice(0, SHORTEST_NAME)})` : ''));
  throw invalidField(field, `"${text}" is not a value from ${min}${first} to ${max}${last}`);
}

function parseTerm(term: string, field: Field): number[] {
  if (term === '?') throw invalidField(field, '"?" can only stand alone, as the day of the month or of the week');
  const match = term === '' ? null : TERM.exec(term);
  if (!match) throw invalidField(field, `"${term}" is not a value, a range such as 1-5 or a step such as */5`);

  const [, from, to, step] = match;
  const first = from === undefined ? field.min : parseValue(from, field);
  const isSingle = from !== undefined && step === undefined;
  const last = to === undefined ? (isSingle ? first : field.max) : parseValue(to, field);
  if (field === YEAR && last < first) throw invalidField(field, `the range "${term}" ends before it starts`);
  return expand(first, last, parseStep(step ?? '1', field), field);
}

function parseStep(text: string, field: Field): number {
  const step = Number(text);
  if (step < 1 || step > field.max) throw invalidField(field, `the step ${text} is not from 1 to ${field.max}`);
  return step;
}

/** A range that ends below its start wraps around, as 22-2 does at midnight. */
function expand(first: number, last: number, step: number, { min, max }: Field): number[] {
  const cycle = max - min + 1;
  const end = last < first ? last + cycle : last;
  const values: number[] = [];
  for (let value = first; value <= end; value += step) values.push(value > max ? value - cycle : value);
  return values;
}
