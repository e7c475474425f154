import * as z from 'zod/mini';
import { quote } from '../../platform/http/index.ts';
import { type Refusal, refuse } from '../errors.ts';
import { MAX_LIST_ITEMS } from '../limits.ts';
import { LEVELS, POLICIES } from '../model/config.ts';
import { metadataOf, sortedRecord, sortedSet } from '../model/metadata.ts';
import { type Rule, RULE_KINDS, RULE_MODES, RULE_PLACES, ruleSetOf } from '../model/rule-set.ts';
import type { SchemaRequest } from '../operations/candidate.ts';
import type { ConfigPatch } from '../operations/configs.ts';
import type { TagRequest } from '../operations/tags.ts';
import { boolean, dictionary, integer, mapped, maybe, text } from './scalars.ts';

const texts = z.array(text);

/** For objects whose fields are all optional, of which a request could hold millions. */
const listOf = <Item>(item: z.ZodMiniType<Item>): z.ZodMiniType<Item[]> =>
  z.array(item).check(z.maxLength(MAX_LIST_ITEMS));

export const metadata = mapped(
  z.object({ tags: maybe(dictionary(texts)), properties: maybe(dictionary(text)), sensitive: maybe(texts) }),
  metadataOf,
);

export const rule = mapped(
  z.object({
    name: maybe(text),
    doc: maybe(text),
    kind: maybe(z.enum(RULE_KINDS)),
    mode: maybe(z.enum(RULE_MODES)),
    type: maybe(text),
    tags: maybe(texts),
    params: maybe(dictionary(text)),
    expr: maybe(text),
    onSuccess: maybe(text),
    onFailure: maybe(text),
    disabled: maybe(boolean),
  }),
  // The order of the fields is part of what is stored and hashed.
  ({ name, doc, kind = 'TRANSFORM', mode = 'WRITEREAD', type, tags = [], params = {}, ...rest }): Rule => ({
    name,
    doc,
    kind,
    mode,
    type,
    tags: sortedSet(tags),
    params: sortedRecord(params),
    expr: rest.expr,
    onSuccess: rest.onSuccess,
    onFailure: rest.onFailure,
    disabled: rest.disabled ?? false,
  }),
);

const rules = maybe(listOf(rule));
export const ruleSet = mapped(
  z.object({ migrationRules: rules, domainRules: rules, encodingRules: rules, enableAt: maybe(z.enum(RULE_PLACES)) }),
  (given) => ruleSetOf((list) => given[list], given.enableAt),
);

export const entityType = z.pipe(
  mapped(text, (type) => type.toLowerCase()),
  z.enum(['sr_record', 'sr_field']),
);
const entityTags = maybe(z.array(z.object({ schemaEntity: z.object({ entityPath: text, entityType }), tags: texts })));

export const givenId = mapped(integer, (id) => (id < 0 ? undefined : id));

export const schemaBody: z.ZodMiniType<SchemaRequest> = z.object({
  schema: maybe(text),
  schemaType: maybe(text),
  references: maybe(listOf(z.object({ name: maybe(text), subject: maybe(text), version: maybe(integer) }))),
  metadata: maybe(metadata),
  ruleSet: maybe(ruleSet),
  version: maybe(integer),
  id: maybe(givenId),
  schemaTagsToAdd: entityTags,
  schemaTagsToRemove: entityTags,
  propagateSchemaTags: maybe(boolean),
});

export const tagBody: z.ZodMiniType<TagRequest> = z.object({
  newVersion: maybe(integer),
  tagsToAdd: entityTags,
  tagsToRemove: entityTags,
  metadata: maybe(metadata),
  ruleSet: maybe(ruleSet),
  rulesToMerge: maybe(ruleSet),
  rulesToRemove: maybe(texts),
});

export const level = mapped(text, (given) => oneOf(LEVELS, given, 'invalidCompatibility'));
export const policy = mapped(text, (given) => POLICIES.find((it) => it === given.toUpperCase()) ?? null);

export const configBody: z.ZodMiniType<ConfigPatch> = z.object({
  compatibility: z.nullish(level),
  compatibilityPolicy: z.nullish(policy),
  compatibilityGroup: z.nullish(text),
  alias: z.nullish(text),
  aliasForDeks: z.nullish(text),
  normalize: z.nullish(boolean),
  validateFields: z.nullish(boolean),
  validateNewSchemas: z.nullish(boolean),
  validateRules: z.nullish(boolean),
  defaultMetadata: z.nullish(metadata),
  overrideMetadata: z.nullish(metadata),
  defaultRuleSet: z.nullish(ruleSet),
  overrideRuleSet: z.nullish(ruleSet),
});

export const modeBody = z.object({ mode: z.nullish(text) });

/** In any letter case. These refusals have codes of their own, so they are not left to zod. */
export function oneOf<Name extends string>(names: readonly Name[], given: string, refusal: Refusal): Name {
  const name = names.find((each) => each === given.toUpperCase());
  if (!name) throw refuse(refusal, `${quote(given)} is not one of ${names.join(', ')}.`);
  return name;
}
