import { expression, type Key, Table, transact } from '../platform/dynamodb/index.ts';
import { STATIC_SETTINGS_VARIABLE } from '../platform/resources.ts';
import type { Runtime } from '../platform/runtime.ts';
import { HIDDEN, vaultOf } from '../vault/index.ts';
import { isSecretSetting, type SecretSettingName, type SettingName } from './catalogue.ts';
import type { Layer, Overrides } from './precedence.ts';

interface StoredSetting extends Key {
  readonly value: string;
  readonly changedAt: number;
  readonly changedBy: string;
}

const PARTITION = 'setting';

const vaultNameOf = (name: SecretSettingName): string => `setting/${name}`;
const shown = (name: string, value: string): string => (isSecretSetting(name) && value !== '' ? HIDDEN : value);

export class SettingsStore {
  readonly #runtime: Runtime;
  readonly #table: Table;
  readonly #given: Readonly<Record<string, string>>;
  readonly #static: Overrides;

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#table = new Table(runtime, 'settings');
    this.#given = JSON.parse(runtime.env[STATIC_SETTINGS_VARIABLE] ?? '{}') as Record<string, string>;
    this.#static = new Map(
      Object.entries(this.#given).map(([name, value]) => [name, { source: 'STATIC', value: shown(name, value) }]),
    );
  }

  /** The dynamic values, then the static ones. Secrets are hidden. */
  async readOverrides(): Promise<Overrides[]> {
    const stored = await this.#table.list<StoredSetting>({ where: expression`#pk = ${PARTITION}` });
    const dynamic = stored.map(({ sk, value, changedAt, changedBy }): [string, Layer] => [
      sk,
      { source: 'DYNAMIC', value, changedAt: new Date(changedAt).toISOString(), changedBy },
    ]);
    return [new Map(dynamic), this.#static];
  }

  async readSecret(name: SecretSettingName): Promise<string | null> {
    const value = (await vaultOf(this.#runtime).read(vaultNameOf(name))) ?? this.#given[name];
    return value?.trim() || null;
  }

  async set(name: SettingName, setting: Omit<StoredSetting, keyof Key>): Promise<void> {
    const item = { pk: PARTITION, sk: name, ...setting, value: shown(name, setting.value) };
    if (!isSecretSetting(name)) return this.#table.put(item);
    const sealed = await vaultOf(this.#runtime).toPut(vaultNameOf(name), setting.value);
    await transact(this.#runtime, [this.#table.toPut(item), sealed]);
  }

  async unset(name: SettingName): Promise<void> {
    const key = { pk: PARTITION, sk: name };
    if (!isSecretSetting(name)) return this.#table.delete(key);
    await transact(this.#runtime, [this.#table.toDelete(key), vaultOf(this.#runtime).toDelete(vaultNameOf(name))]);
  }
}
