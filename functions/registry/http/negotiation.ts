import { HttpError, type HttpRequest, quote, readJsonBody } from '../../platform/http/index.ts';

/** Best first. */
export const ANSWER_TYPES = [
  'application/vnd.schemaregistry.v1+json',
  'application/vnd.schemaregistry+json',
  'application/json',
] as const;
const BODY_TYPES = new Set([...ANSWER_TYPES, 'application/octet-stream', '']);

const mediaTypeOf = (text: string): string => (text.split(';')[0] ?? '').trim().toLowerCase();

/** The acceptable type with the highest quality. Ties go to the more specific one of Weir's, wildcards included. */
export function negotiate({ headers }: HttpRequest): string {
  const accept = headers.get('accept')?.trim();
  if (!accept) return ANSWER_TYPES[0];

  const ranges = accept.split(',').map((range) => ({
    type: mediaTypeOf(range),
    quality: Number(/;\s*q\s*=\s*([\d.]+)/i.exec(range)?.[1] ?? 1),
  }));
  const qualityOf = (offered: string): number =>
    Math.max(
      0,
      ...ranges
        .filter(({ type }) => [offered, 'application/*', '*/*', '*'].includes(type))
        .map(({ quality }) => quality || 0),
    );
  const best = ANSWER_TYPES.reduce((leader, type) => (qualityOf(type) > qualityOf(leader) ? type : leader));
  if (qualityOf(best) > 0) return best;
  throw new HttpError(406, `Accept must allow one of ${ANSWER_TYPES.join(', ')}.`);
}

export function readBody(request: HttpRequest): unknown {
  const type = mediaTypeOf(request.headers.get('content-type') ?? '');
  if (!BODY_TYPES.has(type)) {
    throw new HttpError(415, `Content-Type must be ${ANSWER_TYPES[0]} or application/json, not ${quote(type)}.`);
  }
  const body = readJsonBody(request);
  if (body === undefined || body === null) throw new HttpError(422, 'The request needs a JSON body.');
  return body;
}
