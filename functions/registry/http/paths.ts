/** Any route can be reached under `/contexts/{context}`, which lets a client work in a context by its URL alone. */

import { HttpError, type HttpRequest, quote, segmentsOf } from '../../platform/http/index.ts';
import { ANY_CONTEXT, contextNamed, isQualified } from '../model/subject.ts';

function baseOf(segments: readonly string[]): string | undefined {
  return segments[0] === 'contexts' && segments.length > 2 ? parseContext(segments[1] ?? '') : undefined;
}

export function routedSegments(segments: readonly string[]): readonly string[] {
  // A name with these would be changed, or refused, by the clients and proxies that must carry it later.
  const unsafe = segments.find(
    (segment, i) => /[^\x20-\uffff]|\\/.test(segment) || (/^\.\.?$/.test(segment) && segments[i - 1] !== 'contexts'),
  );
  if (unsafe !== undefined) {
    throw new HttpError(400, 'A path may not have control characters, backslashes or dot segments.');
  }
  return baseOf(segments) === undefined ? segments : segments.slice(2);
}

export function baseContextOf({ path }: HttpRequest): string | undefined {
  return path.startsWith('/contexts/') ? baseOf(segmentsOf(path)) : undefined;
}

export function parseContext(segment: string): string {
  const context = contextNamed(segment);
  if (context.includes(':')) throw new HttpError(400, `The context ${quote(segment)} may not contain a colon.`);
  return context;
}

/** Puts a subject or prefix in the base path's context, unless it names its own. */
export function inBaseContext(base: string | undefined, text: string): string {
  return base === undefined || isQualified(text) || text.startsWith(ANY_CONTEXT) ? text : `:${base}:${text}`;
}
