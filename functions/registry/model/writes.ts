/** The mutations that keep a version's copies and its subject's summary in step. */

import type { Key } from '../../platform/dynamodb/index.ts';
import type { Mutation } from '../store/mutations.ts';
import { keys, type SubjectSummary, type Version } from './rows.ts';
import type { Snapshot } from './snapshot.ts';
import type { Subject } from './subject.ts';

export const put = <Fields extends object>(key: Key, fields: Fields): Mutation => ({ ...key, op: 'put', fields });
export const remove = (key: Key): Mutation => ({ ...key, op: 'remove' });

function copiesOf(subject: Subject, version: Version): Key[] {
  return [keys.version(subject, version.version), keys.holder(subject, version), keys.shaped(subject, version)];
}

export function putVersion(subject: Subject, version: Version): Mutation[] {
  return copiesOf(subject, version).map((key) => put(key, fieldsOf(version)));
}

export function softDeleteVersions(subject: Subject, versions: readonly Version[]): Mutation[] {
  return versions.flatMap((version) =>
    copiesOf(subject, version).map((key): Mutation => ({ ...key, op: 'soft-delete' })),
  );
}

export function removeVersions(subject: Subject, versions: readonly Version[]): Mutation[] {
  return versions.flatMap((version) => copiesOf(subject, version).map(remove));
}

/** Brings the summary into line with the versions that remain. With the last one go the subject's config and mode. */
export function summarize(snapshot: Snapshot, subject: Subject, remaining: readonly Version[]): Mutation[] {
  const highest = remaining.at(-1)?.version;
  if (highest === undefined) {
    return [
      remove(keys.subject(subject)),
      ...removeOwn(snapshot, subject, 'config'),
      ...removeOwn(snapshot, subject, 'mode'),
    ];
  }
  const live = remaining.filter(({ deleted }) => !deleted);
  const latest = live.at(-1);
  const counts = { highest, liveCount: live.length, count: remaining.length };
  return [
    put<SubjectSummary>(keys.subject(subject), {
      subject: subject.qualified,
      latest: latest && fieldsOf(latest),
      ...counts,
    }),
  ];
}

/** A subject with an empty name shares its records with its context, which keeps them. */
export function removeOwn({ view }: Snapshot, subject: Subject, record: 'config' | 'mode'): Mutation[] {
  const key = keys[record](subject);
  return subject.name !== '' && view.one(key) ? [remove(key)] : [];
}

/** Drops the key and sequence that a version read from a row has too. */
export function fieldsOf({
  subject,
  version,
  id,
  guid,
  schemaType,
  digest,
  bytes,
  shape,
  ts,
  deleted,
}: Version): Version {
  return { subject, version, id, guid, schemaType, digest, bytes, shape, ts, deleted };
}
