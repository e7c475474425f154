import { type Key, pack, type Packed, sortable, Table, unpack } from '../../platform/dynamodb/index.ts';
import type { Runtime } from '../../platform/runtime.ts';
import { epochSeconds } from '../../platform/time.ts';
import type { Annotation } from '../annotation.ts';
import type { Budget } from '../budget.ts';
import { passesAll } from '../expression/selector.ts';
import type { AnnotationQuery } from '../expression/syntax.ts';
import { resolvePeriod } from '../expression/times.ts';
import { sortedTags } from '../series.ts';
import { findAnnotationProblem, sift, type WriteReport } from '../validity.ts';
import { between, digestOf, lastOfEachKey } from './layout.ts';
import { currentRetention, keptFrom, keptUntil } from './retention.ts';

interface AnnotationItem extends Key {
  readonly annotation: Packed<Annotation>;
  readonly writtenAt: number;
  readonly expiresAt: number;
}

const partitionOf = ({ scope, metric, type }: Pick<Annotation, 'scope' | 'metric' | 'type'>): string =>
  `annotations#${scope}:${metric}:${type}`;

/** Stores the valid annotations and reports the others. One with the same series, type, time, source and ID is replaced. */
export async function writeAnnotations(runtime: Runtime, given: readonly Annotation[]): Promise<WriteReport> {
  const retention = await currentRetention(runtime);
  const { valid, report } = sift(given, (annotation) => findAnnotationProblem(annotation, retention.now));
  const items = valid.map((annotation): AnnotationItem => {
    const { source, id, tags, timestamp } = annotation;
    return {
      pk: partitionOf(annotation),
      sk: `${sortable(timestamp)}#${digestOf([source, id, sortedTags(tags)])}`,
      annotation: pack(annotation),
      writtenAt: retention.now,
      expiresAt: epochSeconds(keptUntil(timestamp, retention.now, retention)),
    };
  });
  await new Table(runtime, 'series').putMany(lastOfEachKey(items));
  return report;
}

/** Oldest first. */
export async function readAnnotations(runtime: Runtime, query: AnnotationQuery, budget: Budget): Promise<Annotation[]> {
  const retention = await currentRetention(runtime);
  const { start, end } = resolvePeriod(query, retention.now);
  if (start > end) return [];

  const found: Annotation[] = [];
  const where = between(partitionOf(query), sortable(start), sortable(end));
  for await (const item of new Table(runtime, 'series').query<AnnotationItem>({ where })) {
    budget.spend('annotations', 1);
    const annotation = unpack(item.annotation);
    const isKept = annotation.timestamp >= keptFrom(item, retention);
    const isByUser = query.user === undefined || query.user === annotation.user;
    if (isKept && isByUser && passesAll(query.filters, annotation.tags, budget)) found.push(annotation);
  }
  return found;
}
