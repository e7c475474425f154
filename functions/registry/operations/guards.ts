/** Refusals that several kinds of write share. */

import { quote } from '../../platform/http/index.ts';
import { refuse } from '../errors.ts';
import { isReadOnly } from '../model/config.ts';
import type { Referral } from '../model/indexes.ts';
import type { Snapshot } from '../model/snapshot.ts';
import type { Subject } from '../model/subject.ts';

export function requireNotReadOnly(snapshot: Snapshot, scope: Subject): void {
  const mode = snapshot.mode(scope);
  if (isReadOnly(mode)) {
    throw refuse('notPermitted', `${quote(scope.qualified)} is in ${mode} mode, so it cannot be changed.`);
  }
}

export function stillReferenced(snapshot: Snapshot, target: Subject, { targetVersion, referrer }: Referral): Error {
  const named = `${referrer.deleted ? 'soft-deleted ' : ''}version ${referrer.version} of ${quote(referrer.subject)}`;
  const by = snapshot.maySee(referrer.subject) ? named : "a subject outside this key's prefix";
  return refuse('stillReferenced', `Version ${targetVersion} of ${quote(target.qualified)} is referenced by ${by}.`);
}
