/** Weir's answers, and how they are printed. Where kafka-configs prints the same thing, the lines are the same. */
import * as z from 'zod/mini';
import type { Entity } from './flags.ts';

const text = z.nullable(z.string());
const synonym = z.object({ name: z.string(), value: text, source: z.string() });
const entry = z.extend(synonym, {
  broker_id: z.optional(z.number()),
  topic_name: z.optional(z.string()),
  is_sensitive: z.boolean(),
  synonyms: z.array(synonym),
});
const ENTITY = { entityType: z.string(), entityName: text };
const difference = z.object({
  ...ENTITY,
  name: z.string(),
  state: z.string(),
  expected: text,
  actual: text,
  reason: z.optional(z.string()),
});
const change = z.object({
  ...ENTITY,
  id: z.number(),
  time: z.string(),
  author: z.string(),
  reverts: z.nullable(z.number()),
  edits: z.array(z.object({ name: z.string(), before: text, after: text })),
});

export const ANSWERS = {
  clusters: z.array(z.object({ id: z.string(), bootstrapServers: z.array(z.string()) })),
  configs: z.object({ data: z.array(entry) }),
  drift: z.object({ compared: z.boolean(), differences: z.array(difference) }),
  history: z.array(change),
};

export type Entry = z.infer<typeof entry>;
export type Difference = z.infer<typeof difference>;

function labelOf(type: string, name: string | null | undefined): string {
  return name == null ? 'all brokers' : `${type === 'topics' ? 'topic' : 'broker'} ${name}`;
}

export function completion({ type, name }: Entity): string {
  if (name === undefined) return 'Completed updating default config for brokers in the cluster.';
  return `Completed updating config for ${labelOf(type, name)}.`;
}

export function describeEntries({ type, name }: Entity, entries: readonly Entry[], isAll: boolean): string[] {
  const heading =
    name === undefined
      ? 'Default configs for brokers in the cluster are:'
      : `${isAll ? 'All' : 'Dynamic'} configs for ${labelOf(type, name)} are:`;
  const lines = entries.map((each) => {
    const synonyms = each.synonyms.map((other) => `${other.source}:${other.name}=${other.value}`).join(', ');
    return `  ${each.name}=${each.value} sensitive=${each.is_sensitive} synonyms={${synonyms}}`;
  });
  return [heading, ...lines];
}

const shown = (value: string | null): string => value ?? '(no override)';

export function describeDifference({
  entityType,
  entityName,
  name,
  state,
  expected,
  actual,
  reason,
}: Difference): string {
  const real = state === 'changed' ? `, the brokers have ${shown(actual)}` : '';
  return `${labelOf(entityType, entityName)}: ${name} ${state}: Weir has ${shown(expected)}${real}${reason ? `. ${reason}` : ''}`;
}

export function describeChange({
  id,
  time,
  author,
  entityType,
  entityName,
  reverts,
  edits,
}: z.infer<typeof change>): string[] {
  return [
    `${id} ${time} ${labelOf(entityType, entityName)}, by ${author}${reverts === null ? '' : `, reverting ${reverts}`}`,
    ...edits.map(({ name, before, after }) => `  ${name}: ${shown(before)} -> ${shown(after)}`),
  ];
}
