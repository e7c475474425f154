import type { Override } from '../configs/index.ts';
import { type Cluster, staticVaultNameOf } from '../kafka/index.ts';
import { HIDDEN } from '../vault/index.ts';
import { normalName } from './catalogue/names.ts';

/** A cluster's `staticConfig`, under the names that overrides have. Of two spellings, the one that Kafka reads counts. */
export function staticOverrides({ id, staticConfig }: Pick<Cluster, 'id' | 'staticConfig'>): Map<string, Override> {
  const overrides = new Map<string, Override>();
  for (const [given, value] of Object.entries(staticConfig)) {
    const name = normalName('broker', given);
    if (name !== given && Object.hasOwn(staticConfig, name)) continue;
    overrides.set(name, { value: value.trim(), secret: value === HIDDEN ? staticVaultNameOf(id, given) : undefined });
  }
  return overrides;
}
