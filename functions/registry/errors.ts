import { HttpError, quote } from '../platform/http/index.ts';

/** The protocol's error codes. The first three digits are the HTTP status. */
const CODES = {
  subjectNotFound: 40401,
  versionNotFound: 40402,
  schemaNotFound: 40403,
  subjectAlreadyDeleted: 40404,
  subjectNotDeleted: 40405,
  versionAlreadyDeleted: 40406,
  versionNotDeleted: 40407,
  noConfig: 40408,
  noMode: 40409,
  incompatible: 409,
  invalidSchema: 42201,
  invalidVersion: 42202,
  invalidCompatibility: 42203,
  invalidMode: 42204,
  notPermitted: 42205,
  stillReferenced: 42206,
  invalidSubject: 42208,
  tooLarge: 42209,
  invalidRuleSet: 42210,
  contextNotEmpty: 42211,
} as const;

export type Refusal = keyof typeof CODES;

export function refuse(refusal: Refusal, message: string): HttpError {
  return new HttpError(CODES[refusal], message);
}

export function isRefusal(error: unknown, refusal: Refusal): error is HttpError {
  return error instanceof HttpError && error.code === CODES[refusal];
}

export function subjectNotFound({ qualified }: { qualified: string }): HttpError {
  return refuse('subjectNotFound', `Subject ${quote(qualified)} was not found.`);
}
