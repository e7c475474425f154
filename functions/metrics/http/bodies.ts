import * as z from 'zod/mini';
import { quote } from '../../platform/http/index.ts';
import type { Annotation } from '../annotation.ts';
import type { Series } from '../series.ts';

const isObject = (input: unknown): input is object =>
  typeof input === 'object' && input !== null && !Array.isArray(input);

/** Not `z.record`, which drops a key named `__proto__`. */
function entriesOf(
  isValid: (key: string, value: unknown) => boolean,
  rule: string,
): z.ZodMiniType<[string, unknown][]> {
  return z.pipe(
    z.custom<object>(isObject, 'must be a JSON object'),
    z.transform((object, context) => {
      const entries = Object.entries(object);
      const [key] = entries.find((entry) => !isValid(...entry)) ?? [];
      if (key !== undefined)
        context.issues.push({ code: 'custom', input: key, message: `${rule}, unlike ${quote(key)}` });
      return entries;
    }),
  );
}

export const textsByName = z.pipe(
  entriesOf((_name, value) => ['string', 'number', 'boolean'].includes(typeof value), 'must have text values'),
  z.transform((entries) => Object.fromEntries(entries.map(([name, value]) => [name, String(value)]))),
);

/** Clients of Argus often quote their numbers. */
const isNumeric = (value: unknown): boolean =>
  typeof value === 'number' || (typeof value === 'string' && /^[+-]?[\d.]+(?:e[+-]?\d+)?$/i.test(value));

export const datapoints = z.pipe(
  entriesOf((time, value) => /^\d+$/.test(time) && isNumeric(value), 'must map epoch milliseconds to numbers'),
  z.transform((entries) => entries.map(([time, value]) => ({ time: Number(time), value: Number(value) }))),
);

export const timestamp = z.pipe(z.custom(isNumeric, 'must be epoch milliseconds'), z.transform(Number));

/** Null and empty text mean that there is none. */
const optionalText = z.pipe(
  z.nullish(z.string()),
  z.transform((text) => text || undefined),
);
const optionalTexts = z.pipe(
  z.nullish(textsByName),
  z.transform((texts) => texts ?? {}),
);
const named = { scope: z.string(), metric: z.string(), tags: optionalTexts };

export const seriesBody: z.ZodMiniType<Series> = z.pipe(
  z.object({ ...named, namespace: optionalText, displayName: optionalText, units: optionalText, datapoints }),
  z.transform(({ datapoints: points, ...heading }) => ({ ...heading, points })),
);

export const annotationBody: z.ZodMiniType<Annotation> = z.object({
  ...named,
  source: z.string(),
  id: z.pipe(z.union([z.string(), z.int()]), z.transform(String)),
  type: z.string(),
  timestamp,
  fields: optionalTexts,
});

export function seriesAnswer({ scope, metric, tags, namespace, displayName, units, points }: Series): object {
  return {
    scope,
    metric,
    tags,
    namespace: namespace ?? null,
    displayName: displayName ?? null,
    units: units ?? null,
    datapoints: Object.fromEntries(points.map(({ time, value }) => [time, value])),
  };
}

export function annotationAnswer({ source, id, type, scope, metric, tags, timestamp, fields }: Annotation): object {
  return { source, id, type, scope, metric, tags, timestamp, fields };
}
