import { quote } from '../../platform/http/index.ts';
import { refuse } from '../errors.ts';
import { type Config, isImporting, isReadOnly } from '../model/config.ts';
import { type Content, contentOf, guidOf } from '../model/content.ts';
import { guidHolders } from '../model/indexes.ts';
import { pinnedVersionOf, withPinnedVersion } from '../model/metadata.ts';
import type { Version } from '../model/rows.ts';
import { requireValidRules } from '../model/rule-set.ts';
import type { Snapshot } from '../model/snapshot.ts';
import { requireRegistrable } from '../model/subject.ts';
import type { Decision } from '../store/store.ts';
import { addVersion } from './add-version.ts';
import { type Candidate, hasText, inherit, readCandidate, type SchemaRequest, type Terms } from './candidate.ts';
import { requireCompatible } from './compatibility.ts';
import { findMatch, sameShaped } from './match.ts';
import { type Readable, stored } from './parsing.ts';
import { applyTagEdits, editsTags } from './tags.ts';

const isLive = ({ deleted }: Version): boolean => !deleted;

/** Gives the version that has the request's schema, adding one if the subject has none. */
export function register(snapshot: Snapshot, terms: Terms, request: SchemaRequest): Decision<Readable> {
  const { subject } = terms;
  requireValidRules(request.ruleSet);
  requireRegistrable(subject);

  // Before the mode and the level have a say: a producer must be able to restart whatever has changed since.
  const repeat = findRepeat(snapshot, terms, request);
  if (repeat) return { answer: repeat };
  requireWritable(terms, request);

  const next = (snapshot.summary(subject)?.highest ?? 0) + 1;
  const wanted = request.version || (editsTags(request) ? -1 : 0);
  const importing = isImporting(terms.mode);
  const candidate = importing
    ? readImport(snapshot, terms, request)
    : readCandidate(snapshot, terms, complete(snapshot, terms, request, { next, pinned: wanted !== 0 }), 'new');
  prefetchForWrite(snapshot, terms, candidate);

  const match = wanted === 0 ? findMatch(snapshot, subject, candidate, isLive) : undefined;
  if (match && match.id === (request.id ?? match.id)) return { answer: stored(snapshot, match) };

  if (!importing) {
    requireCompatible(snapshot, terms, candidate);
    if (wanted > 0 && wanted !== next) {
      throw refuse('invalidSchema', `The next version of ${quote(subject.qualified)} is ${next}, not ${wanted}.`);
    }
  }
  const { answer: version, commit } = addVersion(snapshot, subject, candidate, {
    id: request.id,
    version: wanted > 0 ? wanted : next,
  });
  return { answer: { version, content: candidate.content, parse: () => candidate.parsed }, commit };
}

function findRepeat(snapshot: Snapshot, terms: Terms, request: SchemaRequest): Readable | undefined {
  if (!hasText(request) || editsTags(request) || request.propagateSchemaTags || addsToRequests(terms.config)) {
    return undefined;
  }

  const { id, version: wanted = 0 } = request;
  // A new subject has nothing to repeat. Its schema is read here only so that a fault in it is named before the mode.
  if (!snapshot.summary(terms.subject) && terms.mode === 'READWRITE' && id === undefined) return undefined;
  const candidate = readCandidate(snapshot, terms, request, 'existing');
  prefetchForWrite(snapshot, terms, candidate);
  const latest = snapshot.version(terms.subject, 'latest');
  const isEligible = (version: Version): boolean => {
    if (wanted > 0) return version.version === wanted && version.id === id;
    return wanted === 0 || version.version === latest?.version;
  };
  const match = findMatch(snapshot, terms.subject, candidate, (version) => isLive(version) && isEligible(version));
  return match && match.id === (id ?? match.id) ? stored(snapshot, match) : undefined;
}

function addsToRequests({ defaultMetadata, overrideMetadata, defaultRuleSet, overrideRuleSet }: Config): boolean {
  return Boolean(defaultMetadata ?? overrideMetadata ?? defaultRuleSet ?? overrideRuleSet);
}

function requireWritable({ subject, mode }: Terms, { id }: SchemaRequest): void {
  const inMode = `${quote(subject.qualified)} is in ${mode} mode`;
  if (isReadOnly(mode)) throw refuse('notPermitted', `${inMode}, so it takes no new schemas.`);
  if (isImporting(mode) && id === undefined) throw refuse('notPermitted', `${inMode}, so a schema must bring its id.`);
  if (!isImporting(mode) && id !== undefined) throw refuse('notPermitted', `${inMode}. Giving an id needs IMPORT.`);
}

/** Fills in what the request leaves to the latest version and to the config. */
function complete(
  snapshot: Snapshot,
  terms: Terms,
  request: SchemaRequest,
  { next, pinned }: { next: number; pinned: boolean },
): SchemaRequest {
  const latest = snapshot.version(terms.subject, 'latest');
  const previous = latest && snapshot.content(latest);
  const source = hasText(request) || !previous ? request : { ...request, ...textOf(previous) };
  const { metadata, ruleSet } = inherit(request, previous, terms.config);
  return {
    ...applyTagEdits(snapshot, terms, source, latest),
    metadata: pinned || pinnedVersionOf(metadata) !== undefined ? withPinnedVersion(metadata, next) : metadata,
    ruleSet,
  };
}

const textOf = ({ schema, schemaType, references }: Content): SchemaRequest => ({ schema, schemaType, references });

/** Printing a normalized Protobuf text again can alter it, and with it the guid that an import must keep. */
function readImport(snapshot: Snapshot, terms: Terms, request: SchemaRequest): Candidate {
  const candidate = readCandidate(snapshot, terms, applyTagEdits(snapshot, terms, request, undefined), 'new');
  const { content, parsed } = candidate;
  if (content.schemaType !== 'PROTOBUF' || content.schema === request.schema) return candidate;
  const normalized = parsed.attempt((format, schema) => format.normalize(schema));
  return normalized !== undefined && normalized === request.schema
    ? { parsed, content: contentOf({ ...content, schema: normalized }) }
    : candidate;
}

/** Asks in one round trip for what the later steps would ask for in turn. */
function prefetchForWrite(snapshot: Snapshot, { subject }: Terms, candidate: Candidate): void {
  const latest = snapshot.version(subject, 'latest');
  snapshot.view.prefetch(() => snapshot.summary(subject) && sameShaped(snapshot, subject, candidate));
  snapshot.view.prefetch(() => snapshot.context(subject.context));
  snapshot.view.prefetch(() => guidHolders(snapshot, guidOf(candidate.content), subject));
  snapshot.view.prefetch(() => latest && snapshot.content(latest));
}
