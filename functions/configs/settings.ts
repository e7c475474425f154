import { ExpiringCache } from '../platform/expiring-cache.ts';
import { oncePerRuntime, type Runtime } from '../platform/runtime.ts';
import { CATALOGUE, SETTING_NAMES, type SettingName, type SettingValues } from './catalogue.ts';
import { type LayersOf, readLayers } from './setting-layers.ts';

export const SETTINGS_CACHE_MS = 5000;

const cacheFor = oncePerRuntime((runtime) => new ExpiringCache<SettingValues>(runtime, SETTINGS_CACHE_MS));

/** The settings in force, at most five seconds old. */
export function currentSettings(runtime: Runtime): Promise<SettingValues> {
  return cacheFor(runtime).get('all', async () => valuesOf(await readLayers(runtime)));
}

function valuesOf(layersOf: LayersOf): SettingValues {
  const valueOf = (name: SettingName): unknown => CATALOGUE[name].type.parse(layersOf(name)[0].value.trim());
  return Object.fromEntries(SETTING_NAMES.map((name) => [name, valueOf(name)])) as SettingValues;
}
