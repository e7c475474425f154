import { randomUUID } from 'node:crypto';
import type { Runtime } from '../platform/runtime.ts';
import { isSecretSetting, type SettingName } from './catalogue.ts';
import { type Draft, isSameOverride } from './changes/change.ts';
import type { History } from './changes/history.ts';
import { withChange } from './changes/override-set.ts';
import { OverrideStore, untilSaved, type Wish } from './changes/override-store.ts';
import { checkReversal, type Reversal, wishesToUndo } from './changes/revert.ts';
import { readDynamicSettings } from './setting-layers.ts';

export class SettingsEditor {
  readonly history: History;
  readonly #runtime: Runtime;
  readonly #overrides: OverrideStore;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#overrides = new OverrideStore(runtime);
    this.history = this.#overrides.history;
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
      const set = await readDynamicSettings(this.#runtime);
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
}
