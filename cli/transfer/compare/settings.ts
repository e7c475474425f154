import { canonical, isSame } from '../model/content.ts';
import { type Inventory, isFreeze, unionOf } from '../model/inventory.ts';
import { contextOf, DEFAULT_CONTEXT, GLOBAL_SCOPE, isRootScope, quote } from '../model/names.ts';
import type { Report } from '../report.ts';

interface Options {
  readonly isSelected?: (scope: string) => boolean;
  /** Compares the list of contexts, and their ID counters. */
  readonly withContexts?: boolean;
  readonly mayBeLinked?: boolean;
}

interface Difference {
  readonly text: string;
  /** Why it is only a note, if it is. */
  readonly excuse?: string;
}

const USUAL_FOR_EXPORT = 'as is usual for an export';

export const contrast = (a: string, b: string): string => `${a} in the source, ${b} in the destination`;

/** Compares all that is not a version. */
export function compareSettings(
  source: Inventory,
  destination: Inventory,
  { isSelected = () => true, withContexts = true, mayBeLinked = false }: Options = {},
): Pick<Report, 'findings' | 'notes'> {
  const scopesWith = (record: 'configs' | 'modes'): string[] =>
    unionOf(source[record].keys(), destination[record].keys()).filter(isSelected).sort();
  const isImporting = (scope: string): boolean => mayBeLinked && destination.modes.get(scope) === 'IMPORT';
  const importing = scopesWith('modes').filter(isImporting);
  const imported = importing.filter((scope) => source.modes.get(scope) !== 'IMPORT');

  const differences = [
    ...scopesWith('configs').flatMap((scope) => compareConfig(source, destination, scope)),
    ...scopesWith('modes').flatMap((scope) => (isImporting(scope) ? [] : compareMode(source, destination, scope))),
    ...summarizeImports(imported),
    ...(withContexts ? compareContexts(source, destination, linkedContexts(destination, importing)) : []),
  ];
  return {
    findings: differences.flatMap(({ text, excuse }) => (excuse ? [] : [text])),
    notes: differences.flatMap(({ text, excuse }) => (excuse ? [`${text}, ${excuse}`] : [])),
  };
}

function compareConfig(source: Inventory, destination: Inventory, scope: string): Difference[] {
  const [a, b] = [source.configs.get(scope), destination.configs.get(scope)];
  const show = (config: unknown): string => (config ? canonical(config) : 'none');
  return isSame(a, b) ? [] : [{ text: `config of ${quote(scope)}: ${contrast(show(a), show(b))}` }];
}

function compareMode(source: Inventory, destination: Inventory, scope: string): Difference[] {
  const [a, b] = [source.modes.get(scope), destination.modes.get(scope)];
  if (a === b || (isRootScope(scope) && !isFreeze(scope, a) && !isFreeze(scope, b))) return [];
  const excuse = isFreeze(scope, a) && !isFreeze(scope, b) ? 'as is usual after a move' : undefined;
  return [{ text: `mode of ${quote(scope)}: ${contrast(a ?? 'none', b ?? 'none')}`, excuse }];
}

/** In one line, because an exporter sets the mode of each subject that it writes. */
function summarizeImports([first, ...others]: readonly string[]): Difference[] {
  if (first === undefined) return [];
  const more = others.length > 0 ? ` and ${others.length} more` : '';
  return [{ text: `the destination has ${quote(first)}${more} in IMPORT mode`, excuse: USUAL_FOR_EXPORT }];
}

/** Whether an exporter fills a context. One with no live version need not show it, since modes go with subjects. */
function linkedContexts({ versions }: Inventory, importing: readonly string[]): (context: string) => boolean {
  const shown = new Set(importing.map(contextOf));
  const inUse = new Set([...versions.values()].flatMap(({ subject, deleted }) => (deleted ? [] : contextOf(subject))));
  return (context) =>
    shown.has(context) || shown.has(contextOf(GLOBAL_SCOPE)) || (shown.size > 0 && !inUse.has(context));
}

/** An exporter carries versions alone, so neither an empty context nor the IDs of versions that are gone for good. */
function compareContexts(
  source: Inventory,
  destination: Inventory,
  isLinked: (context: string) => boolean,
): Difference[] {
  const versions = [...source.versions.values(), ...destination.versions.values()];
  const filled = new Set(versions.map(({ subject }) => contextOf(subject)));

  return unionOf(source.contexts.keys(), destination.contexts.keys())
    .sort()
    .flatMap((name): Difference[] => {
      const [a, b] = [source.contexts.get(name), destination.contexts.get(name)];
      const excuse = isLinked(name) ? USUAL_FOR_EXPORT : undefined;
      if (name !== DEFAULT_CONTEXT && !a?.listed !== !b?.listed) {
        const text = `context ${quote(name)}: only the ${a?.listed ? 'source' : 'destination'} has it`;
        return [{ text, excuse: filled.has(name) ? undefined : excuse }];
      }
      const [theirs, ours] = [a?.maxId ?? 0, b?.maxId ?? 0];
      return ours < theirs
        ? [{ text: `highest ID of ${quote(name)}: ${contrast(`${theirs}`, `${ours}`)}`, excuse }]
        : [];
    });
}
