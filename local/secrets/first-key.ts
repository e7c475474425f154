import { SECRETS } from '../../lib/topology/index.ts';
import { secretIdOf } from '../addresses.ts';
import type { SharedValues } from '../data/shared-values.ts';
import type { Invoke } from '../runtime/lambdas.ts';
import { randomSecret } from './values.ts';

const INSTALLED = 'first-key-installed';

export interface AdminKey {
  readonly id: string;
  readonly secret: string;
}

/**
 * Installs the given key, or a new one if there has never been any, as a deployment would. Gives the key if it made
 * one: this is the only time that it can be seen, since only its hash is stored.
 */
export async function installFirstKey(
  given: AdminKey | undefined,
  { secrets, shared, invoke }: { secrets: Map<string, string>; shared: SharedValues; invoke: Invoke },
): Promise<AdminKey | undefined> {
  if (!given && (await shared.get(INSTALLED))) return undefined;

  // The suffix keeps two instances that start together from overwriting each other's key.
  const key = given ?? {
    id: `${SECRETS.admin_key.template?.id}-${randomSecret().slice(0, 6)}`,
    secret: randomSecret(),
  };
  secrets.set(secretIdOf('admin_key'), JSON.stringify(key));
  await invoke('first-key', {});
  await shared.offer(INSTALLED, 'true');
  return given ? undefined : key;
}
