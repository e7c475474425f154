import { MAX_TAGS } from '../limits.ts';
import { AGGREGATOR_NAMES, type Aggregator, findAggregator, findBucketStatistic } from '../query/aggregators.ts';
import type { SeriesName } from '../series.ts';
import { findSeriesNameProblem } from '../validity.ts';
import { readDownsampler, readTime } from './durations.ts';
import { oneOf, readName, readPattern } from './pattern.ts';
import { offsetOf, refuse, refuseAsNot, type Scanner, type Token } from './scanner.ts';
import type { AnnotationQuery, Period, Query, TagFilter } from './syntax.ts';

const NO_NAMESPACE = oneOf('');
/** Anything that starts so was meant as a downsampler, so a slip in it is not taken for a namespace. */
const LIKE_A_DOWNSAMPLER = /^\d+(?:[a-z]*-|[smhd]$)/i;

interface TagTokens {
  readonly key: Token;
  readonly value: Token;
  readonly negated: boolean;
}

/** What stands between two colons. */
interface Field extends Token {
  readonly tags?: readonly TagTokens[];
}

/** The fields of one query. All are scanned first, because what one means can depend on those after it. */
class Fields {
  readonly #scanner: Scanner;
  readonly #left: Field[] = [];

  constructor(scanner: Scanner, first: Token) {
    this.#scanner = scanner;
    this.#left.push(withTags(scanner, first));
    while (scanner.take(':')) this.#left.push(withTags(scanner, scanner.word()));
  }

  peek(ahead = 0): Field | undefined {
    return this.#left[ahead];
  }

  nextWithTags(what: string): Field {
    const field = this.#left.shift();
    if (!field) throw this.#scanner.expected(`':' and ${what}`);
    return field;
  }

  next(what: string): Token {
    const field = this.nextWithTags(what);
    if (field.tags) throw refuse(field, `tags follow the metric, not ${what}`, field.text.length);
    return field;
  }

  end(): void {
    const [extra] = this.#left;
    if (extra) throw refuseAsNot(extra, 'no more fields');
  }
}

/** Reads `start[:end]:scope:metric[{tags}]:aggregator[:downsampler][:namespace]`, whose first word is given. */
export function readQuery(scanner: Scanner, first: Token): Query {
  if (first.text === '') throw scanner.expected('a time or a transform');
  readTime(first);
  const fields = new Fields(scanner, first);
  const isAggregator = (ahead: number): boolean => findAggregator(fields.peek(ahead)?.text ?? '') !== undefined;
  const { period, timesAt } = readPeriod(fields, isAggregator(4) || !isAggregator(3));

  const scope = readPattern(fields.next('a scope'), 'a scope');
  const metricField = fields.nextWithTags('a metric');
  const metric = readPattern(metricField, 'a metric');
  const filters = filtersOf(metricField);
  const aggregator = readAggregator(fields.next('an aggregator'));
  const hasDownsampler = fields.peek(1) !== undefined || LIKE_A_DOWNSAMPLER.test(fields.peek()?.text ?? '');
  const downsampler = hasDownsampler ? readDownsampler(fields.next('a downsampler'), findBucketStatistic) : undefined;
  const namespace = fields.peek() ? readPattern(fields.next('a namespace'), 'a namespace') : NO_NAMESPACE;
  fields.end();
  return { kind: 'query', ...period, timesAt, scope, metric, filters, aggregator, downsampler, namespace };
}

export function readAnnotationQuery(scanner: Scanner): AnnotationQuery {
  const fields = new Fields(scanner, scanner.word());
  const { period } = readPeriod(fields, fields.peek(4) !== undefined);
  const scope = readName(fields.next('a scope'), 'a scope');
  const metricField = fields.nextWithTags('a metric');
  const metric = readName(metricField, 'a metric');
  const type = readName(fields.next('a type'), 'a type');
  const user = fields.peek() && fields.next('a user');
  if (user?.text === '') throw refuseAsNot(user, 'a user');
  fields.end();
  return { ...period, scope, metric, filters: filtersOf(metricField), type, user: user?.text };
}

export function readAnnotationTarget(scanner: Scanner): SeriesName {
  const fields = new Fields(scanner, scanner.word());
  const scope = readName(fields.next('a scope'), 'a scope');
  const metricField = fields.nextWithTags('a metric');
  const metric = readName(metricField, 'a metric');
  const tags = (metricField.tags ?? []).map(({ key, value, negated }): [string, string] => {
    if (negated) throw refuse(key, "expected '=': an annotation's tags are not filters", key.text.length);
    return [key.text, value.text];
  });
  // An annotation has no values, so the aggregator is checked and has no effect.
  if (fields.peek()) readAggregator(fields.next('an aggregator'));
  fields.end();

  const name = { scope, metric, tags: Object.fromEntries(tags) };
  const problem = findSeriesNameProblem(name);
  if (problem !== undefined) throw refuse(metricField, problem, metric.length);
  return name;
}

/** A second field of digits is an end or a scope. `roomForEnd` says whether the later fields allow the former. */
function readPeriod(fields: Fields, roomForEnd: boolean): { period: Period; timesAt: [number, number] } {
  const second = fields.peek(1)?.text ?? '';
  const hasEnd = /^-\d/.test(second) || (/^\d+$/.test(second) && roomForEnd && !fields.peek(2)?.tags);
  const first = fields.next('a start');
  const last = hasEnd ? fields.next('an end') : first;
  const start = readTime(first);
  const end = hasEnd ? readTime(last) : undefined;
  const period = { start, end };
  if (endsBeforeStart(period)) throw refuse(last, 'the end is before the start');
  return { period, timesAt: [offsetOf(first), offsetOf(last, last.text.length)] };
}

function endsBeforeStart({ start, end }: Period): boolean {
  if (!end) return false;
  if ('agoMs' in start) return 'agoMs' in end && end.agoMs > start.agoMs;
  return 'epochMs' in end && end.epochMs < start.epochMs;
}

function withTags(scanner: Scanner, word: Token): Field {
  if (!scanner.take('{')) return word;
  const tags: TagTokens[] = [];
  while (!scanner.take('}')) {
    if (tags.length > 0 && !scanner.take(',')) throw scanner.expected("',' or '}'");
    const key = scanner.word();
    const negated = scanner.take('!');
    if (!scanner.take('=')) throw scanner.expected(key.text === '' ? 'a tag name' : "'=' or '!='");
    if (tags.push({ key, negated, value: scanner.word() }) > MAX_TAGS) {
      throw refuse(key, `a query names at most ${MAX_TAGS} tags`);
    }
  }
  return { ...word, tags };
}

function filtersOf({ tags = [] }: Field): TagFilter[] {
  return tags.map(({ key, value, negated }) => ({
    key: readPattern(key, 'a tag name'),
    value: readPattern(value, 'a tag value'),
    negated,
  }));
}

function readAggregator(token: Token): Aggregator {
  const aggregator = findAggregator(token.text);
  if (!aggregator) throw refuseAsNot(token, `an aggregator (${AGGREGATOR_NAMES.join(', ')})`);
  return aggregator;
}
