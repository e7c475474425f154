import * as z from 'zod/mini';
import { ignoreNotFound, path } from '../../client.ts';
import { type Content, contentIn, outlineOf } from '../model/content.ts';
import { emptyInventory, type Inventory, keyOf, type Place, unionOf, type Version } from '../model/inventory.ts';
import { contextOf, DEFAULT_CONTEXT, isRootScope, scopeOf, split } from '../model/names.ts';
import { readEach } from '../progress.ts';
import { CONFIG, MODE, readRoots, readSetting, type Setting } from './read-settings.ts';
import {
  ask,
  askById,
  ignoreInvalidName,
  ignoreUnsupported,
  listAll,
  listNames,
  type Readable,
  type VersionAnswer,
  versionAnswer,
} from './reader.ts';

const EVERY_CONTEXT = ':*:';

/** The names to ask a registry about. */
export interface Catalogue {
  readonly contexts: readonly string[];
  /** Subjects, aliases, and contexts spelled as scopes. */
  readonly scopes: readonly string[];
}

/** Lists what the protocol can. It has no list of configs or modes, so a name with nothing else is not found. */
export async function readCatalogue(registry: Readable): Promise<Catalogue> {
  const everywhere = await listNames(registry, '/subjects', { deleted: true, subjectPrefix: EVERY_CONTEXT });
  // To a server without contexts that prefix is plain text.
  const subjects = everywhere.length > 0 ? everywhere : await listNames(registry, '/subjects', { deleted: true });
  const listed = (await listNames(registry, '/contexts').catch(ignoreUnsupported)) ?? [];
  const aliases = (await listAliases(registry).catch(ignoreUnsupported)) ?? [];

  const contexts = unionOf([DEFAULT_CONTEXT], listed, subjects.map(contextOf));
  return { contexts, scopes: unionOf(subjects, aliases, unionOf(contexts, aliases.map(contextOf)).map(scopeOf)) };
}

async function listAliases(registry: Readable): Promise<string[]> {
  const query = { subjectPrefix: EVERY_CONTEXT, deleted: true, latestOnly: true, aliases: true };
  const aliases: string[] = [];
  for await (const answer of listSchemas(registry, query)) aliases.push(...(answer.aliases ?? []));
  return aliases;
}

function listSchemas(registry: Readable, query: Record<string, string | boolean>): AsyncGenerator<VersionAnswer> {
  return listAll(registry, { route: '/schemas', query, item: versionAnswer, keyOf });
}

export interface ReadOptions {
  /** What to call the registry while showing progress. */
  readonly label: string;
  /** Is shown each text, which the inventory does not keep. */
  readonly onContent?: (version: Version, content: Content) => void;
}

/** Reads each name in the catalogue through the public protocol. Writes that go on meanwhile may be seen or not. */
export async function readInventory(
  registry: Readable,
  { contexts, scopes }: Catalogue,
  { label, onContent }: ReadOptions,
): Promise<Inventory> {
  const inventory = emptyInventory();
  const { versions, configs, modes } = inventory;

  function add(answer: VersionAnswer, deleted: boolean): void {
    const { subject, id, guid, ts } = answer;
    const content = contentIn(answer);
    const known = { guid: guid ?? undefined, ts: ts ?? undefined, outline: outlineOf(content) };
    const version = { subject, version: answer.version, id, deleted, ...known };
    versions.set(keyOf(version), version);
    onContent?.(version, content);
  }

  const places = await readEach(`Reading the subjects of ${label}`, scopes, async (scope) => {
    // Even a context's own name can be registered as a subject.
    if (isRootScope(scope)) return (await listPlaces(registry, scope).catch(ignoreInvalidName)) ?? [];
    const [config, mode] = [await readSetting(registry, CONFIG, scope), await readSetting(registry, MODE, scope)];
    if (config) configs.set(scope, config);
    if (mode) modes.set(scope, mode);
    if (!config?.alias) return listPlaces(registry, scope);
    await readBehindAlias(registry, scope, add);
    return [];
  });
  await readEach(`Reading the versions of ${label}`, places.flat(), async ({ subject, version, deleted }) => {
    const route = path`/subjects/${subject}/versions/${version}`;
    const answer = await ask(registry, versionAnswer, route, { deleted: true }).catch(ignoreNotFound);
    // If the version has gone since it was listed, a namesake in another context may answer for it.
    if (answer?.subject === subject) add(answer, deleted);
  });

  await addRoots(registry, CONFIG, configs, contexts);
  await addRoots(registry, MODE, modes, contexts);
  await addContexts(registry, inventory, contexts);
  return inventory;
}

async function listPlaces(registry: Readable, subject: string): Promise<(Place & { deleted: boolean })[]> {
  const list = async (deleted: boolean): Promise<number[]> =>
    (await ask(registry, z.array(z.int()), path`/subjects/${subject}/versions`, { deleted }).catch(ignoreNotFound)) ??
    [];
  // In this order, a version that is registered in between is not taken for a deleted one.
  const all = await list(true);
  const live = new Set(all.length > 0 ? await list(false) : []);
  return all.map((version) => ({ subject, version, deleted: !live.has(version) }));
}

/** Every route under an alias answers for its target. Only the list of schemas still shows the alias's own versions. */
async function readBehindAlias(
  registry: Readable,
  subject: string,
  add: (answer: VersionAnswer, deleted: boolean) => void,
): Promise<void> {
  const { context, name } = split(subject);
  for (const deleted of [true, false]) {
    for await (const answer of listSchemas(registry, { subjectPrefix: scopeOf(context) + name, deleted })) {
      if (answer.subject === subject) add(answer, deleted);
    }
  }
}

async function addRoots<Value>(
  registry: Readable,
  setting: Setting<Value>,
  records: Map<string, Value>,
  contexts: readonly string[],
): Promise<void> {
  const heir = contexts.map(scopeOf).find((scope) => !isRootScope(scope) && !records.has(scope));
  for (const [scope, value] of await readRoots(registry, setting, heir)) records.set(scope, value);
}

/** A counter comes only with a schema, so that of a context with none stays unknown. */
async function addContexts(registry: Readable, inventory: Inventory, listed: readonly string[]): Promise<void> {
  const newestFirst = [...inventory.versions.values()].sort((a, b) => b.id - a.id);
  for (const context of listed) inventory.contexts.set(context, { listed: true, maxId: 0 });

  const answered = new Set<string>();
  for (const version of newestFirst) {
    const context = contextOf(version.subject);
    if (answered.has(context)) continue;
    const answer = await askById(registry, version);
    if (answer) answered.add(context);
    const maxId = Math.max(version.id, answer?.maxId ?? 0, inventory.contexts.get(context)?.maxId ?? 0);
    inventory.contexts.set(context, { listed: true, maxId });
  }
}
