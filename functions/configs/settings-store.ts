import { expression, type Key, Table } from '../platform/dynamodb/index.ts';
import { STATIC_SETTINGS_VARIABLE } from '../platform/resources.ts';
import type { Runtime } from '../platform/runtime.ts';
import type { SettingName } from './catalogue.ts';
import type { Layer, Overrides } from './precedence.ts';

interface StoredSetting extends Key {
  readonly value: string;
  readonly changedAt: number;
  readonly changedBy: string;
}

const PARTITION = 'setting';

export class SettingsStore {
  readonly #table: Table;
  readonly #static: Overrides;

  constructor(runtime: Runtime) {
    this.#table = new Table(runtime, 'settings');
    const given = JSON.parse(runtime.env[STATIC_SETTINGS_VARIABLE] ?? '{}') as Record<string, string>;
    this.#static = new Map(Object.entries(given).map(([name, value]) => [name, { source: 'STATIC', value }]));
  }

  /** The dynamic values, then the static ones. */
  async readOverrides(): Promise<Overrides[]> {
    const stored = await this.#table.list<StoredSetting>({ where: expression`#pk = ${PARTITION}` });
    const dynamic = stored.map(({ sk, value, changedAt, changedBy }): [string, Layer] => [
      sk,
      { source: 'DYNAMIC', value, changedAt: new Date(changedAt).toISOString(), changedBy },
    ]);
    return [new Map(dynamic), this.#static];
  }

  async set(name: SettingName, setting: Omit<StoredSetting, keyof Key>): Promise<void> {
    await this.#table.put({ pk: PARTITION, sk: name, ...setting });
  }

  async unset(name: SettingName): Promise<void> {
    await this.#table.delete({ pk: PARTITION, sk: name });
  }
}
