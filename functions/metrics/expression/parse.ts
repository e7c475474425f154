import { quote } from '../../platform/http/index.ts';
import { costOfCompiling } from '../../platform/regex-cost.ts';
import { MAX_COMPILING_STEPS, MAX_EXPRESSION_DEPTH, MAX_QUERIES_PER_EXPRESSION } from '../limits.ts';
import type { SeriesName } from '../series.ts';
import { findTransform, TRANSFORM_NAMES } from '../transforms/catalogue.ts';
import { Constants } from '../transforms/constants.ts';
import type { Pattern } from './pattern.ts';
import { readAnnotationQuery, readAnnotationTarget, readQuery } from './queries.ts';
import { refuse, Scanner, type Token } from './scanner.ts';
import type { AnnotationQuery, Node, Query } from './syntax.ts';

export interface MetricExpression {
  readonly text: string;
  readonly root: Node;
  /** In the order of the text. */
  readonly queries: readonly Query[];
}

/** What the limits on a whole expression count. */
interface Seen {
  readonly queries: Query[];
  compilingSteps: number;
}

/** Checks all that can be checked without data, transforms' constants included. Throws `ExpressionError`. */
export function parseExpression(text: string): MetricExpression {
  const seen: Seen = { queries: [], compilingSteps: 0 };
  return { text, root: readWhole(text, (scanner) => readNode(scanner, seen, 0)), queries: seen.queries };
}

/** What the first query asks for, as the name of a series. A star stands for each part that has a wildcard. */
export function namePatternOf({ queries: [first] }: MetricExpression): SeriesName {
  const textOf = (pattern?: Pattern): string => [...(pattern?.literals ?? ['*'])].join('|');
  const filters = (first?.filters ?? []).filter(({ negated }) => !negated);
  const tags = Object.fromEntries(filters.map(({ key, value }) => [textOf(key), textOf(value)]));
  return { scope: textOf(first?.scope), metric: textOf(first?.metric), tags };
}

/** Parses `start[:end]:scope:metric[{tags}]:type[:user]`. Throws `ExpressionError`. */
export function parseAnnotationQuery(text: string): AnnotationQuery {
  return readWhole(text, readAnnotationQuery);
}

/** Parses `scope:metric[{key=value,…}][:aggregator]`, as notifications name what to annotate. Throws `ExpressionError`. */
export function parseAnnotationTarget(text: string): SeriesName {
  return readWhole(text, readAnnotationTarget);
}

function readWhole<Result>(text: string, read: (scanner: Scanner) => Result): Result {
  const scanner = new Scanner(text);
  const result = read(scanner);
  if (!scanner.atEnd()) throw scanner.expected('the end');
  return result;
}

function readNode(scanner: Scanner, seen: Seen, depth: number): Node {
  const word = scanner.word();
  if (scanner.take('(')) return readCall(scanner, word, seen, depth + 1);

  const query = readQuery(scanner, word);
  if (seen.queries.push(query) > MAX_QUERIES_PER_EXPRESSION) {
    throw refuse(word, `an expression holds at most ${MAX_QUERIES_PER_EXPRESSION} queries`);
  }
  return query;
}

function readCall(scanner: Scanner, name: Token, seen: Seen, depth: number): Node {
  if (depth > MAX_EXPRESSION_DEPTH) throw refuse(name, `transforms nest at most ${MAX_EXPRESSION_DEPTH} deep`);
  const define = findTransform(name.text);
  if (!define) throw refuse(name, `there is no transform ${quote(name.text)}. There are ${TRANSFORM_NAMES.join(', ')}`);

  const inputs: Node[] = [];
  const given: Token[] = [];
  do {
    if (inputs.length > 0 && scanner.sees('#')) given.push(readConstant(scanner, seen));
    else if (given.length > 0) throw scanner.expected('a #constant#, since series come first');
    else inputs.push(readNode(scanner, seen, depth));
  } while (scanner.take(','));

  const constants = new Constants(name.text, given, scanner.offset);
  if (!scanner.take(')')) throw scanner.expected("',' or ')'");
  const transform = define(constants, name.text);
  constants.end();
  return { kind: 'call', transform, inputs };
}

/** Any constant may be a regular expression. Others are too cheap to matter. */
function readConstant(scanner: Scanner, seen: Seen): Token {
  const constant = scanner.constant();
  seen.compilingSteps += costOfCompiling(constant.text);
  if (seen.compilingSteps <= MAX_COMPILING_STEPS) return constant;
  throw refuse(
    constant,
    `its patterns take more than ${MAX_COMPILING_STEPS} steps to compile. Repeat less, or narrow their ranges`,
  );
}
