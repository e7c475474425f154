/** Finding versions other than by subject and number. A *holder* of an ID is a version that carries it. */

import type { Row } from '../store/mutations.ts';
import { type GuidEntry, ranges, type ReferrerEntry, type Version } from './rows.ts';
import type { Snapshot } from './snapshot.ts';
import { parseSubject, stemOfKeyPrefix, type Subject } from './subject.ts';

/** Soft-deleted holders count. `subjectPrefix` is a key's. */
export function anyHolder({ view }: Snapshot, context: string, id: number, subjectPrefix = ''): Version | undefined {
  const isVisible = ({ subject }: Version): boolean => subject.startsWith(subjectPrefix);
  const range = ranges.holders(context, id, stemOfKeyPrefix(subjectPrefix));
  const first = view.first<Version>(range);
  return !first || isVisible(first) ? first : view.all<Version>(range).find(isVisible);
}

export interface GuidHolder {
  readonly entry: GuidEntry;
  /** Absent once the ID's last holder is gone. */
  readonly holder: Version | undefined;
}

/**
 * The IDs that have had a guid. An import can give one guid several in a context, and then the one most recently
 * written or soft-deleted comes first.
 */
export function guidHolders(
  snapshot: Snapshot,
  guid: string,
  only: { context?: string; subjectPrefix?: string },
): GuidHolder[] {
  const entries = snapshot.view
    .all<GuidEntry>(ranges.guid(guid))
    .filter(({ context }) => context === (only.context ?? context));
  const hasRivals = new Set(entries.map(({ context }) => context)).size < entries.length;
  const dated = hasRivals ? snapshot.view.together(entries, (entry) => datedByHolders(snapshot, entry)) : entries;
  return snapshot.view.together(dated.sort(newestFirst), (entry) => {
    const holder = anyHolder(snapshot, entry.context, entry.id, only.subjectPrefix);
    return { entry, holder: holder?.digest === entry.digest ? holder : undefined };
  });
}

/** A soft delete touches an ID's holders, but not its entry. */
function datedByHolders({ view }: Snapshot, entry: GuidEntry & Row): GuidEntry & Row {
  const holders = view.all<Version>(ranges.holders(entry.context, entry.id));
  return { ...entry, sequence: holders.reduce((last, { sequence }) => Math.max(last, sequence), entry.sequence) };
}

export const newestFirst = (a: Row, b: Row): number => b.sequence - a.sequence || (a.sk < b.sk ? 1 : -1);

export interface Referral {
  readonly targetVersion: number;
  readonly referrer: Version;
}

/** The versions, soft-deleted ones included, that refer directly to one version of a subject, or to any. */
export function referralsTo(snapshot: Snapshot, target: Subject, version?: number): Referral[] {
  const entries = snapshot.view.all<ReferrerEntry>(ranges.referrers(target, version));
  const referrals = snapshot.view.together(entries, ({ targetVersion, subject, version: number, digest }) => {
    const referrer = snapshot.version(parseSubject(subject), number);
    return referrer?.digest === digest ? [{ targetVersion, referrer }] : [];
  });
  return referrals.flat();
}
