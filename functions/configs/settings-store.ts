import { randomUUID } from 'node:crypto';
import type { Key } from '../platform/dynamodb/index.ts';
import { STATIC_SETTINGS_VARIABLE } from '../platform/resources.ts';
import type { Runtime } from '../platform/runtime.ts';
import { HIDDEN, vaultOf } from '../vault/index.ts';
import {
  CATALOGUE,
  findSettingProblem,
  isSecretSetting,
  type SecretSettingName,
  type SettingName,
} from './catalogue.ts';
import { type Draft, isSameOverride } from './changes/change.ts';
import type { History } from './changes/history.ts';
import { emptySet, type OverrideSet, type StoredOverride, withChange } from './changes/override-set.ts';
import { OverrideStore, untilSaved, type Wish } from './changes/override-store.ts';
import { checkReversal, type Reversal, wishesToUndo } from './changes/revert.ts';
import { type Layer, layersOf, type Level } from './precedence.ts';

type Source = 'DYNAMIC' | 'STATIC' | 'DEFAULT';
type Given = Pick<StoredOverride, 'value'> & Partial<StoredOverride>;
export type SettingLayer = Layer<Source, Given>;

/** A setting's values, the one in force first. Secrets are hidden. */
export type LayersOf = (name: SettingName) => [SettingLayer, ...SettingLayer[]];

const KEY: Key = { pk: 'setting', sk: '*' };

const shown = (name: string, value: string): string => (isSecretSetting(name) && value !== '' ? HIDDEN : value);

export class SettingsStore {
  readonly history: History;
  readonly #runtime: Runtime;
  readonly #overrides: OverrideStore;
  readonly #given: Readonly<Record<string, string>>;
  readonly #static: Level<Source, Given>;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#overrides = new OverrideStore(runtime);
    this.history = this.#overrides.history;
    this.#given = JSON.parse(runtime.env[STATIC_SETTINGS_VARIABLE] ?? '{}') as Record<string, string>;
    const values = new Map(Object.entries(this.#given).map(([name, value]) => [name, { value: shown(name, value) }]));
    this.#static = { source: 'STATIC', values };
  }

  async readLayers(): Promise<LayersOf> {
    const levels = [{ source: 'DYNAMIC', values: (await this.#read()).values } as const, this.#static];
    return (name) =>
      layersOf<Source, Given>([name], levels)
        // A value that another release accepted and this one does not must not take the function down.
        .filter(({ value }) => findSettingProblem(name, value) === undefined)
        .reduceRight<ReturnType<LayersOf>>(
          (lower, layer) => [layer, ...lower],
          [{ name, source: 'DEFAULT', value: CATALOGUE[name].default }],
        );
  }

  async readSecret(name: SecretSettingName): Promise<string | null> {
    const override = (await this.#read()).values.get(name);
    const { secret, value = this.#given[name] } = override ?? {};
    return (secret === undefined ? value : await vaultOf(this.#runtime).read(secret))?.trim() || null;
  }

  /** Null deletes the dynamic value. */
  set(name: SettingName, value: string | null, author: string): Promise<void> {
    return this.#change([{ name, value, isSecret: isSecretSetting(name) && value !== '' }], author);
  }

  async revert(reversal: Reversal, author: string): Promise<void> {
    await this.#change(await wishesToUndo(this.#overrides, reversal.change), author, reversal);
  }

  #change(wishes: readonly Wish[], author: string, reversal?: Reversal): Promise<void> {
    return untilSaved(async () => {
      const set = await this.#read();
      const { edits: all, writes } = await this.#overrides.prepare(set, wishes);
      if (reversal) checkReversal(reversal, all);
      const edits = all.filter(({ before, after }) => !isSameOverride(before, after));
      if (edits.length === 0) return true;

      const target = { entityType: 'settings' } as const;
      const change: Draft = { nonce: randomUUID(), author, target, edits, reverts: reversal?.change.id };
      const changed = withChange(set, change, this.#runtime.now());
      return (await this.#overrides.save(set, changed, { change, writes })) !== undefined;
    });
  }

  /** By a query, which is all that most functions may do on this table. */
  async #read(): Promise<OverrideSet> {
    const [set = emptySet<undefined>(KEY)] = await this.#overrides.list(KEY.pk);
    return set;
  }
}
