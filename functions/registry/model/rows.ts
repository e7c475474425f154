/** The registry's rows and their keys. All of this is a stored format. */

import type { SchemaType } from '../../formats/index.ts';
import { type Key, sortable } from '../../platform/dynamodb/index.ts';
import { digestOf } from '../store/blobs.ts';
import type { Mode } from './config.ts';
import { type Subject, withContext } from './subject.ts';

/** Kept three times: under its subject, under its ID and under its shape. */
export interface Version {
  /** Qualified. */
  readonly subject: string;
  readonly version: number;
  readonly id: number;
  readonly guid: string;
  readonly schemaType: SchemaType;
  /** Names the blob that holds the content. */
  readonly digest: string;
  readonly bytes: number;
  /** Shared by all the versions of a subject that one request could match. */
  readonly shape: string;
  readonly ts: number;
  readonly deleted: boolean;
}

/** Exists while the subject has a version, live or soft-deleted. */
export interface SubjectSummary {
  readonly subject: string;
  /** The highest live version. */
  readonly latest?: Version;
  readonly highest: number;
  readonly liveCount: number;
  readonly count: number;
}

export interface ContextRecord {
  readonly context: string;
  /** Outlives the context, so that no ID is ever handed out twice. */
  readonly maxId: number;
  readonly listed: boolean;
}

/** Says that an ID had this guid. It still has if one of its holders has this digest. */
export interface GuidEntry {
  readonly context: string;
  readonly id: number;
  readonly digest: string;
}

/** Says that a version referred to another. It still does if it exists with this digest. */
export interface ReferrerEntry {
  readonly targetVersion: number;
  readonly subject: string;
  readonly version: number;
  readonly digest: string;
}

export interface ConfigRecord {
  readonly subject: string;
  /** JSON, because DynamoDB's maps cannot have every key that metadata can. */
  readonly config: string;
}

export interface ModeRecord {
  readonly subject: string;
  readonly mode: Mode;
}

/** A sort key holds 1,024 bytes, so only this much of a longer name is spelled out and the rest is hashed. */
const SPELLED_OUT = 700;

/** ASCII without `#`. One name starts with another if their escaped forms do. */
function escape(text: string): string {
  return text.replace(/[^\x20-\x7e]|[%#]/gu, (char) => (/\p{Cs}/u.test(char) ? '%?' : encodeURIComponent(char)));
}

function spell(text: string): string {
  const escaped = escape(text);
  return escaped.length <= SPELLED_OUT ? escaped : `${escaped.slice(0, SPELLED_OUT)}%%${digestOf(escaped)}`;
}

const nameOf = (subject: Subject): string => spell(withContext(subject));
/** Can match a few more names than start with `stem`. */
const startingWith = (stem: string): string => escape(stem).slice(0, SPELLED_OUT);

/** Keys of single rows. */
export const keys = {
  subject: (subject: Subject): Key => ({ pk: 'subjects', sk: nameOf(subject) }),
  config: (subject: Subject): Key => ({ pk: 'configs', sk: nameOf(subject) }),
  mode: (subject: Subject): Key => ({ pk: 'modes', sk: nameOf(subject) }),
  context: (context: string): Key => ({ pk: 'contexts', sk: spell(context) }),
  version: (subject: Subject, version: number): Key => within(ranges.versions(subject), sortable(version)),
  holder: (subject: Subject, { id, version }: Version): Key => within(ranges.holdersIn(subject, id), sortable(version)),
  shaped: (subject: Subject, { shape, version }: Version): Key =>
    within(ranges.shaped(subject, shape), sortable(version)),
  guid: (guid: string, { context, id }: GuidEntry): Key => within(ranges.guid(guid), `${spell(context)}#${id}`),
  referrer: (target: Subject, from: Subject, { targetVersion, version, digest }: ReferrerEntry): Key =>
    within(ranges.referrers(target, targetVersion), `${nameOf(from)}#${version}#${digest}`),
};

/** Partitions, each with the start of the sort keys wanted. */
export const ranges = {
  subjects: (stem: string): Key => ({ pk: 'subjects', sk: startingWith(stem) }),
  configs: (): Key => ({ pk: 'configs', sk: '' }),
  modes: (stem: string): Key => ({ pk: 'modes', sk: startingWith(stem) }),
  contexts: (): Key => ({ pk: 'contexts', sk: '' }),
  versions: (subject: Subject): Key => ({ pk: `versions#${nameOf(subject)}`, sk: '' }),
  holders: (context: string, id: number, stem = ''): Key => ({
    pk: `id#${spell(context)}#${id}`,
    sk: startingWith(stem),
  }),
  holdersIn: (subject: Subject, id: number): Key => within(ranges.holders(subject.context, id), `${nameOf(subject)}#`),
  shaped: (subject: Subject, shape: string): Key => ({ pk: `shape#${nameOf(subject)}#${shape}`, sk: '' }),
  guid: (guid: string): Key => ({ pk: `guid#${guid}`, sk: '' }),
  referrers: (target: Subject, version?: number): Key => ({
    pk: `referrers#${nameOf(target)}`,
    sk: version === undefined ? '' : `${sortable(version)}#`,
  }),
};

const within = ({ pk, sk }: Key, rest: string): Key => ({ pk, sk: sk + rest });
