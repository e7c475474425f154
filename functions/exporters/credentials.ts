/** A config that has credentials is kept whole in the vault, which also ties them to the URL that they are for. */

import type { Write } from '../platform/dynamodb/index.ts';
import type { Runtime } from '../platform/runtime.ts';
import { vaultOf } from '../vault/index.ts';
import { type Config, hidesSomething, parseConfig, printConfig, shownConfigOf } from './config.ts';
import type { Exporter } from './exporter.ts';

const vaultNameOf = (id: string): string => `exporter/${id}`;

export async function readConfig(runtime: Runtime, { id, shownConfig }: Exporter): Promise<Config> {
  const shown = parseConfig(shownConfig);
  const whole = hidesSomething(shown) ? await vaultOf(runtime).read(vaultNameOf(id)) : undefined;
  return whole === undefined ? shown : parseConfig(whole);
}

/** Gives the exporter's field, and the write that must go with it. */
export async function toStoreConfig(
  runtime: Runtime,
  id: string,
  config: Config,
): Promise<{ shownConfig: string; write: Write }> {
  const shown = shownConfigOf(config);
  const write = hidesSomething(shown)
    ? await vaultOf(runtime).toPut(vaultNameOf(id), printConfig(config))
    : toDeleteConfig(runtime, id);
  return { shownConfig: printConfig(shown), write };
}

export function toDeleteConfig(runtime: Runtime, id: string): Write {
  return vaultOf(runtime).toDelete(vaultNameOf(id));
}
