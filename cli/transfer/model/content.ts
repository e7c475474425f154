import { createHash } from 'node:crypto';
import * as z from 'zod/mini';
import { compareText } from './names.ts';

export type Fields = Readonly<Record<string, unknown>>;

export interface Reference {
  readonly name: string;
  readonly subject: string;
  readonly version: number;
}

/** All that an ID stands for. */
export interface Content {
  readonly schemaType: string;
  readonly references?: readonly Reference[];
  readonly metadata?: Fields;
  readonly ruleSet?: Fields;
  readonly schema: string;
}

/** Unlike `z.record`, it keeps a key named `__proto__`. */
export const fields = z.custom<Fields>(isObject);

/** The fields of an answer that make up its content. Older servers leave out the type of an Avro schema. */
export const CONTENT_FIELDS = {
  schemaType: z.nullish(z.string()),
  references: z.nullish(z.array(z.object({ name: z.string(), subject: z.string(), version: z.int() }))),
  metadata: z.nullish(fields),
  ruleSet: z.nullish(fields),
  schema: z.string(),
};

/** Evens out the ways in which servers of different ages spell the same content. */
export function contentIn(answer: z.infer<z.ZodMiniObject<typeof CONTENT_FIELDS>>): Content {
  return {
    schemaType: answer.schemaType ?? 'AVRO',
    references: answer.references?.length ? answer.references : undefined,
    metadata: answer.metadata ? withoutBlanks(answer.metadata) : undefined,
    ruleSet: answer.ruleSet ? tidyRules(answer.ruleSet) : undefined,
    schema: answer.schema,
  };
}

/** A config as a GET shows it, with the level under the name that a PUT takes. */
export function configIn({ compatibilityLevel, ...answer }: Fields): Fields {
  const entries = Object.entries({ compatibility: compatibilityLevel, ...answer }).flatMap(
    ([name, value]): [string, unknown][] => {
      if (!isObject(value)) return value == null ? [] : [[name, value]];
      return [[name, name.endsWith('RuleSet') ? tidyRules(value) : withoutBlanks(value)]];
    },
  );
  return Object.fromEntries(entries);
}

const RULE_DEFAULTS = { kind: 'TRANSFORM', mode: 'WRITEREAD', disabled: false };

function tidyRules(ruleSet: Fields): Fields {
  const tidy = (rule: unknown): unknown => (isObject(rule) ? { ...RULE_DEFAULTS, ...withoutBlanks(rule) } : rule);
  const lists = Object.entries(withoutBlanks(ruleSet));
  return Object.fromEntries(lists.map(([name, value]) => [name, Array.isArray(value) ? value.map(tidy) : value]));
}

function withoutBlanks(object: Fields): Fields {
  const isBlank = (value: unknown): boolean => typeof value === 'object' && Object.keys(value ?? {}).length === 0;
  return Object.fromEntries(Object.entries(object).filter(([, value]) => !isBlank(value)));
}

function isObject(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** JSON that does not depend on the order of keys. */
export function canonical(value: unknown): string {
  return JSON.stringify(value ?? null, (_key, each: unknown) =>
    isObject(each) ? Object.fromEntries(Object.entries(each).sort(([a], [b]) => compareText(a, b))) : each,
  );
}

export const isSame = (a: unknown, b: unknown): boolean => canonical(a) === canonical(b);

export const digestOf = (text: string): string => createHash('sha256').update(text).digest('base64url');

/** Stands for a content in comparisons, in little memory. */
export interface Outline {
  readonly schemaType: string;
  readonly references: readonly Reference[];
  /** These three are digests. */
  readonly metadata?: string;
  readonly ruleSet?: string;
  readonly schema: string;
}

export function outlineOf({ schemaType, references = [], metadata, ruleSet, schema }: Content): Outline {
  const digest = (part: unknown): string => digestOf(canonical(part));
  return {
    schemaType,
    references,
    metadata: metadata && digest(metadata),
    ruleSet: ruleSet && digest(ruleSet),
    schema: digest(schema),
  };
}

const PART_NAMES = [
  ['schemaType', 'type'],
  ['schema', 'text'],
  ['references', 'references'],
  ['metadata', 'metadata'],
  ['ruleSet', 'rules'],
] as const;

export function differingParts(a: Outline, b: Outline): string[] {
  return PART_NAMES.flatMap(([part, name]) => (a[part] === b[part] || isSame(a[part], b[part]) ? [] : [name]));
}
