import { createCipheriv, createDecipheriv, randomBytes, scryptSync } from 'node:crypto';

// Stored values depend on all of these.
const ALGORITHM = 'aes-256-gcm';
const SALT = 'weir-vault-1';
const KEY_BYTES = 32;
const KEY_ID_BYTES = 8;
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

export interface VaultKey {
  /** Tells keys apart, and gives nothing of them away. */
  readonly id: string;
  readonly bytes: Buffer;
}

export interface Sealed {
  readonly keyId: string;
  readonly nonce: string;
  readonly tag: string;
  readonly ciphertext: Uint8Array;
}

/** Slow on purpose, because a person may have chosen the secret. */
export function deriveKey(secret: string): VaultKey {
  const derived = scryptSync(secret, SALT, KEY_BYTES + KEY_ID_BYTES, { N: 16_384, r: 8, p: 1 });
  return { bytes: derived.subarray(0, KEY_BYTES), id: derived.subarray(KEY_BYTES).toString('hex') };
}

/** The name is authenticated, so a value that is copied under another name does not open. */
export function seal(key: VaultKey, name: string, value: string): Sealed {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv(ALGORITHM, key.bytes, nonce).setAAD(Buffer.from(name));
  const ciphertext = Buffer.concat([cipher.update(value), cipher.final()]);
  return { keyId: key.id, nonce: nonce.toString('base64'), tag: cipher.getAuthTag().toString('base64'), ciphertext };
}

/** Gives `undefined` if the key, the name or any stored byte is not what it was. */
export function unseal(key: VaultKey, name: string, { nonce, tag, ciphertext }: Sealed): string | undefined {
  try {
    const decipher = createDecipheriv(ALGORITHM, key.bytes, Buffer.from(nonce, 'base64'), { authTagLength: TAG_BYTES });
    decipher.setAAD(Buffer.from(name)).setAuthTag(Buffer.from(tag, 'base64'));
    return Buffer.concat([decipher.update(ciphertext), decipher.final()]).toString();
  } catch {
    return undefined;
  }
}
