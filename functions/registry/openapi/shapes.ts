import * as z from 'zod/mini';
import { type EntityTags, SCHEMA_TYPES } from '../../formats/index.ts';
import { documentAs, epochMs, named, noted, texts, textsByName } from '../../platform/openapi.ts';
import type { VersionAnswer } from '../http/answers.ts';
import * as bodies from '../http/bodies.ts';
import * as scalars from '../http/scalars.ts';
import { type Config, LEVELS, POLICIES } from '../model/config.ts';
import type { Content } from '../model/content.ts';
import { RULE_KINDS, RULE_MODES, RULE_PLACES } from '../model/rule-set.ts';

documentAs(scalars.text, { type: 'string' });
documentAs(scalars.integer, { type: 'integer' });
documentAs(scalars.boolean, { type: 'boolean' });
documentAs(bodies.givenId, { type: 'integer', description: 'Only in IMPORT mode.' });
documentAs(bodies.level, { type: 'string', enum: [...LEVELS] });
documentAs(bodies.policy, { type: 'string', enum: [...POLICIES] });
documentAs(bodies.entityType, { type: 'string', enum: ['sr_record', 'sr_field'] });
named('MetadataRequest', bodies.metadata);
named('RuleRequest', bodies.rule);
named('RuleSetRequest', bodies.ruleSet);
named('SchemaRequest', bodies.schemaBody);
named('TagRequest', bodies.tagBody);
named('ConfigRequest', bodies.configBody);

const text = z.optional(z.string());
const flag = z.optional(z.boolean());
export const schemaType = z.enum(SCHEMA_TYPES);
const subjectName = noted(z.string(), "`[hidden]` if it is outside the key's prefix.");

const metadata = z.optional(
  named(
    'Metadata',
    z.partial(z.object({ tags: z.record(z.string(), texts), properties: textsByName, sensitive: texts })),
  ),
);

const rule = z.object({
  name: text,
  doc: text,
  kind: z.enum(RULE_KINDS),
  mode: z.enum(RULE_MODES),
  type: text,
  tags: z.optional(texts),
  params: z.optional(textsByName),
  expr: text,
  onSuccess: text,
  onFailure: text,
  disabled: z.boolean(),
});
const rules = z.optional(z.array(named('Rule', rule)));
const enableAt = z.optional(z.enum(RULE_PLACES));
const ruleSet = z.optional(
  named('RuleSet', z.object({ migrationRules: rules, domainRules: rules, encodingRules: rules, enableAt })),
);

export const content = z.object({
  schemaType,
  references: z.optional(
    z.array(named('Reference', z.object({ name: z.string(), subject: subjectName, version: z.int() }))),
  ),
  metadata,
  ruleSet,
  schema: z.string(),
}) satisfies z.ZodMiniType<Content>;

const entityTags = z.object({
  schemaEntity: z.object({ entityPath: z.string(), entityType: z.enum(['sr_record', 'sr_field']) }),
  tags: texts,
}) satisfies z.ZodMiniType<EntityTags>;

export const version = named(
  'Version',
  z.object({
    subject: z.string(),
    version: z.int(),
    id: z.int(),
    guid: z.string(),
    ...content.shape,
    schemaTags: z.optional(z.array(named('EntityTags', entityTags))),
    ts: epochMs,
    deleted: z.boolean(),
  }) satisfies z.ZodMiniType<VersionAnswer>,
);

export const config = z.object({
  compatibility: z.optional(z.enum(LEVELS)),
  compatibilityPolicy: z.optional(z.enum(POLICIES)),
  compatibilityGroup: text,
  alias: z.optional(subjectName),
  aliasForDeks: text,
  normalize: flag,
  validateFields: flag,
  validateNewSchemas: flag,
  validateRules: flag,
  defaultMetadata: metadata,
  overrideMetadata: metadata,
  defaultRuleSet: ruleSet,
  overrideRuleSet: ruleSet,
}) satisfies z.ZodMiniType<Config>;
