/** Finding one version of a subject: by number, by schema or by metadata. */

import { quote } from '../../platform/http/index.ts';
import { refuse, subjectNotFound } from '../errors.ts';
import { contentOf } from '../model/content.ts';
import { propertyOf } from '../model/metadata.ts';
import type { Version } from '../model/rows.ts';
import type { Snapshot } from '../model/snapshot.ts';
import { DEFAULT_CONTEXT, type Subject, subjectIn } from '../model/subject.ts';
import { hasText, inherit, readCandidate, type SchemaRequest, termsOf } from './candidate.ts';
import { findMatch } from './match.ts';
import { unlessInvalid } from './parsing.ts';

export function findVersion(
  snapshot: Snapshot,
  subject: Subject,
  wanted: number | 'latest',
  deleted: boolean,
): Version {
  const versionOf = (each: Subject): Version | undefined => {
    const version = snapshot.version(each, wanted);
    return version && (deleted || !version.deleted) ? version : undefined;
  };
  const found = versionOf(subject) ?? inOtherContexts(snapshot, subject, versionOf);
  if (found) return found;
  if (!snapshot.exists(subject, deleted)) throw subjectNotFound(subject);
  throw refuse('versionNotFound', `Version ${wanted} of ${quote(subject.qualified)} was not found.`);
}

export function lookUp(
  snapshot: Snapshot,
  subject: Subject,
  request: SchemaRequest,
  { normalize, deleted }: { normalize: boolean; deleted: boolean },
): Version {
  function matchIn(each: Subject): Version | undefined {
    if (!hasText(request)) return undefined;
    const terms = termsOf(snapshot, each, normalize);
    const { content, parsed } = readCandidate(snapshot, terms, request, 'existing');
    const isEligible = (version: Version): boolean => deleted || !version.deleted;
    const asSent = findMatch(snapshot, each, { content, parsed }, isEligible);
    if (asSent) return asSent;

    // A producer sends only its schema, while the stored version has inherited metadata and rules.
    const latest = snapshot.version(each, 'latest');
    const inherited = inherit(request, latest && snapshot.content(latest), terms.config);
    return findMatch(snapshot, each, { content: contentOf({ ...content, ...inherited }), parsed }, isEligible);
  }

  const found = matchIn(subject) ?? inOtherContexts(snapshot, subject, (each) => unlessInvalid(() => matchIn(each)));
  if (found) return found;
  if (!snapshot.exists(subject, deleted)) throw subjectNotFound(subject);
  throw refuse('schemaNotFound', `No version of ${quote(subject.qualified)} has this schema.`);
}

/** The newest version that has metadata, with all these properties. */
export function findByMetadata(
  snapshot: Snapshot,
  subject: Subject,
  properties: readonly (readonly [string, string])[],
  deleted: boolean,
): Version {
  if (!snapshot.exists(subject, deleted)) throw subjectNotFound(subject);
  const versions = snapshot.versions(subject).filter((version) => deleted || !version.deleted);
  for (const [version, { metadata }] of snapshot.withContents(versions.reverse())) {
    if (metadata && properties.every(([name, value]) => propertyOf(metadata, name) === value)) return version;
  }
  throw refuse('schemaNotFound', `No version of ${quote(subject.qualified)} has this metadata.`);
}

/** A name in the default context also finds its namesakes, so that clients need not know where a link put a subject. */
export function inOtherContexts<Found>(
  snapshot: Snapshot,
  { context, name }: Subject,
  find: (subject: Subject) => Found | undefined,
): Found | undefined {
  if (context !== DEFAULT_CONTEXT) return undefined;
  const namesakes = snapshot.namedContexts().map((each) => subjectIn(each, name));
  const visible = namesakes.filter(({ qualified }) => snapshot.maySee(qualified));
  for (const namesake of snapshot.view.together(visible, (each) => (snapshot.summary(each) ? [each] : [])).flat()) {
    const found = find(namesake);
    if (found) return found;
  }
  return undefined;
}
