import { contentIn, differingParts, outlineOf } from '../model/content.ts';
import {
  byPlace,
  describe,
  describeId,
  holdersIn,
  type Inventory,
  keyOf,
  unionOf,
  type Version,
} from '../model/inventory.ts';
import { contextOf, DEFAULT_CONTEXT, qualify, resolve, scopeOf, split } from '../model/names.ts';
import { readEach } from '../progress.ts';
import { type Catalogue, readCatalogue, readInventory } from '../protocol/read-inventory.ts';
import { askById, type Readable } from '../protocol/reader.ts';
import type { Report } from '../report.ts';
import { compareSettings, contrast } from './settings.ts';

export interface Selection {
  /** Only this context. */
  readonly context?: string;
  /** Where the destination keeps that context. */
  readonly toContext?: string;
  /** Only names that start so, not counting their context. */
  readonly subjectPrefix?: string;
  /** Leaves out configs, modes, the list of contexts and ID counters. */
  readonly schemasOnly?: boolean;
  /** Scopes to ask about though neither registry lists them. */
  readonly also?: readonly string[];
  /** Whether an exporter may be filling the destination. What it cannot make equal is then a note. */
  readonly mayBeLinked?: boolean;
}

/** Asks two registries the same questions through the public protocol, and lists where the answers differ. */
export async function compareRegistries(from: Readable, to: Readable, selection: Selection): Promise<Report> {
  const { context, toContext = context, subjectPrefix = '', also = [] } = selection;
  const [there, back] = [mover(context, toContext), mover(toContext, context)];
  const select = ({ contexts, scopes }: Catalogue, only: string | undefined): Catalogue => ({
    contexts: contexts.filter((each) => each === (only ?? each)),
    scopes: scopes.filter((scope) => isIn(scope, only) && split(scope).name.startsWith(subjectPrefix)),
  });
  const [left, right] = [select(await readCatalogue(from), context), select(await readCatalogue(to), toContext)];
  const scopes = unionOf(left.scopes, right.scopes.map(back), also);

  const source = await readInventory(from, { ...left, scopes }, { label: 'the source' });
  const asKept = await readInventory(to, { ...right, scopes: scopes.map(there) }, { label: 'the destination' });
  const isMoved = context !== toContext;
  const [expected, found] = isMoved ? [moved(source, String), moved(asKept, back)] : [source, asKept];

  const differing = compareVersions(expected, found);
  const reported = new Set(differing.map(({ version }) => keyOf(version)));
  const agreed = [...source.versions.values()].filter((version) => !reported.has(keyOf(version)));
  const byId = await readEach('Asking both by ID', [...holdersIn(agreed).values()], async (version) => {
    const copy = { ...version, subject: there(version.subject) };
    return [
      ...(await checkId(from, version, 'source')),
      ...(await checkId(to, asKept.versions.get(keyOf(copy)) ?? copy, 'destination')),
    ];
  });

  const asked = new Set(scopes);
  const settings = selection.schemasOnly
    ? undefined
    : compareSettings(expected, found, {
        isSelected: (scope) => asked.has(scope) || (context === undefined && !subjectPrefix),
        withContexts: !subjectPrefix,
        mayBeLinked: selection.mayBeLinked,
      });
  return {
    findings: [...differing.map(({ text }) => text), ...byId.flat(), ...(settings?.findings ?? [])],
    notes: settings?.notes ?? [],
    versions: source.versions.size,
  };
}

const isIn = (scope: string, context: string | undefined): boolean =>
  context === undefined || contextOf(scope) === context;

function mover(from: string | undefined, to = DEFAULT_CONTEXT): (scope: string) => string {
  return (scope) => (contextOf(scope) === from ? qualify(to, split(scope).name) : scope);
}

/** Renames subjects. An export renames references too, so these are compared by target, and their guids not at all. */
function moved({ versions, contexts, configs, modes }: Inventory, rename: (scope: string) => string): Inventory {
  const renamed = [...versions.values()].map(({ subject, outline, guid, ...rest }): Version => {
    const references = outline.references.map((each) => ({ ...each, subject: rename(resolve(each.subject, subject)) }));
    const comparable = { outline: { ...outline, references }, guid: references.length > 0 ? undefined : guid };
    return { ...rest, ...comparable, subject: rename(subject) };
  });
  return {
    versions: new Map(renamed.map((version) => [keyOf(version), version])),
    contexts: new Map([...contexts].map(([name, context]) => [contextOf(rename(scopeOf(name))), context])),
    configs: new Map([...configs].map(([scope, config]) => [rename(scope), config])),
    modes: new Map([...modes].map(([scope, mode]) => [rename(scope), mode])),
  };
}

/** For two that are known in full, as a backup and a Weir's log are. */
export function compareInventories(source: Inventory, destination: Inventory): string[] {
  const { findings, notes } = compareSettings(source, destination);
  return [...compareVersions(source, destination).map(({ text }) => text), ...findings, ...notes];
}

function compareVersions(a: Inventory, b: Inventory): { version: Version; text: string }[] {
  return unionOf(a.versions.keys(), b.versions.keys())
    .flatMap((key) => compareVersion(a.versions.get(key), b.versions.get(key)))
    .sort((x, y) => byPlace(x.version, y.version));
}

function compareVersion(a: Version | undefined, b: Version | undefined): { version: Version; text: string }[] {
  const version = a ?? b;
  const problems = a && b ? versionDifferences(a, b) : [`only the ${a ? 'source' : 'destination'} has it`];
  return version && problems.length > 0 ? [{ version, text: `${describe(version)}: ${problems.join('; ')}` }] : [];
}

function versionDifferences(a: Version, b: Version): string[] {
  const parts = differingParts(a.outline, b.outline);
  const state = ({ deleted }: Version): string => (deleted ? 'soft-deleted' : 'live');
  return [
    ...(a.id === b.id ? [] : [contrast(`ID ${a.id}`, `ID ${b.id}`)]),
    ...(a.deleted === b.deleted ? [] : [contrast(state(a), state(b))]),
    ...(parts.length > 0 ? [`different ${parts.join(', ')}`] : []),
    ...(parts.length === 0 && a.guid && b.guid && a.guid !== b.guid ? [contrast(`guid ${a.guid}`, b.guid)] : []),
  ];
}

/** Consumers ask by ID alone, and a registry answers that from another index than it does by subject. */
async function checkId(registry: Readable, version: Version, side: string): Promise<string[]> {
  const answer = await askById(registry, version);
  if (!answer) return [`${describeId(version)}: the ${side} does not find it`];
  const outline = outlineOf(contentIn(answer));
  const parts = differingParts(version.outline, outline).join(', ');
  return parts ? [`${describeId(version)}: the ${side} gives other ${parts} than for ${describe(version)}`] : [];
}
