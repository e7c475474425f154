import * as z from 'zod/mini';
import { HttpError, json, type Reply, type Route, route, validate } from '../../platform/http/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { MAX_ANNOTATIONS_PER_PUSH, MAX_ITEMS_PER_PUSH, MAX_POINTS_PER_PUSH } from '../limits.ts';
import type { Series } from '../series.ts';
import { writeAnnotations } from '../store/annotations.ts';
import { writeSeries } from '../store/writer.ts';
import type { Rejection, WriteReport } from '../validity.ts';
import { annotationBody, seriesBody } from './bodies.ts';

const MAX_MESSAGES = 100;

const batchOf = (limit: number): z.ZodMiniType<unknown[]> => z.array(z.unknown()).check(z.maxLength(limit));

export function collectionRoutes(runtime: Runtime): Route[] {
  return [
    route({
      method: 'POST',
      path: '/collection/metrics',
      access: 'writer',
      body: batchOf(MAX_ITEMS_PER_PUSH),
      handle: ({ body }) => collect(body, 'metrics', seriesBody, (series) => writeSeries(runtime, limited(series))),
    }),
    route({
      method: 'POST',
      path: '/collection/annotations',
      access: 'writer',
      body: batchOf(MAX_ANNOTATIONS_PER_PUSH),
      handle: ({ body, caller }) =>
        collect(body, 'annotations', annotationBody, (annotations) => {
          const signed = annotations.map((annotation) => ({ ...annotation, user: caller.owner }));
          return writeAnnotations(runtime, signed);
        }),
    }),
  ];
}

function limited(series: readonly Series[]): readonly Series[] {
  const total = series.reduce((sum, { points }) => sum + points.length, 0);
  if (total <= MAX_POINTS_PER_PUSH) return series;
  throw new HttpError(400, `A push may hold at most ${MAX_POINTS_PER_PUSH} points; this one has ${total}.`);
}

/** A bad item is reported, and does not fail the batch. */
async function collect<Item>(
  batch: readonly unknown[],
  noun: string,
  schema: z.ZodMiniType<Item>,
  write: (items: readonly Item[]) => Promise<WriteReport>,
): Promise<Reply> {
  const parsed: { item: Item; index: number }[] = [];
  const malformed: Rejection[] = [];
  for (const [index, input] of batch.entries()) {
    try {
      parsed.push({ index, item: validate(schema, input, 'it') });
    } catch (error) {
      if (!(error instanceof HttpError)) throw error;
      malformed.push({ index, problem: error.message.replace(/\.$/, '') });
    }
  }

  const { accepted, rejected } = await write(parsed.map(({ item }) => item));
  const invalid = rejected.map(({ index, problem }) => ({ index: parsed[index]?.index ?? index, problem }));
  const refused = [...malformed, ...invalid].sort((a, b) => a.index - b.index);
  return json({
    Success: `${accepted} ${noun}`,
    Error: `${refused.length} ${noun}`,
    'Error Messages': refused.slice(0, MAX_MESSAGES).map(({ index, problem }) => `Item ${index + 1}: ${problem}.`),
  });
}
