import type * as z from 'zod/mini';
import { HttpError } from './errors.ts';

const ISSUES_SHOWN = 5;
/** zod keeps every issue, and a large body can have enough of them to overflow the stack. */
const MAX_VALUES_CHECKED_IN_FULL = 1000;

const TO_THE_END: z.core.ParseContextInternal<z.core.$ZodIssue> = { error: describeIssue };
const TO_THE_FIRST_FAULT: z.core.ParseContextInternal<z.core.$ZodIssue> = { ...TO_THE_END, abortEarly: true };

/** Parses a part of a request, or refuses with a 400 that names each field at fault. Values are never quoted. */
export function validate<Value>(schema: z.ZodMiniType<Value>, input: unknown, whole: string): Value {
  const result = schema.safeParse(input, TO_THE_FIRST_FAULT);
  if (result.success) return result.data;

  const inFull = isSmall(input) ? schema.safeParse(input, TO_THE_END).error : undefined;
  const { issues } = inFull ?? result.error;
  const problems = issues
    .slice(0, ISSUES_SHOWN)
    .map(({ path, message }) => `${path.map(String).join('.').slice(0, 200) || whole} ${message}`);
  throw new HttpError(400, `${problems.join('; ')}.`);
}

function isSmall(input: unknown): boolean {
  const values = [input];
  for (const value of values) {
    if (typeof value !== 'object' || value === null) continue;
    const members: unknown[] = Object.values(value);
    if (values.length + members.length > MAX_VALUES_CHECKED_IN_FULL) return false;
    values.push(...members);
  }
  return true;
}

/** Each message continues a sentence that starts with the field's name, as a schema's own messages should. */
function describeIssue(issue: z.core.$ZodRawIssue): string {
  if (issue.input === undefined) return 'is required';
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${TYPE_NAMES.get(issue.expected) ?? `a ${issue.expected}`}`;
    case 'invalid_value':
      return `must be one of ${issue.values.map(String).join(', ')}`;
    case 'too_big':
      return describeBound('at most', issue.maximum, issue.origin);
    case 'too_small':
      return describeBound('at least', issue.minimum, issue.origin);
    case 'unrecognized_keys':
      return `has the unknown field ${issue.keys[0]?.slice(0, 100)}`;
    default:
      return 'is not valid';
  }
}

const TYPE_NAMES = new Map([
  ['array', 'an array'],
  ['int', 'a whole number'],
  ['object', 'a JSON object'],
  ['record', 'a JSON object'],
]);

function describeBound(relation: string, bound: number | bigint, origin: string): string {
  if (origin !== 'string' && origin !== 'array') return `must be ${relation} ${bound}`;
  if (relation === 'at least' && bound === 1) return 'must not be empty';
  return `must have ${relation} ${bound} ${origin === 'string' ? 'characters' : 'items'}`;
}
