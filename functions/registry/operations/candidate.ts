import { type EntityTags, type ParseOptions, SCHEMA_TYPES, type SchemaType } from '../../formats/index.ts';
import { quote } from '../../platform/http/index.ts';
import { refuse } from '../errors.ts';
import { MAX_SOURCE_BYTES } from '../limits.ts';
import { type Config, isImporting, type Mode } from '../model/config.ts';
import { type Content, contentOf } from '../model/content.ts';
import { type Metadata, overlayMetadata } from '../model/metadata.ts';
import { overlayRuleSets, type RuleSet } from '../model/rule-set.ts';
import type { Snapshot } from '../model/snapshot.ts';
import { parseSubject, type Subject } from '../model/subject.ts';
import { parse, type Parsed } from './parsing.ts';
import { type GivenReference, normalizeReferences, pinReferences, resolveReferences } from './references.ts';

/** The body of a registration, a lookup or a compatibility test. */
export interface SchemaRequest {
  readonly schema?: string;
  readonly schemaType?: string;
  readonly references?: readonly GivenReference[];
  readonly metadata?: Metadata;
  readonly ruleSet?: RuleSet;
  readonly version?: number;
  readonly id?: number;
  readonly schemaTagsToAdd?: readonly EntityTags[];
  readonly schemaTagsToRemove?: readonly EntityTags[];
  readonly propagateSchemaTags?: boolean;
}

/** A request's schema as it would be stored. */
export interface Candidate {
  readonly content: Content;
  readonly parsed: Parsed;
}

/** A copy from another registry is stored even if Weir cannot parse it. */
export type Storable = Pick<Candidate, 'content'> & Partial<Candidate>;

/** What governs a request for one subject. */
export interface Terms {
  readonly subject: Subject;
  readonly config: Config;
  readonly mode: Mode;
  readonly normalize: boolean;
}

export function termsOf(snapshot: Snapshot, subject: Subject, normalize: boolean): Terms {
  snapshot.view.prefetch(() => snapshot.mode(subject));
  const config = snapshot.config(subject);
  return { subject, config, mode: snapshot.mode(subject), normalize: normalize || config.normalize === true };
}

export const hasText = (request: SchemaRequest): boolean => (request.schema ?? '').trim() !== '';

/** `existing` reads a schema that may be stored already; `new` also applies the checks for newcomers. */
export function readCandidate(
  snapshot: Snapshot,
  terms: Terms,
  request: SchemaRequest,
  as: 'existing' | 'new',
): Candidate {
  const { subject, config, mode, normalize } = terms;
  const source = { schemaType: typeOf(request), schema: textOf(request) };
  const isStrict = as === 'new' && config.validateNewSchemas !== false && request.id === undefined;
  const options: ParseOptions = {
    validation: isImporting(mode) ? 'trusted' : isStrict ? 'strict' : 'lenient',
    validateFields: as === 'new' && config.validateFields,
  };

  const pinned = pinReferences(snapshot, subject.context, request.references ?? [], { liveOnly: isStrict });
  const references = normalize ? normalizeReferences(pinned) : pinned;
  const resolved = resolveReferences(snapshot, subject.context, references);
  for (const version of resolved.versions) snapshot.requireVisible(parseSubject(version.subject));

  const asSent = parse(snapshot, source, resolved, options);
  const schema = normalize ? asSent.use((format, it) => format.normalize(it)) : asSent.schema.text;
  const parsed = normalize ? parse(snapshot, { ...source, schema }, resolved, { validation: 'trusted' }) : asSent;
  return { content: contentOf({ ...request, ...source, references, schema }), parsed };
}

/** Lays the config's defaults under, and its overrides over, a request's metadata and rules, or the latest version's. */
export function inherit(
  request: SchemaRequest,
  latest: Content | undefined,
  config: Config,
): Pick<Content, 'metadata' | 'ruleSet'> {
  return {
    metadata: overlayMetadata(config.defaultMetadata, request.metadata ?? latest?.metadata, config.overrideMetadata),
    ruleSet: overlayRuleSets(config.defaultRuleSet, request.ruleSet ?? latest?.ruleSet, config.overrideRuleSet),
  };
}

function typeOf({ schemaType = 'AVRO' }: SchemaRequest): SchemaType {
  const known = SCHEMA_TYPES.find((type) => type === schemaType);
  if (known) return known;
  throw refuse('invalidSchema', `schemaType must be one of ${SCHEMA_TYPES.join(', ')}, not ${quote(schemaType)}.`);
}

function textOf(request: SchemaRequest): string {
  const { schema = '' } = request;
  if (!hasText(request)) throw refuse('invalidSchema', 'The request has no schema.');
  if (Buffer.byteLength(schema) > MAX_SOURCE_BYTES) throw refuse('tooLarge', 'A schema may be sent as 4 MiB at most.');
  return schema;
}
