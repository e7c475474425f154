import type { Edit, Entry, Records } from '../../../functions/registry/maintenance/wire.ts';
import { type Content, contentIn, type Fields, outlineOf } from '../model/content.ts';
import { byPlace, type Context, describe, type Inventory, keyOf, type Version } from '../model/inventory.ts';
import { withProgress } from '../progress.ts';
import type { Maintenance } from './api.ts';

export type StoredVersion = Records['versions'] & { readonly origin?: string };

/** A Weir as it was after one change. */
export interface Snapshot extends Omit<Inventory, 'versions'> {
  readonly sequence: number;
  /** By subject, then version. */
  readonly versions: readonly StoredVersion[];
  /** The origin of a restore that has started and not finished. */
  readonly restoring: string | undefined;
}

/** The fields that an edit puts, if it is to a row of this kind. */
export function recordIn<Kind extends keyof Records>(edit: Edit, kind: Kind): Records[Kind] | undefined {
  return edit.kind === kind && edit.op === 'put' ? (edit.fields as Records[Kind]) : undefined;
}

/** Works out what the registry holds from its log alone. */
export class Replay {
  readonly versions = new Map<string, StoredVersion>();
  readonly contexts = new Map<string, Context>();
  readonly configs = new Map<string, Records['configs']>();
  readonly modes = new Map<string, Records['modes']>();
  restoring: string | undefined;

  apply({ action, origin, edits }: Entry): void {
    if (action === 'start-restore') this.restoring = origin;
    if (action === 'finish-restore') this.restoring = undefined;
    for (const edit of edits) {
      const { key, op } = edit;
      const before = this.versions.get(key);
      if (op === 'remove') for (const rows of [this.versions, this.configs, this.modes]) rows.delete(key);
      if (op === 'soft-delete' && before) this.versions.set(key, { ...before, deleted: true });

      const version = recordIn(edit, 'versions');
      if (version) this.versions.set(key, { ...version, origin: before ? before.origin : origin });
      const context = recordIn(edit, 'contexts');
      if (context) this.contexts.set(context.context, { listed: context.listed, maxId: context.maxId });
      const config = recordIn(edit, 'configs');
      if (config) this.configs.set(key, config);
      const mode = recordIn(edit, 'modes');
      if (mode) this.modes.set(key, mode);
    }
  }

  /** Takes from a change only the IDs that it used up. */
  applyCounters({ edits }: Entry): void {
    for (const { context, maxId } of edits.flatMap((edit) => recordIn(edit, 'contexts') ?? [])) {
      this.contexts.set(context, { listed: this.contexts.get(context)?.listed ?? false, maxId });
    }
  }
}

/**
 * The log never changes and contents are never removed, so later writes cannot disturb this. With `at`, the ID
 * counters are still the latest: an ID that has been given out must not be given out again.
 */
export async function readSnapshot(weir: Maintenance, at?: number): Promise<Snapshot> {
  const { sequence: through } = await weir.head();
  const sequence = at ?? through;
  if (sequence > through) throw new Error(`there is no change ${sequence}: the last is ${through}.`);

  const replay = new Replay();
  await followLog(weir, { after: 0, through, indexes: false }, (entry) => {
    if (entry.sequence > sequence) return replay.applyCounters(entry);
    if (entry.action) return replay.apply(entry);
    const advice = `weir backup --at ${entry.sequence - 1} saves what came before it`;
    throw new Error(`change ${entry.sequence} is missing from the log of ${weir.client.url}, or damaged. ${advice}.`);
  });
  return {
    sequence,
    versions: [...replay.versions.values()].sort(byPlace),
    contexts: replay.contexts,
    configs: new Map(
      [...replay.configs.values()].map(({ subject, config }) => [subject, JSON.parse(config) as Fields]),
    ),
    modes: new Map([...replay.modes.values()].map(({ subject, mode }) => [subject, mode])),
    restoring: replay.restoring,
  };
}

export function followLog(
  weir: Maintenance,
  range: Parameters<Maintenance['log']>[0],
  visit: (entry: Entry) => void,
): Promise<void> {
  return withProgress('Reading the log', range.through - range.after, async (advance) => {
    let last = range.after;
    for await (const entry of weir.log(range)) {
      visit(entry);
      advance(entry.sequence - last);
      last = entry.sequence;
    }
  });
}

/** Shows each version with its content, in order. */
export function visitContents(
  weir: Maintenance,
  { versions }: Snapshot,
  visit: (version: StoredVersion, content: Content) => unknown,
): Promise<void> {
  return withProgress('Reading the schemas', versions.length, async (advance) => {
    for await (const [version, found] of weir.withContents(versions)) {
      if (!found) throw new Error(`the content of ${describe(version)} is missing or damaged. Run weir verify --url.`);
      await visit(version, contentIn(found.content as Parameters<typeof contentIn>[0]));
      advance(1);
    }
  });
}

export async function inventoryOf(weir: Maintenance, snapshot: Snapshot): Promise<Inventory> {
  const versions = new Map<string, Version>();
  await visitContents(weir, snapshot, (stored, content) => {
    const { subject, version, id, deleted, guid, ts, origin } = stored;
    versions.set(keyOf(stored), { subject, version, id, deleted, guid, ts, origin, outline: outlineOf(content) });
  });
  return { ...snapshot, versions };
}
