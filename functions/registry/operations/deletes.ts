import { quote } from '../../platform/http/index.ts';
import type { ChangeDetail } from '../change.ts';
import { refuse, subjectNotFound } from '../errors.ts';
import { referralsTo } from '../model/indexes.ts';
import { type ContextRecord, keys, ranges, type Version } from '../model/rows.ts';
import type { Snapshot } from '../model/snapshot.ts';
import { type Subject, subjectIn } from '../model/subject.ts';
import { put, putVersion, removeOwn, removeVersions, softDeleteVersions, summarize } from '../model/writes.ts';
import type { Commit, Decision } from '../store/store.ts';
import { about, typeNameOf } from './describe.ts';
import { requireNotReadOnly, stillReferenced } from './guards.ts';

/** `latest` is live by definition, so it is only ever soft-deleted. */
export function deleteVersion(
  snapshot: Snapshot,
  subject: Subject,
  wanted: number | 'latest',
  hard: boolean,
): Decision<number> {
  const permanent = hard && wanted !== 'latest';
  const which = `Version ${wanted} of ${quote(subject.qualified)}`;
  const version = snapshot.version(subject, wanted);
  if (version?.deleted && !permanent) {
    throw refuse(
      'versionAlreadyDeleted',
      `${which} is already soft-deleted. Add permanent=true to delete it for good.`,
    );
  }
  if (!snapshot.summary(subject)) throw subjectNotFound(subject);
  if (!version) throw refuse('versionNotFound', `${which} was not found.`);
  requireNotReadOnly(snapshot, subject);
  const [blocker] = referralsTo(snapshot, subject, version.version).filter(
    ({ referrer }) => permanent || !referrer.deleted,
  );
  if (blocker) throw stillReferenced(snapshot, subject, blocker);
  if (permanent && !version.deleted) throw refuse('versionNotDeleted', `${which} must be soft-deleted first.`);

  return { answer: version.version, commit: commitVersionDelete(snapshot, subject, version, { permanent }) };
}

export function commitVersionDelete(
  snapshot: Snapshot,
  subject: Subject,
  version: Version,
  { permanent, ts = snapshot.now }: { permanent: boolean; ts?: number },
): Commit {
  const retired: Version = { ...version, deleted: true, ts };
  const remaining = snapshot
    .versions(subject)
    .flatMap((each) => (each.version !== version.version ? [each] : permanent ? [] : [retired]));
  const mutations = [
    ...(permanent ? removeVersions(subject, [version]) : putVersion(subject, retired)),
    ...summarize(snapshot, subject, remaining),
  ];
  const change: ChangeDetail = {
    action: 'delete-version',
    permanent,
    ...about(subject),
    version: version.version,
    id: version.id,
    schemaType: version.schemaType,
    typeName: typeNameOf(snapshot, version),
    summary: [`${verbFor(permanent)} version ${version.version}`],
  };
  return { change, mutations };
}

/** Answers with the versions that it deletes. */
export function deleteSubject(snapshot: Snapshot, subject: Subject, permanent: boolean): Decision<number[]> {
  const name = quote(subject.qualified);
  if (!snapshot.exists(subject, true)) throw subjectNotFound(subject);
  if (!permanent && !snapshot.exists(subject, false)) {
    throw refuse('subjectAlreadyDeleted', `${name} is already soft-deleted. Add permanent=true to delete it for good.`);
  }
  requireNotReadOnly(snapshot, subject);

  const all = snapshot.versions(subject);
  const doomed = all.filter(({ deleted }) => permanent || !deleted);
  const outsiders = referralsTo(snapshot, subject).filter(
    ({ referrer }) => referrer.subject !== subject.qualified && (permanent || !referrer.deleted),
  );
  const blockers = new Map(outsiders.map((referral) => [referral.targetVersion, referral]));
  for (const { version, deleted } of doomed) {
    const blocker = blockers.get(version);
    if (blocker) throw stillReferenced(snapshot, subject, blocker);
    if (permanent && !deleted) throw refuse('subjectNotDeleted', `${name} must be soft-deleted first.`);
  }

  const mutations = [
    ...(permanent ? removeVersions : softDeleteVersions)(subject, doomed),
    ...summarize(snapshot, subject, permanent ? [] : all.map((version) => ({ ...version, deleted: true }))),
    ...removeOwn(snapshot, subject, 'config'),
  ];
  const newest = doomed.at(-1);
  const change: ChangeDetail = {
    action: 'delete-subject',
    permanent,
    ...about(subject),
    typeName: newest && typeNameOf(snapshot, newest),
    summary: [`${verbFor(permanent)} the subject, with ${doomed.length} version${doomed.length === 1 ? '' : 's'}`],
  };
  return { answer: doomed.map(({ version }) => version), commit: { change, mutations } };
}

/** Only takes the context off the list: its ID counter, config and mode stay. */
export function deleteContext(snapshot: Snapshot, context: string): Decision<undefined> {
  const scope = subjectIn(context);
  if (snapshot.view.first(ranges.subjects(scope.qualified))) {
    throw refuse('contextNotEmpty', `Context ${quote(context)} still has subjects, perhaps soft-deleted ones.`);
  }
  const record = snapshot.context(context);
  if (!record?.listed) return { answer: undefined };

  const mutations = [put<ContextRecord>(keys.context(context), { context, maxId: record.maxId, listed: false })];
  const change = { action: 'delete-context', ...about(scope), summary: ['deleted the context'] } as const;
  return { answer: undefined, commit: { change, mutations } };
}

const verbFor = (permanent: boolean): string => (permanent ? 'permanently deleted' : 'soft-deleted');
