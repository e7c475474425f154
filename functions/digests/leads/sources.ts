import type { Lead } from './lead.ts';

export const EXCLUDE = 'exclude';

/** By group: `null` for all of it, `exclude`, or one source. A group that is not named is allowed whole. */
export type Sources = ReadonlyMap<string, string | null>;

export function allows(sources: Sources, { group, source }: Lead): boolean {
  const choice = group === undefined || sources.size === 0 ? null : (sources.get(group) ?? null);
  return choice === null || (choice !== EXCLUDE && choice === source);
}

/** Such as `Any federal, No regional, City (local)`, or null when nothing is restricted. */
export function describeSources(sources: Sources): string | null {
  if ([...sources.values()].every((choice) => choice === null)) return null;
  const phrases = [...sources].map(([group, choice]) => {
    if (choice === null) return `Any ${group}`;
    return choice === EXCLUDE ? `No ${group}` : `${choice} (${group})`;
  });
  return phrases.join(', ');
}
