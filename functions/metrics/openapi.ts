import * as z from 'zod/mini';
import { documentAs, epochMs, type Family, named, noted, texts, textsByName } from '../platform/openapi.ts';
import type { Annotation } from './annotation.ts';
import * as bodies from './http/bodies.ts';
import { MAX_ANNOTATIONS_PER_PUSH, MAX_EXPRESSIONS_PER_REQUEST, MAX_ITEMS_PER_PUSH } from './limits.ts';
import type { SeriesHeading } from './series.ts';

documentAs(bodies.textsByName, { type: 'object', additionalProperties: { type: 'string' } });
documentAs(bodies.timestamp, { type: 'integer', description: 'Epoch milliseconds.' });
documentAs(bodies.datapoints, {
  type: 'object',
  description: 'Values by epoch milliseconds.',
  additionalProperties: { type: 'number' },
});

export const statusRefusal = named('StatusRefusal', z.object({ status: z.int(), message: z.string() }));

const seriesName = { scope: z.string(), metric: z.string(), tags: textsByName };
const labels = <Label>(label: Label): Record<'namespace' | 'displayName' | 'units', Label> => ({
  namespace: label,
  displayName: label,
  units: label,
});

const heading = z.object({ ...seriesName, ...labels(z.optional(z.string())) }) satisfies z.ZodMiniType<SeriesHeading>;
const series = z.object({
  ...seriesName,
  ...labels(z.nullable(z.string())),
  datapoints: noted(z.record(z.string(), z.number()), 'Values by epoch milliseconds.'),
});

const annotation = z.object({
  source: z.string(),
  id: z.string(),
  type: z.string(),
  ...seriesName,
  timestamp: epochMs,
  fields: textsByName,
}) satisfies z.ZodMiniType<Annotation>;

const push = {
  description: 'A bad item is reported, and does not fail the batch.',
  answer: named('PushReport', z.object({ Success: z.string(), Error: z.string(), 'Error Messages': texts })),
};

export const FAMILIES: readonly Family[] = [
  {
    tag: 'Metrics',
    description: "Series and annotations, by Argus's routes.",
    refusal: statusRefusal,
    parameters: {
      expression: noted(
        texts.check(z.minLength(1), z.maxLength(MAX_EXPRESSIONS_PER_REQUEST)),
        'What to read, such as `-1h:kafka.group:consumer_lag{group=*}:max`.',
      ),
      scope: 'The scope.',
      metric: 'The metric.',
      prefix: 'Lists only the names that start so.',
      start: 'Epoch milliseconds. By default a day before the end.',
      end: 'Epoch milliseconds. By default now.',
      offset: 'How many to skip.',
      limit: 'How many to list.',
    },
    operations: {
      'POST /collection/metrics': {
        id: 'pushSeries',
        summary: 'Store points',
        body: z.array(bodies.seriesBody).check(z.maxLength(MAX_ITEMS_PER_PUSH)),
        ...push,
      },
      'POST /collection/annotations': {
        id: 'pushAnnotations',
        summary: 'Store annotations',
        body: z.array(bodies.annotationBody).check(z.maxLength(MAX_ANNOTATIONS_PER_PUSH)),
        ...push,
      },
      'GET /metrics': {
        id: 'querySeries',
        summary: 'Evaluate expressions',
        reads: ['expression'],
        answer: z.array(named('Series', series)),
      },
      'GET /annotations': {
        id: 'queryAnnotations',
        summary: 'Find annotations',
        reads: ['expression'],
        answer: z.array(named('Annotation', annotation)),
      },
      'GET /metrics/names': {
        id: 'listMetricNames',
        summary: "List the scopes, or one scope's metrics",
        answer: texts,
      },
      'GET /metrics/series': { id: 'listSeries', summary: "List a metric's series", answer: z.array(heading) },
    },
  },
];
