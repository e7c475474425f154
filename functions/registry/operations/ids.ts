/** Finding schemas by ID and by guid. Holders that the caller may not see do not count. */

import { refuse } from '../errors.ts';
import { parseGuid } from '../model/content.ts';
import { anyHolder, guidHolders, newestFirst } from '../model/indexes.ts';
import { ranges, type Version } from '../model/rows.ts';
import type { Snapshot } from '../model/snapshot.ts';
import { compareText, DEFAULT_CONTEXT, parseSubject, type Subject } from '../model/subject.ts';
import { inOtherContexts } from './find.ts';

/** `hint` says where to look: a context, or a subject that may hold the ID. */
export function findById(snapshot: Snapshot, id: number, hint: Subject): Version {
  const inContext = (): Version | undefined => anyHolder(snapshot, hint.context, id, snapshot.caller.subjectPrefix);
  const inSubject = (subject: Subject): Version | undefined =>
    snapshot.view.all<Version>(ranges.holdersIn(subject, id)).toSorted(newestFirst)[0];

  function asHinted(): Version | undefined {
    const subject = snapshot.resolve(hint);
    const found = inSubject(subject) ?? inOtherContexts(snapshot, subject, inSubject);
    // Deserializers name their topic's subject, which need not be the one that the producer registered under.
    return found ?? (subject.context === DEFAULT_CONTEXT ? inContext() : undefined);
  }

  const found = hint.name === '' ? inContext() : asHinted();
  if (!found) throw refuse('schemaNotFound', `Schema ${id} was not found.`);
  return found;
}

/** One for each subject, in name order. */
export function listHolders(snapshot: Snapshot, id: number, hint: Subject, deleted: boolean): Version[] {
  const { context } = parseSubject(findById(snapshot, id, hint).subject);
  const holders = snapshot.view
    .all<Version>(ranges.holders(context, id))
    .filter((holder) => (deleted || !holder.deleted) && snapshot.maySee(holder.subject));
  const bySubject = new Map(
    holders
      .sort(newestFirst)
      .reverse()
      .map((holder) => [holder.subject, holder]),
  );
  return [...bySubject.values()].sort((a, b) => compareText(a.subject, b.subject));
}

/** One holder for each context that has the guid, the default context first. */
export function listByGuid(snapshot: Snapshot, text: string): { context: string; holder: Version }[] {
  const guid = parseGuid(text);
  const known = guid ? guidHolders(snapshot, guid, { subjectPrefix: snapshot.caller.subjectPrefix }) : [];
  const byContext = new Map(known.reverse().flatMap(({ entry, holder }) => (holder ? [[entry.context, holder]] : [])));
  return [...byContext]
    .map(([context, holder]) => ({ context, holder }))
    .sort((a, b) => compareText(a.context, b.context));
}

export function findByGuid(snapshot: Snapshot, guid: string): Version {
  const [found] = listByGuid(snapshot, guid);
  if (!found) throw refuse('schemaNotFound', 'No schema has this guid.');
  return found.holder;
}
