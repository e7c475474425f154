/** An exporter's `subjects`. */

import { HttpError, quote } from '../platform/http/index.ts';
import { isOfSmokeRun } from '../platform/smoke-run.ts';
import { ANY_CONTEXT, DEFAULT_CONTEXT, parseSubject, type Subject, subjectIn } from '../registry/index.ts';
import { refuse } from './errors.ts';

const MAX_SUBJECTS = 1000;
const MAX_SUBJECTS_BYTES = 128 * 1024;

interface Pattern {
  /** Absent for any context. */
  readonly context?: string;
  readonly name: string;
  readonly isPrefix: boolean;
}

function patternOf(entry: string): Pattern {
  const text = entry.replace(/\*$/, '');
  const hasWildcard = text !== entry;
  if (text.startsWith(ANY_CONTEXT)) {
    const name = text.slice(ANY_CONTEXT.length);
    return { name, isPrefix: hasWildcard || name === '' };
  }
  if (text.startsWith('.') && !hasWildcard) return { context: text, name: '', isPrefix: true };
  const { context, name } = parseSubject(text);
  return { context, name, isPrefix: hasWildcard || name === '' };
}

export function selectorOf(entries: readonly string[]): (subject: Subject) => boolean {
  const patterns = entries.map(patternOf);
  return (subject) => patterns.some((pattern) => matches(pattern, subject));
}

function matches({ context, name, isPrefix }: Pattern, subject: Subject): boolean {
  const isInContext = context === undefined ? !isOfSmokeRun(subject.context) : context === subject.context;
  return isInContext && (isPrefix ? subject.name.startsWith(name) : subject.name === name);
}

export function readSubjects(given: unknown): string[] {
  const invalid = (problem: string): HttpError => refuse('invalidSubjects', `subjects ${problem}.`);
  if (!Array.isArray(given) || !given.every((entry) => typeof entry === 'string')) {
    throw invalid('must be a list of subjects and contexts');
  }
  if (given.length === 0) throw invalid('must not be empty. Give ["*"] for the default context, or [":*:"] for all');
  if (given.length > MAX_SUBJECTS || Buffer.byteLength(JSON.stringify(given)) > MAX_SUBJECTS_BYTES) {
    throw invalid(
      `may have at most ${MAX_SUBJECTS} entries and ${MAX_SUBJECTS_BYTES} bytes. Use a prefix or a context`,
    );
  }
  for (const entry of given) {
    if (entry.trim() === '' || /\p{Cc}/u.test(entry)) throw invalid('has a blank entry or a control character');
    const { context = '', name } = patternOf(entry);
    if (`${context}${name}`.includes('*')) throw invalid(`has ${quote(entry)}, but * may only end an entry`);
    if (entry.includes('*') && given.length > 1) throw invalid(`has the wildcard ${quote(entry)}, which must be alone`);
  }
  return given;
}

/** A wildcard that reaches beyond the prefix is allowed, and selects only what lies within it. */
export function requireWithinPrefix(entries: readonly string[], subjectPrefix = ''): void {
  const isOutside = ({ context, name, isPrefix }: Pattern): boolean => {
    if (context === undefined || (context === DEFAULT_CONTEXT && name === '')) return false;
    const { qualified } = subjectIn(context, name);
    return !qualified.startsWith(subjectPrefix) && !(isPrefix && subjectPrefix.startsWith(qualified));
  };
  if (entries.map(patternOf).some(isOutside)) {
    throw new HttpError(403, `This exporter is limited to subjects that start with ${quote(subjectPrefix)}.`);
  }
}
