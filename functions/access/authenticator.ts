import { timingSafeEqual } from 'node:crypto';
import type { Caller } from '../platform/caller.ts';
import { ExpiringCache } from '../platform/expiring-cache.ts';
import type { Runtime } from '../platform/runtime.ts';
import { type ApiKey, hashSecret, KeyStore } from './key-store.ts';

/** How long an instance trusts a key that it has read, and so how long a revocation can take. */
const KEY_CACHE_MS = 20_000;

export type Authenticate = (authorization: string) => Promise<Caller | undefined>;

export function createAuthenticator(runtime: Runtime, cacheMs = KEY_CACHE_MS): Authenticate {
  const store = new KeyStore(runtime);
  const keys = new ExpiringCache<ApiKey | undefined>(runtime, cacheMs);

  return async (authorization) => {
    const [, id, secret] = /^([^:]+):(.+)$/s.exec(credentialsIn(authorization)) ?? [];
    if (id === undefined || secret === undefined) return undefined;

    const key = await keys.get(id, () => store.find(id));
    if (!key || key.revokedAt !== undefined) return undefined;
    if (!timingSafeEqual(Buffer.from(hashSecret(secret)), Buffer.from(key.secretHash))) return undefined;
    return { keyId: id, owner: key.owner, role: key.role, subjectPrefix: key.subjectPrefix };
  };
}

function credentialsIn(authorization: string): string {
  const [, scheme, value = ''] = /^(basic|bearer) +(.+)$/i.exec(authorization.trim()) ?? [];
  return scheme?.toLowerCase() === 'basic' ? Buffer.from(value, 'base64').toString() : value;
}
