import { ExpiringCache } from '../platform/expiring-cache.ts';
import { oncePerRuntime, type Runtime } from '../platform/runtime.ts';
import { CATALOGUE, type SecretSettingName, SETTING_NAMES, type SettingName, type SettingValues } from './catalogue.ts';
import { type LayersOf, SettingsStore } from './settings-store.ts';

const SETTINGS_CACHE_MS = 5000;

function valuesOf(layersOf: LayersOf): SettingValues {
  const valueOf = (name: SettingName): unknown => CATALOGUE[name].type.parse(layersOf(name)[0].value.trim());
  return Object.fromEntries(SETTING_NAMES.map((name) => [name, valueOf(name)])) as SettingValues;
}

const readerFor = oncePerRuntime((runtime) => {
  const store = new SettingsStore(runtime);
  const cache = new ExpiringCache<SettingValues>(runtime, SETTINGS_CACHE_MS);
  return () => cache.get('all', async () => valuesOf(await store.readLayers()));
});

/** The settings in force, at most five seconds old. */
export function currentSettings(runtime: Runtime): Promise<SettingValues> {
  return readerFor(runtime)();
}

const secretReaderFor = oncePerRuntime((runtime) => {
  const store = new SettingsStore(runtime);
  const cache = new ExpiringCache<string | null>(runtime, SETTINGS_CACHE_MS);
  return (name: SecretSettingName) => cache.get(name, () => store.readSecret(name));
});

/** Null when it is not set. The function needs `GetItem` on the vault, and the encoder secret. */
export function secretSetting(runtime: Runtime, name: SecretSettingName): Promise<string | null> {
  return secretReaderFor(runtime)(name);
}
