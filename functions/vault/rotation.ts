import type { Invocation } from '../platform/worker.ts';
import { seal } from './cipher.ts';
import { type Keyring, type Keys, openWith } from './keyring.ts';
import type { SealedStore } from './store.ts';

export interface RotationProgress {
  readonly keyId: string;
  readonly oldKeyId: string | null;
  /** How many values the current secret opens, how many the old one, and how many neither. */
  readonly current: number;
  readonly remaining: number;
  readonly unreadable: number;
}

/** Each value names its key, so the table itself is the cursor, and a run can stop anywhere. */
export async function reencrypt(keyring: Keyring, store: SealedStore, { hasTime, log }: Invocation): Promise<void> {
  if (!(await keyring.cached()).old) return;
  // A cached pair could undo a rotation that has been reversed since.
  const keys = await keyring.fresh();

  let reencrypted = 0;
  for await (const [name, sealed] of store.all()) {
    if (!hasTime()) break;
    const value = sealed.keyId === keys.current.id ? undefined : openWith(keys, name, sealed);
    if (value !== undefined && (await store.replace(name, sealed, seal(keys.current, name, value)))) reencrypted += 1;
  }
  if (reencrypted > 0) log.info('values re-encrypted', { reencrypted, keyId: keys.current.id });
}

export async function measureRotation(keys: Keys, store: SealedStore): Promise<RotationProgress> {
  const counts = { current: 0, remaining: 0, unreadable: 0 };
  for await (const [name, sealed] of store.all()) {
    if (openWith(keys, name, sealed) === undefined) counts.unreadable += 1;
    else counts[sealed.keyId === keys.current.id ? 'current' : 'remaining'] += 1;
  }
  return { keyId: keys.current.id, oldKeyId: keys.old?.id ?? null, ...counts };
}
