import { HttpError, type HttpRequest, quote } from '../../platform/http/index.ts';
import { refuse } from '../errors.ts';
import { MAX_INT } from '../limits.ts';
import { parseSubject, parseSubjectPrefix, type Subject, type SubjectFilter } from '../model/subject.ts';
import type { Page } from '../operations/lists.ts';
import type { ReadOptions } from './answers.ts';
import { baseContextOf, inBaseContext } from './paths.ts';

/** For lists of schemas and of referrers. Other lists are as long as fits in an answer. */
export const LARGEST_PAGE = 1000;

/** A request's path and query parameters, read as leniently as Confluent reads them. */
export class Parameters {
  readonly #query: URLSearchParams;
  readonly #base: string | undefined;

  constructor(request: HttpRequest) {
    this.#query = request.query;
    this.#base = baseContextOf(request);
  }

  text(name: string): string | undefined {
    return this.#query.get(name) ?? undefined;
  }

  all(name: string): string[] {
    return this.#query.getAll(name);
  }

  /** Anything but `true` is false. */
  flag(name: string): boolean {
    return this.text(name)?.toLowerCase() === 'true';
  }

  /** With no name, the base path's context or else the default one. */
  subject(text = ''): Subject {
    return parseSubject(inBaseContext(this.#base, text));
  }

  subjectFilter(byDefault: string): SubjectFilter {
    const prefix = this.text('subjectPrefix') ?? (this.#base === undefined ? byDefault : '');
    return parseSubjectPrefix(inBaseContext(this.#base, prefix));
  }

  readOptions(): ReadOptions {
    const qualifyReferences = this.text('referenceFormat')?.toLowerCase() === 'qualified';
    return { format: this.text('format'), qualifyReferences, findTags: this.all('findTags') };
  }

  page(largest = Infinity): Page {
    const offset = parseInteger('offset', this.text('offset') || '0');
    const limit = parseInteger('limit', this.text('limit') || '0');
    if (offset < 0) throw new HttpError(400, 'offset must not be negative.');
    return { offset, limit: limit > 0 ? Math.min(limit, largest) : largest };
  }
}

export function toInteger(text: string): number | undefined {
  const value = /^[+-]?\d+$/.test(text) ? Number(text) : NaN;
  return value >= -MAX_INT - 1 && value <= MAX_INT ? value : undefined;
}

/** The refusal is a 404 because to Confluent such a request matches no route. */
export function parseInteger(name: string, text: string): number {
  const value = toInteger(text);
  if (value === undefined) throw new HttpError(404, `${name} must be a 32-bit integer, not ${quote(text)}.`);
  return value;
}

export function parseVersion(text: string): number | 'latest' {
  const value = toInteger(text.trim());
  if (value === -1 || text.trim().toLowerCase() === 'latest') return 'latest';
  if (value !== undefined && value > 0) return value;
  throw refuse('invalidVersion', `A version is a number from 1 to ${MAX_INT}, or latest; ${quote(text)} is neither.`);
}
