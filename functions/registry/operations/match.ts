import type { Content } from '../model/content.ts';
import { pinnedVersionOf, withoutPinnedVersion } from '../model/metadata.ts';
import { ranges, type Version } from '../model/rows.ts';
import type { Snapshot } from '../model/snapshot.ts';
import type { Subject } from '../model/subject.ts';
import { blobOf, digestOf } from '../store/blobs.ts';
import type { Candidate, Storable } from './candidate.ts';

/** Leaves out what a match may differ in, so that a lookup reads only the few versions that could be one. */
export function shapeOf({ content: { schemaType, schema, metadata, ruleSet }, parsed }: Storable): string {
  const equivalence = parsed?.equivalenceDigest ?? digestOf(schema);
  return digestOf(JSON.stringify([schemaType, equivalence, withoutPinnedVersion(metadata), ruleSet]));
}

export function sameShaped({ view }: Snapshot, subject: Subject, candidate: Storable): readonly Version[] {
  return view.all<Version>(ranges.shaped(subject, shapeOf(candidate)));
}

/** The newest eligible version that has the candidate's very content or, failing that, an equivalent of it. */
export function findMatch(
  snapshot: Snapshot,
  subject: Subject,
  candidate: Candidate,
  isEligible: (version: Version) => boolean,
): Version | undefined {
  if (!snapshot.summary(subject)) return undefined;
  const versions = sameShaped(snapshot, subject, candidate).filter(isEligible).reverse();
  const { digest } = blobOf(candidate.content);
  const identical = versions.find((version) => version.digest === digest);
  if (identical) return identical;

  for (const [version, stored] of snapshot.withContents(versions)) {
    if (hasSameReferences(candidate.content, stored) && hasSameMetadata(candidate.content, stored, version)) {
      return version;
    }
  }
  return undefined;
}

/** A request with no references can have spelled the referenced types out. */
function hasSameReferences(wanted: Content, stored: Content): boolean {
  return !wanted.references || JSON.stringify(wanted.references) === JSON.stringify(stored.references);
}

/** The shape has settled all but the pinned version, and whether empty metadata is there at all. */
function hasSameMetadata(wanted: Content, stored: Content, { version }: Version): boolean {
  const [wantedPin, storedPin] = [pinnedVersionOf(wanted.metadata), pinnedVersionOf(stored.metadata)];
  if (wantedPin !== undefined) return wantedPin === (storedPin ?? `${version}`);
  return storedPin !== undefined || Boolean(wanted.metadata) === Boolean(stored.metadata);
}
