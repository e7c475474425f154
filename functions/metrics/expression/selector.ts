import type { Budget } from '../budget.ts';
import { type MetricName, pairOf, type Tags, tagOf } from '../series.ts';
import { ANYTHING, oneOf } from './pattern.ts';
import type { Selector, TagFilter } from './syntax.ts';

/** A series must have one `key=value` from each list. */
export type RequiredPairs = readonly (readonly string[])[];

/** Selects the metric's series that have at least these tags, in any namespace. */
export function selectorFor({ scope, metric, tags = {} }: MetricName & { readonly tags?: Tags }): Selector {
  const filters = Object.entries(tags).map(([key, value]) => ({
    key: oneOf(key),
    value: oneOf(value),
    negated: false,
  }));
  return { scope: oneOf(scope), metric: oneOf(metric), filters, namespace: ANYTHING };
}

/** Even a negated filter needs the tag to be there. */
export function passesAll(filters: readonly TagFilter[], tags: Tags, budget: Budget): boolean {
  return filters.every(({ key, value, negated }) => {
    for (const name of key.literals ?? Object.keys(tags)) {
      const text = tagOf(tags, name);
      budget.spend('matching', 1);
      if (text !== undefined && key.matches(name, budget) && value.matches(text, budget) !== negated) return true;
    }
    return false;
  });
}

/** The tags that the filters name. */
export function namedTags(filters: readonly TagFilter[], tags: Tags, budget: Budget): Tags {
  const isNamed = (name: string): boolean => filters.some(({ key }) => key.matches(name, budget));
  return Object.fromEntries(Object.entries(tags).filter(([name]) => isNamed(name)));
}

/** From the filters that spell out one key and all its values. */
export function requiredPairsOf(filters: readonly TagFilter[]): RequiredPairs {
  return filters.flatMap(({ key, value, negated }) => {
    const [name, ...otherNames] = key.literals ?? [];
    if (negated || name === undefined || otherNames.length > 0 || !value.literals) return [];
    return [[...value.literals].map((text) => pairOf(name, text))];
  });
}
