import { quote } from '../platform/http/index.ts';
import type { Annotation } from './annotation.ts';
import { MAX_ANNOTATION_FIELD_BYTES, MAX_FUTURE_MS, MAX_NAME_BYTES, MAX_TAGS } from './limits.ts';
import type { Point, Series, SeriesName } from './series.ts';

export interface Rejection {
  /** The item's place in what was given, counted from 0. */
  readonly index: number;
  readonly problem: string;
}

export interface WriteReport {
  readonly accepted: number;
  readonly rejected: readonly Rejection[];
}

type Problem = string | undefined;

const NAME = /^[\p{L}\p{N}._/-]+$/u;
/** Control characters, and halves of surrogate pairs. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}]/u;
const RESERVED_TAGS = new Set(['meta', 'units', 'displayName']);

export function sift<Item>(
  items: readonly Item[],
  findProblem: (item: Item) => Problem,
): { valid: Item[]; report: WriteReport } {
  const valid: Item[] = [];
  const rejected: Rejection[] = [];
  for (const [index, item] of items.entries()) {
    const problem = findProblem(item);
    if (problem === undefined) valid.push(item);
    else rejected.push({ index, problem });
  }
  return { valid, report: { accepted: valid.length, rejected } };
}

export function findSeriesProblem(series: Series, now: number): Problem {
  return (
    findSeriesNameProblem(series) ??
    (series.displayName === undefined ? undefined : findTextProblem('displayName', series.displayName)) ??
    (series.units === undefined ? undefined : findTextProblem('units', series.units)) ??
    firstProblem(series.points, (point) => findPointProblem(point, now))
  );
}

export function findAnnotationProblem(annotation: Annotation, now: number): Problem {
  const fieldsFit = Buffer.byteLength(JSON.stringify(annotation.fields)) <= MAX_ANNOTATION_FIELD_BYTES;
  return (
    findSeriesNameProblem(annotation) ??
    findNameProblem('type', annotation.type) ??
    findTextProblem('source', annotation.source) ??
    findTextProblem('id', annotation.id) ??
    findTimeProblem(annotation.timestamp, now) ??
    (fieldsFit ? undefined : `fields must have at most ${MAX_ANNOTATION_FIELD_BYTES} bytes as JSON`)
  );
}

export function findSeriesNameProblem({ scope, metric, namespace, tags }: SeriesName): Problem {
  const entries = Object.entries(tags);
  return (
    findNameProblem('scope', scope) ??
    findNameProblem('metric', metric) ??
    (namespace === undefined ? undefined : findNameProblem('namespace', namespace)) ??
    (entries.length > MAX_TAGS ? `there must be at most ${MAX_TAGS} tags` : firstProblem(entries, findTagProblem))
  );
}

/** A value may be any text, because Kafka allows any in the name of a consumer group. */
function findTagProblem([key, value]: [string, string]): Problem {
  if (RESERVED_TAGS.has(key)) return `the tag name ${quote(key)} is reserved`;
  return findNameProblem('a tag name', key) ?? findTextProblem(`the tag ${quote(key)}`, value);
}

function findNameProblem(what: string, name: string): Problem {
  return (
    findTextProblem(what, name) ?? (NAME.test(name) ? undefined : `${what} must hold only letters, digits and -._/`)
  );
}

function findTextProblem(what: string, text: string): Problem {
  if (text.trim() === '') return `${what} must not be empty`;
  if (Buffer.byteLength(text) > MAX_NAME_BYTES) return `${what} must have at most ${MAX_NAME_BYTES} bytes`;
  return UNPRINTABLE.test(text) ? `${what} must hold only printable characters` : undefined;
}

function findPointProblem({ time, value }: Point, now: number): Problem {
  return findTimeProblem(time, now) ?? (Number.isFinite(value) ? undefined : `the value at ${time} must be finite`);
}

function findTimeProblem(time: number, now: number): Problem {
  if (Number.isInteger(time) && time >= 0 && time <= now + MAX_FUTURE_MS) return undefined;
  return `the time ${time} must be whole milliseconds since 1970, and at most a year ahead`;
}

function firstProblem<Item>(items: readonly Item[], findProblem: (item: Item) => Problem): Problem {
  for (const item of items) {
    const problem = findProblem(item);
    if (problem !== undefined) return problem;
  }
  return undefined;
}
