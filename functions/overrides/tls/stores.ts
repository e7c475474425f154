/** Checks of a listener's key store and trust store, where they are given as PEM. */
import { isEncrypted, isTrusted, MAX_CHAIN_LENGTH, readCertificates, readPrivateKey } from './pem.ts';

export const STORE_SETTINGS = {
  key: 'ssl.keystore.key',
  keyPassword: 'ssl.key.password',
  chain: 'ssl.keystore.certificate.chain',
  trusted: 'ssl.truststore.certificates',
} as const;

/** Null is a value that the broker has and Weir cannot read. */
export type Stores = { readonly [Part in keyof typeof STORE_SETTINGS]?: string | null };

/** What is wrong with replacing a listener's stores, if anything. */
export function findStoreProblem(before: Stores, after: Stores, isInterBroker: boolean): string | undefined {
  const changes = (...parts: (keyof Stores)[]): boolean => parts.some((part) => before[part] !== after[part]);
  for (const part of ['chain', 'trusted'] as const) {
    const pem = after[part];
    if (changes(part) && typeof pem === 'string' && !readCertificates(pem)) {
      return `${STORE_SETTINGS[part]} must be X.509 certificates in PEM`;
    }
  }
  const keyProblem = changes('key', 'keyPassword', 'chain')
    ? findKeyProblem(after, changes('key', 'chain'))
    : undefined;
  return keyProblem ?? (isInterBroker && changes('chain', 'trusted') ? findTrustProblem(before, after) : undefined);
}

function findKeyProblem({ key, keyPassword, chain }: Stores, isNewIdentity: boolean): string | undefined {
  const certificates = readCertificates(chain ?? '') ?? [];
  if (certificates.length > MAX_CHAIN_LENGTH) return `a chain may have at most ${MAX_CHAIN_LENGTH} certificates`;

  // A broker takes a key that does not fit on any but the inter-broker listener, and then no client can connect.
  const needs = [key, chain, key && isEncrypted(key) ? keyPassword : ''];
  if (needs.includes(null)) {
    if (!isNewIdentity || !(key || chain)) return undefined;
    return 'Weir cannot read the rest of the key store to check it. Give the key, its password and the chain together';
  }
  if (typeof key !== 'string') return undefined;

  const privateKey = readPrivateKey(key, keyPassword?.trim());
  if (!privateKey) {
    return isEncrypted(key)
      ? `${STORE_SETTINGS.keyPassword} does not decrypt ${STORE_SETTINGS.key}`
      : `${STORE_SETTINGS.key} must be one private key in PEM, as PKCS #8. openssl pkcs8 -topk8 converts other forms`;
  }
  const fits = certificates[0]?.checkPrivateKey(privateKey) ?? true;
  return fits ? undefined : `${STORE_SETTINGS.key} does not fit the first certificate of ${STORE_SETTINGS.chain}`;
}

/** Brokers change one at a time, so one with the new stores must still get on with one that has the old. */
function findTrustProblem(before: Stores, after: Stores): string | undefined {
  const distrusts = (truster: Stores, holder: Stores): boolean => {
    const [trusted, chain] = [readCertificates(truster.trusted ?? ''), readCertificates(holder.chain ?? '')];
    return trusted !== undefined && chain !== undefined && !isTrusted(chain, trusted);
  };
  const advice = 'To change the authority, trust both, then replace the key stores, then drop the old one';
  if (before.chain !== after.chain && distrusts(before, after)) {
    return `it is the inter-broker listener, and its present trust store does not trust the new certificate. ${advice}`;
  }
  if (before.trusted !== after.trusted && distrusts(after, before)) {
    return `it is the inter-broker listener, and the new trust store does not trust its present certificate. ${advice}`;
  }
  return distrusts(after, after)
    ? 'it is the inter-broker listener, and the new trust store does not trust the new certificate'
    : undefined;
}
