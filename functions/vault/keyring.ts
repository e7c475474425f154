import * as z from 'zod/mini';
import { ExpiringCache } from '../platform/expiring-cache.ts';
import type { Runtime } from '../platform/runtime.ts';
import { readSecret } from '../platform/secrets.ts';
import { deriveKey, type Sealed, unseal, type VaultKey } from './cipher.ts';

const KEYS_CACHE_MS = 5 * 60_000;

const encoderSecret = z.object({ secret: z.string().check(z.minLength(1)), oldSecret: z.optional(z.string()) });

export interface Keys {
  readonly current: VaultKey;
  /** Set during a rotation. */
  readonly old?: VaultKey;
}

export function openWith({ current, old }: Keys, name: string, sealed: Sealed): string | undefined {
  const key = [current, old].find((each) => each?.id === sealed.keyId);
  return key && unseal(key, name, sealed);
}

/** The keys that the encoder secret in Secrets Manager gives. */
export class Keyring {
  readonly #runtime: Runtime;
  readonly #cache: ExpiringCache<Keys>;
  readonly #derived = new Map<string, VaultKey>();

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
    this.#cache = new ExpiringCache(runtime, KEYS_CACHE_MS);
  }

  cached(): Promise<Keys> {
    return this.#cache.get('keys', () => this.#load());
  }

  fresh(): Promise<Keys> {
    this.#cache.forget('keys');
    return this.cached();
  }

  async #load(): Promise<Keys> {
    const { secret, oldSecret } = parseSecret(await readSecret(this.#runtime, 'encoder_secret'));
    const isRotating = oldSecret && oldSecret !== secret;
    return { current: this.#keyFor(secret), old: isRotating ? this.#keyFor(oldSecret) : undefined };
  }

  #keyFor(secret: string): VaultKey {
    const key = this.#derived.get(secret) ?? deriveKey(secret);
    this.#derived.set(secret, key);
    return key;
  }
}

function parseSecret(text: string): z.infer<typeof encoderSecret> {
  try {
    return encoderSecret.parse(JSON.parse(text));
  } catch {
    // Not the parser's error, which would quote the secret.
    throw new Error('The encoder secret must be JSON with the text fields secret and, to rotate it, oldSecret');
  }
}
