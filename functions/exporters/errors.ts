import { HttpError } from '../platform/http/index.ts';

const CODES = {
  notFound: 40450,
  invalidName: 40950,
  invalidConfig: 40951,
  invalidSubjects: 40952,
  exists: 40960,
  running: 40961,
  starting: 40962,
  notPaused: 40963,
  tooMany: 40964,
} as const;

export function refuse(refusal: keyof typeof CODES, message: string): HttpError {
  return new HttpError(CODES[refusal], message);
}
