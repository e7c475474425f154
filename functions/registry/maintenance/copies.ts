/** The writes of a migration or a restore that the protocol cannot express. Each is safe to repeat. */

import { type Content, contentOf } from '../model/content.ts';
import { type ContextRecord, keys } from '../model/rows.ts';
import type { Snapshot } from '../model/snapshot.ts';
import { DEFAULT_CONTEXT, requireRegistrable, type Subject, subjectIn } from '../model/subject.ts';
import { put } from '../model/writes.ts';
import { addVersion } from '../operations/add-version.ts';
import type { Storable } from '../operations/candidate.ts';
import { commitVersionDelete } from '../operations/deletes.ts';
import { about } from '../operations/describe.ts';
import { parse, unlessInvalid } from '../operations/parsing.ts';
import { pinReferences, resolveReferences } from '../operations/references.ts';
import { blobOf } from '../store/blobs.ts';
import type { Commit } from '../store/store.ts';

/** A version as another registry, or a backup, has it. */
export interface Copy {
  readonly subject: Subject;
  readonly version: number;
  readonly id: number;
  readonly deleted: boolean;
  readonly ts?: number;
  readonly content: Content;
}

/** Adds the version as a live one. Unlike an import, it keeps the text as it is, and with it the guid. */
export function storeCopy(snapshot: Snapshot, copy: Copy): Commit | undefined {
  const { subject, version, id, deleted, ts } = copy;
  requireRegistrable(subject);
  const candidate = readCopy(snapshot, copy);
  const occupant = snapshot.version(subject, version);
  if (deleted && occupant?.id === id && occupant.digest === blobOf(candidate.content).digest) return undefined;
  return addVersion(snapshot, subject, candidate, { id, version, copy: { ts } }).commit;
}

/** A change of its own, so that followers of the log see what they always do. Live referrers do not prevent it. */
export function softDeleteCopy(snapshot: Snapshot, { subject, version, id, ts }: Copy): Commit | undefined {
  const stored = snapshot.version(subject, version);
  if (stored?.id !== id || stored.deleted) return undefined;
  return commitVersionDelete(snapshot, subject, stored, { permanent: false, ts });
}

function readCopy(snapshot: Snapshot, { subject: { context }, content: given }: Copy): Storable {
  const references = pinReferences(snapshot, context, given.references ?? [], { liveOnly: false });
  const content = contentOf({ ...given, references });
  const resolved = resolveReferences(snapshot, context, references);
  const parsed = unlessInvalid(() => parse(snapshot, content, resolved, { validation: 'trusted' }));
  const isUsable = unlessInvalid(() => parsed?.equivalenceDigest) !== undefined;
  return isUsable ? { content, parsed } : { content };
}

/** Lists the context, and makes every new ID in it higher than `atLeast`. */
export function reserveIds(snapshot: Snapshot, context: string, atLeast: number): Commit | undefined {
  const scope = subjectIn(context);
  requireRegistrable(scope);
  const before = snapshot.context(context);
  if (before?.listed && before.maxId >= atLeast) return undefined;

  const maxId = Math.max(atLeast, before?.maxId ?? 0);
  return {
    change: { action: 'reserve-ids', ...about(scope), maxId, summary: [`made new IDs start at ${maxId + 1}`] },
    mutations: [put<ContextRecord>(keys.context(context), { context, maxId, listed: true })],
  };
}

/** Changes no row. From these marks, a restore that is run again knows its own unfinished work. */
export function markRestore(action: 'start-restore' | 'finish-restore'): Commit {
  const summary = [action === 'start-restore' ? 'started to restore a backup' : 'finished restoring a backup'];
  return { change: { action, ...about(subjectIn(DEFAULT_CONTEXT)), summary }, mutations: [] };
}
