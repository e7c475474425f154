import { HttpError, quote } from '../../platform/http/index.ts';
import { refuse } from '../errors.ts';
import {
  MAX_EXTRA_BYTES,
  MAX_ID_IMPORTED_BY_PREFIX,
  MAX_INT,
  MAX_SCHEMA_BYTES,
  MAX_VERSIONS_PER_SUBJECT,
} from '../limits.ts';
import { type Content, guidOf } from '../model/content.ts';
import { anyHolder, type GuidHolder, guidHolders, referralsTo } from '../model/indexes.ts';
import {
  type ContextRecord,
  keys,
  ranges,
  type ReferrerEntry,
  type SubjectSummary,
  type Version,
} from '../model/rows.ts';
import type { Snapshot } from '../model/snapshot.ts';
import { DEFAULT_CONTEXT, parseRelative, type Subject } from '../model/subject.ts';
import { fieldsOf, put, putVersion, remove, removeVersions } from '../model/writes.ts';
import { blobOf } from '../store/blobs.ts';
import type { Mutation } from '../store/mutations.ts';
import type { Decision } from '../store/store.ts';
import type { Storable } from './candidate.ts';
import { describeRegistration } from './describe.ts';
import { sameShaped, shapeOf } from './match.ts';

/**
 * Stores a candidate that has passed every check of its content. `id` is given only by an import, and `copy` only by a
 * migration or a restore, which keeps the time of the original and retires nothing.
 */
export function addVersion(
  snapshot: Snapshot,
  subject: Subject,
  candidate: Storable,
  wanted: { id: number | undefined; version: number; copy?: { ts?: number } },
): Decision<Version> {
  const { content } = candidate;
  const { context } = subject;
  const blob = blobOf(content);
  const bytes = sizeOf(content);
  const guid = guidOf(content);
  const summary = snapshot.summary(subject);
  const maxId = snapshot.context(context)?.maxId ?? 0;
  if (wanted.id !== undefined && wanted.id > maxId) requireIdsLeft(snapshot, context, wanted.id);
  const sameGuid = guidHolders(snapshot, guid, { context });
  const id = wanted.id ?? sameGuid.find(({ holder }) => holder)?.entry.id ?? maxId + 1;
  const version: Version = {
    subject: subject.qualified,
    version: wanted.version,
    id,
    guid,
    schemaType: content.schemaType,
    digest: blob.digest,
    bytes,
    shape: shapeOf(candidate),
    ts: wanted.copy?.ts ?? snapshot.now,
    deleted: false,
  };

  const holder = id > maxId ? undefined : anyHolder(snapshot, context, id);
  const occupant = wanted.version > (summary?.highest ?? 0) ? undefined : snapshot.version(subject, wanted.version);
  requireRoom(version, { holder, occupant, summary });
  if (occupant && !occupant.deleted) return { answer: occupant };

  const replaced = summary && !wanted.copy ? findReplaced(snapshot, subject, candidate, version) : [];
  const mutations = [
    ...putVersion(subject, version),
    ...removeVersions(subject, replaced),
    put(keys.subject(subject), grown(summary, version, Number(!occupant) - replaced.length)),
    put<ContextRecord>(keys.context(context), { context, maxId: Math.max(maxId, id), listed: true }),
    ...indexGuid(version, context, sameGuid),
    ...indexReferences(subject, version, content),
  ];
  const emptyPartitions = [
    ...(holder ? [] : [ranges.holders(context, id)]),
    ...(summary ? [] : [ranges.versions(subject), ranges.shaped(subject, version.shape)]),
  ].map(({ pk }) => pk);
  const change = describeRegistration(snapshot, subject, { version, candidate, replaced });
  return { answer: version, commit: { change, mutations, blobs: holder ? [] : [blob], emptyPartitions } };
}

/** No ID is handed out twice, so one import of the last ID would end registration for everyone in the context. */
function requireIdsLeft(snapshot: Snapshot, context: string, imported: number): void {
  const startOfEveryName = context === DEFAULT_CONTEXT ? '' : `:${context}:`;
  if (imported <= MAX_ID_IMPORTED_BY_PREFIX || snapshot.maySee(startOfEveryName)) return;
  throw new HttpError(403, `Importing an ID above ${MAX_ID_IMPORTED_BY_PREFIX} needs a key for the whole context.`);
}

function sizeOf(content: Content): number {
  const text = Buffer.byteLength(content.schema);
  const whole = text + Buffer.byteLength(JSON.stringify({ ...content, schema: undefined }));
  if (text <= MAX_SCHEMA_BYTES && whole <= MAX_SCHEMA_BYTES + MAX_EXTRA_BYTES) return whole;
  const limits = 'a schema may take 1 MiB, and 64 KiB more with its references, metadata and rules';
  throw refuse('tooLarge', `This version would take ${whole} bytes: ${limits}.`);
}

function requireRoom(
  { subject, version, id, digest }: Version,
  { holder, occupant, summary }: { holder?: Version; occupant?: Version; summary?: SubjectSummary },
): void {
  if (holder && holder.digest !== digest) {
    throw refuse('notPermitted', `ID ${id} already stands for a schema with other text, type, references or metadata.`);
  }
  if (occupant && (occupant.id !== id || occupant.digest !== digest)) {
    throw refuse('notPermitted', `Version ${version} of ${quote(subject)} exists, with ID ${occupant.id}.`);
  }
  if (id > MAX_INT || version > MAX_INT) throw refuse('notPermitted', `IDs and versions end at ${MAX_INT}.`);
  if (!occupant && (summary?.count ?? 0) >= MAX_VERSIONS_PER_SUBJECT) {
    throw refuse(
      'notPermitted',
      `A subject holds at most ${MAX_VERSIONS_PER_SUBJECT} versions, soft-deleted included.`,
    );
  }
}

/** Registering a soft-deleted schema again retires its older versions, unless something refers to them. */
function findReplaced(snapshot: Snapshot, subject: Subject, candidate: Storable, added: Version): Version[] {
  const older = sameShaped(snapshot, subject, candidate).filter(
    ({ id, version, deleted }) => deleted && id === added.id && version < added.version,
  );
  if (older.length === 0) return [];
  const referenced = new Set(referralsTo(snapshot, subject).map(({ targetVersion }) => targetVersion));
  return older.filter(({ version }) => !referenced.has(version));
}

function grown(summary: SubjectSummary | undefined, added: Version, growth: number): SubjectSummary {
  const { latest, highest = 0, liveCount = 0, count = 0 } = summary ?? {};
  return {
    subject: added.subject,
    latest: fieldsOf(latest && latest.version > added.version ? latest : added),
    highest: Math.max(highest, added.version),
    liveCount: liveCount + 1,
    count: count + growth,
  };
}

/** Also drops the entries of IDs that are gone, so that they do not pile up. */
function indexGuid({ guid, id, digest }: Version, context: string, known: readonly GuidHolder[]): Mutation[] {
  const entry = { context, id, digest };
  const gone = known.filter(({ holder }) => !holder).map((each) => remove(keys.guid(guid, each.entry)));
  return [...gone, put(keys.guid(guid, entry), entry)];
}

function indexReferences(subject: Subject, { version, digest }: Version, { references = [] }: Content): Mutation[] {
  return references.map((reference) => {
    const fields: ReferrerEntry = { targetVersion: reference.version, subject: subject.qualified, version, digest };
    return { ...keys.referrer(parseRelative(reference.subject, subject.context), subject, fields), op: 'hint', fields };
  });
}
