import type { EntityTags, TagEdit } from '../../formats/index.ts';
import { refuse } from '../errors.ts';
import type { Metadata } from '../model/metadata.ts';
import type { Version } from '../model/rows.ts';
import { overlayRuleSets, requireValidRules, type RuleSet, withoutRules } from '../model/rule-set.ts';
import type { Snapshot } from '../model/snapshot.ts';
import { parseSubject } from '../model/subject.ts';
import { readCandidate, type SchemaRequest, type Terms } from './candidate.ts';
import { parseStored, requireWhollyVisible } from './parsing.ts';

/** The body of the tags route. */
export interface TagRequest {
  readonly newVersion?: number;
  readonly tagsToAdd?: readonly EntityTags[];
  readonly tagsToRemove?: readonly EntityTags[];
  readonly metadata?: Metadata;
  readonly ruleSet?: RuleSet;
  readonly rulesToMerge?: RuleSet;
  readonly rulesToRemove?: readonly string[];
}

export function editsTags({ schemaTagsToAdd = [], schemaTagsToRemove = [] }: SchemaRequest): boolean {
  return schemaTagsToAdd.length + schemaTagsToRemove.length > 0;
}

/** Gives the request with its own tag edits, then any tags propagated from `latest`, written into its text. */
export function applyTagEdits(
  snapshot: Snapshot,
  terms: Terms,
  request: SchemaRequest,
  latest: Version | undefined,
): SchemaRequest {
  const edits: TagEdit[] = [{ add: request.schemaTagsToAdd ?? [], remove: request.schemaTagsToRemove ?? [] }];
  if (request.propagateSchemaTags && latest) {
    const previous = requireWhollyVisible(snapshot, parseStored(snapshot, latest));
    edits.push({ add: previous.use((format, schema) => format.listTags(schema)), remove: [] });
  }
  let edited = request;
  for (const edit of edits.filter(({ add, remove }) => add.length + remove.length > 0)) {
    const { parsed } = readCandidate(snapshot, { ...terms, normalize: false }, edited, 'existing');
    edited = { ...edited, schema: parsed.use((format, schema) => format.editTags(schema, edit)) };
  }
  return edited;
}

/** The registration that a request to tag `version` amounts to. */
export function toRegistration(snapshot: Snapshot, version: Version, request: TagRequest): SchemaRequest {
  const { schema, schemaType, references, metadata = {} } = snapshot.content(version);
  const next = (snapshot.summary(parseSubject(version.subject))?.highest ?? 0) + 1;
  return {
    schema,
    schemaType,
    references,
    metadata: request.metadata ?? metadata,
    ruleSet: editRules(snapshot, version, request),
    // Naming the version makes it a new one even when nothing changes.
    version: request.newVersion !== undefined && request.newVersion > 0 ? request.newVersion : next,
    schemaTagsToAdd: request.tagsToAdd,
    schemaTagsToRemove: request.tagsToRemove,
  };
}

export function requireValidRuleEdits({ ruleSet, rulesToMerge, rulesToRemove = [] }: TagRequest): void {
  if (ruleSet && (rulesToMerge || rulesToRemove.length > 0)) {
    throw refuse('invalidRuleSet', 'Give either ruleSet, or rulesToMerge and rulesToRemove.');
  }
  requireValidRules(ruleSet ?? rulesToMerge);
}

function editRules(snapshot: Snapshot, { subject }: Version, request: TagRequest): RuleSet | undefined {
  const { ruleSet, rulesToMerge, rulesToRemove = [] } = request;
  if (!rulesToMerge && rulesToRemove.length === 0) return ruleSet;
  const latest = snapshot.version(parseSubject(subject), 'latest');
  const merged = overlayRuleSets(latest && snapshot.content(latest).ruleSet, rulesToMerge);
  return merged && withoutRules(merged, rulesToRemove);
}
