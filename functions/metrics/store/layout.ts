/**
 * The series table. Points are only ever added, in new items, so writers need no conditions or locks.
 *
 * A **cohort** is up to 256 series that were pushed together. Its **manifest** names them, and a series' place there
 * is its slot. Each push adds a **block** of points by slot, so a name is paid for once a day rather than once a point.
 * A **roster** leads from a metric to a cohort that has some of its series. One series can be in several cohorts.
 *
 *     pk                                sk                           Item
 *     cohort#{id}                       manifest                     manifest
 *     cohort#{id}                       {last time}#{stamp}#{part}   block
 *     rosters#{scope:metric}#{shelf}    {days}#{cohort id}           roster
 *     scopes, metrics#{scope}           {name} {expiry}              name
 *     arrivals                          {stamp}#{part}               note of a push
 *     annotations#{scope:metric:type}   {time}#{digest}              annotation
 */
import { createHash } from 'node:crypto';
import { type Expression, expression, type Key, type Packed, sortable } from '../../platform/dynamodb/index.ts';
import { DAY_MS } from '../../platform/time.ts';
import type { MetricName, SeriesHeading, TimeRange } from '../series.ts';

/** Follows every character with which a sort key goes on after its time. */
const AFTER_ALL = '~';
const DIGEST_LENGTH = 22;

/** What a cohort's blocks may hold. Its start and end are those of UTC days. */
export interface Frame extends TimeRange {
  /** The most by which the times in one block differ. */
  readonly spreadMs: number;
  /** No block is kept longer. */
  readonly expiresAt: number;
}

export interface Cohort {
  readonly id: string;
  readonly frame: Frame;
  readonly members: readonly SeriesHeading[];
}

export interface ManifestItem extends Key {
  readonly members: Packed<readonly SeriesHeading[]>;
  readonly expiresAt: number;
}

export interface BlockItem extends Key {
  readonly data: Uint8Array;
  readonly writtenAt: number;
  readonly expiresAt: number;
}

export const dayOf = (time: number): number => Math.floor(time / DAY_MS);

export const metricKeyOf = ({ scope, metric }: MetricName): string => `${scope}:${metric}`;

export function digestOf(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('base64url').slice(0, DIGEST_LENGTH);
}

export const cohortPartition = (cohortId: string): string => `cohort#${cohortId}`;

export const manifestKeyIn = (partition: string): Key => ({ pk: partition, sk: 'manifest' });

export const manifestKey = (cohortId: string): Key => manifestKeyIn(cohortPartition(cohortId));

export function blockKey(cohortId: string, lastTime: number, stamp: string, part: number): Key {
  return { pk: cohortPartition(cohortId), sk: `${sortable(lastTime)}#${stamp}#${part}` };
}

/** Stamps sort in the order of writing. */
export const stampOf = ({ sk }: BlockItem): string => sk.split('#')[1] ?? '';

export const lastTimeOf = ({ sk }: BlockItem): number => Number.parseInt(sk, 10);

/** The items whose sort keys begin with `from`, with `to`, or with anything between. */
export function between(partition: string, from: string, to: string): Expression {
  return expression`#pk = ${partition} AND #sk BETWEEN ${from} AND ${to + AFTER_ALL}`;
}

/** A batch must not name an item twice. */
export function lastOfEachKey<Item extends Key>(items: readonly Item[]): Item[] {
  return [...new Map(items.map((item) => [`${item.pk}\n${item.sk}`, item])).values()];
}
