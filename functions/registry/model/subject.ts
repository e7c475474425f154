import { quote } from '../../platform/http/index.ts';
import { refuse } from '../errors.ts';
import { MAX_SUBJECT_LENGTH } from '../limits.ts';

export const DEFAULT_CONTEXT = '.';
/** Holds no schemas, only the config and mode that every context inherits. */
export const GLOBAL_CONTEXT = '.__GLOBAL';
export const ANY_CONTEXT = ':*:';

const RESERVED_NAMES = new Set(['__GLOBAL', '__EMPTY']);

/** A subject in its context. With an empty name it also stands for the context itself. */
export interface Subject {
  readonly context: string;
  readonly name: string;
  /** As answers spell it. */
  readonly qualified: string;
}

export function subjectIn(context: string, name = ''): Subject {
  const standsAlone = context === DEFAULT_CONTEXT && name !== '' && !isQualified(name);
  return { context, name, qualified: standsAlone ? name : `:${context}:${name}` };
}

export const isQualified = (text: string): boolean => text.startsWith(':.');

export function parseSubject(text: string): Subject {
  if (!isQualified(text)) return subjectIn(DEFAULT_CONTEXT, text);
  const end = text.indexOf(':', 1);
  return end < 0 ? subjectIn(text.slice(1)) : subjectIn(text.slice(1, end), text.slice(end + 1));
}

/** Takes `eu`, `.eu` and `:.eu:`. */
export function contextNamed(text: string): string {
  const name = text.replace(/^:|:$/g, '');
  return name.startsWith('.') ? name : `.${name}`;
}

/** Reads the target of a reference or an alias, for which the default context means the one that it is written in. */
export function parseRelative(text: string, context: string): Subject {
  const subject = parseSubject(text);
  return subject.context === DEFAULT_CONTEXT ? subjectIn(context, subject.name) : subject;
}

export function requireValidName({ name, qualified }: Subject): void {
  if (/[\p{Cc}\p{Cs}]/u.test(qualified)) {
    throw refuse('invalidSubject', 'A subject may not contain control characters or half a surrogate pair.');
  }
  if (qualified.length > MAX_SUBJECT_LENGTH) {
    throw refuse('invalidSubject', `A subject may have at most ${MAX_SUBJECT_LENGTH} characters.`);
  }
  if (RESERVED_NAMES.has(name)) throw refuse('invalidSubject', `The subject name ${quote(name)} is reserved.`);
}

export function requireRegistrable(subject: Subject): void {
  requireValidName(subject);
  if (subject.context === GLOBAL_CONTEXT) throw refuse('invalidSubject', `${GLOBAL_CONTEXT} cannot hold schemas.`);
}

/** What a `subjectPrefix` parameter selects. */
export interface SubjectFilter {
  /** What every match starts with when spelled with its context. */
  readonly stem: string;
  matches(subject: Subject): boolean;
}

export function parseSubjectPrefix(text: string): SubjectFilter {
  if (text.startsWith(ANY_CONTEXT)) {
    return { stem: '', matches: ({ name }) => name.startsWith(text.slice(ANY_CONTEXT.length)) };
  }
  const stem = stemOf(text);
  return { stem, matches: (subject) => withContext(subject).startsWith(stem) };
}

const stemOf = (prefix: string): string => (isQualified(prefix) ? prefix : `:${DEFAULT_CONTEXT}:${prefix}`);

/** A key's prefix is matched against qualified names, so an empty one or a lone colon reaches into every context. */
export const stemOfKeyPrefix = (prefix = ''): string => (':'.startsWith(prefix) ? '' : stemOf(prefix));

export const withContext = ({ context, name }: Subject): string => `:${context}:${name}`;

/** By UTF-16 code unit, as Java sorts. */
export const compareText = (a: string, b: string): number => (a < b ? -1 : Number(a > b));

/** The default context and the global one, which have a built-in config and mode when they have none of their own. */
export function isRootScope({ context, name }: Subject): boolean {
  return name === '' && (context === DEFAULT_CONTEXT || context === GLOBAL_CONTEXT);
}
