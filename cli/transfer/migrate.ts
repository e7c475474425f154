import type { Sides } from './commands/sides.ts';
import { compareRegistries } from './compare/index.ts';
import { Maintenance } from './maintenance/api.ts';
import { WeirDestination } from './maintenance/destination.ts';
import { inventoryOf, readSnapshot } from './maintenance/snapshot.ts';
import { type Content, differingParts, digestOf } from './model/content.ts';
import { describe, type Inventory, isFreeze, keyOf, scopesIn, unionOf, type Version } from './model/inventory.ts';
import { contextOf, count, quote } from './model/names.ts';
import { applyPlan, type ContentOf, type Destination } from './plan/apply.ts';
import { type Plan, planTransfer } from './plan/index.ts';
import { isPlaceholder, ProtocolDestination } from './protocol/destination.ts';
import { readCatalogue, readInventory } from './protocol/read-inventory.ts';
import { printPlan, printReport, requireNoClashes } from './report.ts';

export interface MigrateOptions {
  readonly dryRun: boolean;
  readonly prune: boolean;
}

/** Gives the exit code. */
export async function migrate({ from, to, also }: Sides, { dryRun, prune }: MigrateOptions): Promise<number> {
  if (from.url === to.url) throw new Error('--from and --to are the same registry.');
  const origin = digestOf(from.url);
  const catalogue = await readCatalogue(from);
  const weir = await Maintenance.detect(to);
  const present = weir
    ? await inventoryOf(weir, await readSnapshot(weir))
    : await readOther(to, unionOf(catalogue.scopes, also));

  // Asking by name for all that the destination has, so that nothing is deleted only because a list left it out.
  const scopes = unionOf(catalogue.scopes, also, scopesIn(present));
  const texts = new Texts();
  const source = await readInventory(from, { ...catalogue, scopes }, { label: 'the source', onContent: texts.add });

  const destination: Destination = weir
    ? new WeirDestination(weir, origin, texts.get)
    : new ProtocolDestination(to, texts.get);
  if (destination instanceof ProtocolDestination) await forgiveReprints(destination, source, present);
  // A source with nothing at all has more likely lost its data than been emptied.
  const isCopy = (version: Version): boolean => version.origin === origin && source.versions.size > 0;
  const plan = planTransfer(thawed(source), present, {
    mayRemove: (version) => prune || isCopy(version) || isPlaceholder(version),
    mayReuseIds: prune,
  });
  requireNoClashes(plan);
  requireTwoRegistries(source, present, plan, origin);

  for (const note of notesOn(source, plan)) console.log(`Note: ${note}.`);
  printPlan(plan, { dryRun });
  if (dryRun) return 0;
  for (const refusal of await applyPlan(destination, plan)) console.log(refusal);
  return printReport(await compareRegistries(from, to, { also: scopes }), 'difference');
}

async function readOther(to: Sides['to'], also: readonly string[]): Promise<Inventory> {
  const catalogue = await readCatalogue(to);
  return readInventory(to, { ...catalogue, scopes: unionOf(catalogue.scopes, also) }, { label: 'the destination' });
}

/** The source's texts, each held once. */
class Texts {
  readonly #byOutline = new Map<string, Content>();

  readonly add = (version: Version, content: Content): void => void this.#byOutline.set(Texts.#keyOf(version), content);

  readonly get: ContentOf = (version) => {
    const content = this.#byOutline.get(Texts.#keyOf(version));
    if (!content) throw new Error(`${describe(version)} was never read.`);
    return content;
  };

  static #keyOf({ outline }: Version): string {
    return digestOf(JSON.stringify(outline));
  }
}

/** A registry other than Weir prints an imported text anew, which a later run must not take for a clash. */
async function forgiveReprints(destination: ProtocolDestination, source: Inventory, present: Inventory): Promise<void> {
  for (const [key, copy] of present.versions) {
    const original = source.versions.get(key);
    if (original?.id !== copy.id || differingParts(original.outline, copy.outline).join() !== 'text') continue;
    if (await destination.recognises(original)) present.versions.set(key, { ...copy, outline: original.outline });
  }
}

function thawed(source: Inventory): Inventory {
  return { ...source, modes: new Map([...source.modes].filter(([scope, mode]) => !isFreeze(scope, mode))) };
}

/** Under two URLs, one registry looks like a perfect copy of itself, and lifting its freeze would write to the source. */
function requireTwoRegistries(source: Inventory, present: Inventory, plan: Plan, origin: string): void {
  const freezes = [...source.modes].filter(([scope, mode]) => isFreeze(scope, mode));
  const isFrozenAlike = freezes.length > 0 && freezes.every(([scope, mode]) => present.modes.get(scope) === mode);
  const isOwn = (version: Version): boolean =>
    version.origin !== origin && version.ts === source.versions.get(keyOf(version))?.ts;
  if (isFrozenAlike && plan.copies.length === 0 && [...present.versions.values()].every(isOwn)) {
    throw new Error('--from and --to seem to be one registry. If they are two, set the mode of --to to READWRITE.');
  }
}

function notesOn(source: Inventory, { kept }: Plan): string[] {
  const used = new Set([...source.versions.values()].map(({ subject }) => contextOf(subject)));
  const empty = [...source.contexts.keys()].filter((context) => !used.has(context) && context !== '.');
  const own = `only the destination has ${count(kept.length, 'version')}. They stay; --prune deletes them for good`;
  return [
    ...(kept.length > 0 ? [own] : []),
    ...empty.map((context) => `context ${quote(context)} has no schemas, so the source cannot tell its highest ID`),
  ];
}
