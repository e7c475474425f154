import { ExpiringCache } from '../platform/expiring-cache.ts';
import { oncePerRuntime, type Runtime } from '../platform/runtime.ts';
import { vaultOf } from '../vault/index.ts';
import type { SecretSettingName } from './catalogue.ts';
import { readDynamicSettings, staticSettings } from './setting-layers.ts';
import { SETTINGS_CACHE_MS } from './settings.ts';

const cacheFor = oncePerRuntime((runtime) => new ExpiringCache<string | null>(runtime, SETTINGS_CACHE_MS));

/** Null when it is not set. The function needs `GetItem` on the vault, and the encoder secret. */
export function secretSetting(runtime: Runtime, name: SecretSettingName): Promise<string | null> {
  return cacheFor(runtime).get(name, async () => {
    const override = (await readDynamicSettings(runtime)).values.get(name);
    const { secret, value = staticSettings(runtime)[name] } = override ?? {};
    return (secret === undefined ? value : await vaultOf(runtime).read(secret))?.trim() || null;
  });
}
