import * as z from 'zod/mini';
import { Table } from '../../platform/dynamodb/index.ts';
import {
  HttpError,
  type HttpRequest,
  json,
  MAX_REPLY_BYTES,
  type Reply,
  type Route,
  route,
} from '../../platform/http/index.ts';
import { fitsInLambdaReply } from '../../platform/http/reply.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { DAY_MS } from '../../platform/time.ts';
import { Budget } from '../budget.ts';
import { QueryLimitError } from '../errors.ts';
import { parseAnnotationQuery, parseExpression } from '../expression/parse.ts';
import { MAX_EXPRESSIONS_PER_REQUEST, MAX_NAME_BYTES } from '../limits.ts';
import { Evaluator } from '../query/evaluator.ts';
import { readAnnotations } from '../store/annotations.ts';
import { readNames } from '../store/names.ts';
import { annotationAnswer, seriesAnswer } from './bodies.ts';

const USUAL_PAGE = 1000;
const LARGEST_PAGE = 10_000;

const prefix = z
  .string()
  .check(z.refine((text) => Buffer.byteLength(text) <= MAX_NAME_BYTES, `must have at most ${MAX_NAME_BYTES} bytes`));
const name = prefix.check(z.minLength(1));
const whole = (most: number): z.ZodMiniType<number | undefined> =>
  z.optional(z.pipe(z.pipe(z.string(), z.transform(Number)), z.int().check(z.minimum(0), z.maximum(most))));
const page = { offset: whole(Number.MAX_SAFE_INTEGER), limit: whole(LARGEST_PAGE) };
const time = whole(10 ** 15);

export function queryRoutes(runtime: Runtime): Route[] {
  return [
    route({
      method: 'GET',
      path: '/metrics',
      access: 'reader',
      handle({ request }) {
        const [evaluator, now] = [new Evaluator(runtime), runtime.now()];
        return answerEach(expressionsIn(request).map(parseExpression), seriesAnswer, (expression, budget) =>
          evaluator.evaluate(expression, now, budget),
        );
      },
    }),
    route({
      method: 'GET',
      path: '/annotations',
      access: 'reader',
      handle: ({ request }) =>
        answerEach(expressionsIn(request).map(parseAnnotationQuery), annotationAnswer, (query, budget) =>
          readAnnotations(runtime, query, budget),
        ),
    }),
    route({
      method: 'GET',
      path: '/metrics/names',
      access: 'reader',
      query: z.object({ scope: z.optional(name), prefix: z.optional(prefix), ...page }),
      handle: async ({ query }) => pageOf(await readNames(new Table(runtime, 'series'), query, runtime.now()), query),
    }),
    route({
      method: 'GET',
      path: '/metrics/series',
      access: 'reader',
      query: z.object({ scope: name, metric: name, start: time, end: time, ...page }),
      async handle({ query }) {
        const { scope, metric, end = runtime.now(), start = Math.max(0, end - DAY_MS) } = query;
        return pageOf(await new Evaluator(runtime).listSeries({ scope, metric }, { start, end }), query);
      },
    }),
  ];
}

function expressionsIn({ query }: HttpRequest): string[] {
  const texts = query.getAll('expression');
  if (texts.length === 0) throw new HttpError(400, 'expression is required.');
  if (texts.length > MAX_EXPRESSIONS_PER_REQUEST) {
    throw new HttpError(400, `A request may hold at most ${MAX_EXPRESSIONS_PER_REQUEST} expressions.`);
  }
  return texts;
}

/** The results of all the queries in one list, made within one budget. */
async function answerEach<Query, Result>(
  queries: readonly Query[],
  present: (result: Result) => object,
  run: (query: Query, budget: Budget) => Promise<Result[]>,
): Promise<Reply> {
  const budget = new Budget();
  const parts: string[] = [];
  let length = 0;
  for (const query of queries) {
    for (const result of await run(query, budget)) {
      const part = JSON.stringify(present(result));
      parts.push(part);
      length += part.length;
      if (length > MAX_REPLY_BYTES) throw answerTooLarge();
    }
  }
  const body = `[${parts.join(',')}]`;
  if (!fitsInLambdaReply(body)) throw answerTooLarge();
  return { status: 200, body };
}

const answerTooLarge = (): Error => new QueryLimitError(6, 'MB for its answer');

function pageOf(
  all: readonly unknown[],
  { offset = 0, limit = USUAL_PAGE }: { offset?: number; limit?: number },
): Reply {
  return json(all.slice(offset, offset + limit));
}
