/** Where each setting's value comes from: a dynamic one, else a static one, else the default. */
import { type Key, Table } from '../platform/dynamodb/index.ts';
import { STATIC_SETTINGS_VARIABLE } from '../platform/resources.ts';
import type { Runtime } from '../platform/runtime.ts';
import { HIDDEN } from '../vault/index.ts';
import { CATALOGUE, findSettingProblem, isSecretSetting, type SettingName } from './catalogue.ts';
import { emptySet, type OverrideSet, type StoredOverride } from './changes/override-set.ts';
import { listSets } from './changes/set-item.ts';
import { type Layer, layersOf, type Level } from './precedence.ts';

type Source = 'DYNAMIC' | 'STATIC' | 'DEFAULT';
type Given = Pick<StoredOverride, 'value'> & Partial<StoredOverride>;
export type SettingLayer = Layer<Source, Given>;

/** A setting's values, the one in force first. Secrets are hidden. */
export type LayersOf = (name: SettingName) => [SettingLayer, ...SettingLayer[]];

const KEY: Key = { pk: 'setting', sk: '*' };

const shown = (name: string, value: string): string => (isSecretSetting(name) && value !== '' ? HIDDEN : value);

export function staticSettings(runtime: Runtime): Readonly<Record<string, string>> {
  return JSON.parse(runtime.env[STATIC_SETTINGS_VARIABLE] ?? '{}') as Record<string, string>;
}

/** By a query, which is all that most functions may do on this table. */
export async function readDynamicSettings(runtime: Runtime): Promise<OverrideSet> {
  const [set = emptySet<undefined>(KEY)] = await listSets<undefined>(new Table(runtime, 'settings'), KEY.pk);
  return set;
}

export async function readLayers(runtime: Runtime): Promise<LayersOf> {
  const given = Object.entries(staticSettings(runtime));
  const levels: Level<Source, Given>[] = [
    { source: 'DYNAMIC', values: (await readDynamicSettings(runtime)).values },
    { source: 'STATIC', values: new Map(given.map(([name, value]) => [name, { value: shown(name, value) }])) },
  ];
  return (name) => {
    const byDefault: SettingLayer = { name, source: 'DEFAULT', value: CATALOGUE[name].default };
    // A value that another release accepted and this one does not must not take the function down.
    const [inForce, ...lower] = layersOf([name], levels).filter(({ value }) => !findSettingProblem(name, value));
    return inForce ? [inForce, ...lower, byDefault] : [byDefault];
  };
}
