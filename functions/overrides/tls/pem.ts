import { createPrivateKey, type KeyObject, X509Certificate } from 'node:crypto';

export const MAX_CHAIN_LENGTH = 20;

/** Kafka takes any space inside a block, since a properties file rarely keeps the line breaks. */
const BLOCK = /-----BEGIN ([A-Z\d ]{1,40})-----([^-]*)-----END /g;

function blocksOf(pem: string, isWanted: (label: string) => boolean): { label: string; der: Buffer }[] {
  return [...pem.matchAll(BLOCK)]
    .map(([, label = '', base64 = '']) => ({ label, der: Buffer.from(base64, 'base64') }))
    .filter(({ label }) => isWanted(label));
}

/** Undefined unless there is at least one, and all can be read. */
export function readCertificates(pem: string): X509Certificate[] | undefined {
  const blocks = blocksOf(pem, (label) => label.endsWith('CERTIFICATE'));
  try {
    return blocks.length === 0 ? undefined : blocks.map(({ der }) => new X509Certificate(der));
  } catch {
    return undefined;
  }
}

export const isEncrypted = (pem: string): boolean => pem.includes('-----BEGIN ENCRYPTED PRIVATE KEY-----');

/** Undefined unless there is exactly one key, in PKCS #8, the only form that Kafka reads. */
export function readPrivateKey(pem: string, passphrase?: string): KeyObject | undefined {
  const [block, ...others] = blocksOf(pem, (label) => /^(ENCRYPTED )?PRIVATE KEY$/.test(label));
  if (!block || others.length > 0) return undefined;
  try {
    return createPrivateKey({ key: block.der, format: 'der', type: 'pkcs8', passphrase });
  } catch {
    return undefined;
  }
}

const isIssuedBy = (certificate: X509Certificate, issuer: X509Certificate): boolean =>
  certificate.checkIssued(issuer) && certificate.verify(issuer.publicKey);

/** Whether the chain, which starts with the broker's own certificate, leads to one of the trusted. */
export function isTrusted(chain: readonly X509Certificate[], trusted: readonly X509Certificate[]): boolean {
  const [certificate, ...rest] = chain;
  if (!certificate) return false;
  if (trusted.some((each) => each.raw.equals(certificate.raw) || isIssuedBy(certificate, each))) return true;
  const issuer = rest.find((each) => each.ca && isIssuedBy(certificate, each));
  return issuer !== undefined && isTrusted([issuer, ...rest.filter((each) => each !== issuer)], trusted);
}
