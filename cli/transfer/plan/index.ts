import { type Fields, isSame } from '../model/content.ts';
import { type Inventory, unionOf } from '../model/inventory.ts';
import { contextOf, count, DEFAULT_CONTEXT, GLOBAL_SCOPE, quote, scopeOf, split } from '../model/names.ts';
import { planVersions, type Pruning, type VersionPlan } from './versions.ts';

/** Without a value, the scope's record is removed. */
export type SettingStep = { readonly scope: string } & (
  { readonly record: 'mode'; readonly value?: string } | { readonly record: 'config'; readonly value?: Fields }
);

/** All that makes a destination hold what a source does. Made again at any point, it covers just what is left. */
export interface Plan extends VersionPlan {
  /** First: lets the copies in, and keeps other writers out. */
  readonly opening: readonly SettingStep[];
  readonly counters: readonly { readonly context: string; readonly maxId: number }[];
  readonly deletedContexts: readonly string[];
  /** Last: the configs, then the modes. */
  readonly closing: readonly SettingStep[];
}

/** Config fields under which a request would reach another subject, have its text changed, or be refused. */
const IN_THE_WAY = ['alias', 'normalize', 'validateFields'];

export function planTransfer(source: Inventory, destination: Inventory, pruning: Pruning): Plan {
  const versions = planVersions(source, destination, pruning);
  const { removals, softDeletes, copies, kept } = versions;
  const subjects = unionOf([...removals, ...softDeletes, ...copies].map(({ subject }) => subject));
  const counters = [...source.contexts].flatMap(([context, { listed, maxId }]) => {
    const had = destination.contexts.get(context);
    const isUnlisted = listed && context !== DEFAULT_CONTEXT && !had?.listed;
    return isUnlisted || maxId > (had?.maxId ?? 0) ? [{ context, maxId }] : [];
  });

  // A destination with schemas of its own also keeps its own settings, wherever the source has nothing.
  const known = new Set([
    ...[...source.versions.values()].map(({ subject }) => subject),
    ...[...source.contexts.keys()].map(scopeOf),
  ]);
  const isOwn = (scope: string): boolean => kept.length > 0 && !known.has(scope);
  const wanted = <Value>(theirs: Map<string, Value>, ours: Map<string, Value>): Map<string, Value> =>
    new Map([...[...ours].filter(([scope]) => isOwn(scope)), ...theirs]);

  const settings = new Settings(destination);
  const contexts = unionOf(
    subjects.map(contextOf),
    counters.map(({ context }) => context),
  );
  settings.open(contexts.map(scopeOf), subjects);
  const opening = settings.takeSteps();
  // A subject's config and mode go with its last version.
  const doubtful = new Set(removals.map(({ subject }) => subject));
  settings.close(wanted(source.configs, destination.configs), wanted(source.modes, destination.modes), doubtful);

  const listed = [...destination.contexts].flatMap(([context, it]) => (it.listed ? [context] : []));
  const deletedContexts = unionOf(
    listed,
    counters.map(({ context }) => context),
  ).filter(
    (context) => context !== DEFAULT_CONTEXT && !source.contexts.get(context)?.listed && !isOwn(scopeOf(context)),
  );
  return { ...versions, opening, counters, deletedContexts, closing: settings.takeSteps() };
}

/** The destination's configs and modes as they will be, with the steps that get them there. */
class Settings {
  readonly #configs: Map<string, Fields | undefined>;
  readonly #modes: Map<string, string | undefined>;
  readonly #steps: SettingStep[] = [];

  constructor({ configs, modes }: Inventory) {
    this.#configs = new Map(configs);
    this.#modes = new Map(modes);
  }

  takeSteps(): SettingStep[] {
    return this.#steps.splice(0);
  }

  open(contexts: readonly string[], subjects: readonly string[]): void {
    for (const scope of [...contexts, ...subjects.filter((subject) => this.#modes.has(subject))]) {
      if (this.#modes.get(scope) !== 'IMPORT') this.#setMode(scope, 'IMPORT');
    }
    for (const scope of unionOf(subjects.flatMap(chainOf))) {
      const entries = Object.entries(this.#configs.get(scope) ?? {});
      const harmless = entries.filter(([name, value]) => !(value && IN_THE_WAY.includes(name)));
      if (harmless.length < entries.length) this.#setConfig(scope, Object.fromEntries(harmless));
    }
  }

  close(configs: Map<string, Fields>, modes: Map<string, string>, doubtful: ReadonlySet<string>): void {
    const differing = <Value>(want: Map<string, Value>, have: Map<string, Value | undefined>): string[] =>
      unionOf(want.keys(), have.keys()).filter(
        (scope) => !isSame(want.get(scope), have.get(scope)) || (doubtful.has(scope) && want.has(scope)),
      );
    for (const scope of differing(configs, this.#configs)) this.#setConfig(scope, configs.get(scope));

    // Writers are let back in last, once their subjects' own modes are in place.
    const isContext = (scope: string): number => Number(split(scope).name === '');
    const scopes = differing(modes, this.#modes).sort((a, b) => isContext(a) - isContext(b));
    for (const scope of scopes) this.#setMode(scope, modes.get(scope));
  }

  #setConfig(scope: string, config: Fields | undefined): void {
    const mode = chainOf(scope)
      .map((each) => this.#modes.get(each))
      .find(Boolean);
    if (mode?.startsWith('READONLY')) this.#setMode(scope, 'IMPORT');
    // A PUT keeps the fields that it does not name.
    const cleared = Object.keys(this.#configs.get(scope) ?? {}).map((name) => [name, null] as const);
    this.#steps.push({ scope, record: 'config', value: config && { ...Object.fromEntries(cleared), ...config } });
    this.#configs.set(scope, config);
  }

  #setMode(scope: string, value: string | undefined): void {
    this.#steps.push({ scope, record: 'mode', value });
    this.#modes.set(scope, value);
  }
}

const chainOf = (scope: string): string[] => [scope, scopeOf(contextOf(scope)), GLOBAL_SCOPE];

/** Empty when there is nothing to do. */
export function summarize({ copies, softDeletes, removals, counters, deletedContexts, closing }: Plan): string[] {
  const settings = (record: string): number =>
    new Set(closing.filter((it) => it.record === record).map((it) => it.scope)).size;
  const tallies = [
    ['copy', copies.length, 'version'],
    ['soft-delete', softDeletes.length, 'version'],
    ['permanently delete', removals.length, 'version'],
    ['set or remove', settings('config'), 'config'],
    ['set or remove', settings('mode'), 'mode'],
  ] as const;
  return [
    ...tallies.flatMap(([verb, number, noun]) => (number > 0 ? [`${verb} ${count(number, noun)}`] : [])),
    ...counters.map(({ context, maxId }) => `keep new IDs in context ${quote(context)} above ${maxId}`),
    ...deletedContexts.map((context) => `delete context ${quote(context)}`),
  ];
}
