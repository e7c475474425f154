import { createPrivateKey, type KeyObject, X509Certificate } from 'node:crypto';

/** All in PEM. */
export interface TlsMaterial {
  /** The authorities to trust, in place of the public ones. */
  readonly ca?: string;
  /** The client's certificate, and then its chain. */
  readonly cert?: string;
  readonly key?: string;
  readonly passphrase?: string;
}

/** Says what is wrong with the material, without quoting it, so that it can be refused before it is stored. */
export function findTlsProblem({ ca, cert, key, passphrase }: TlsMaterial): string | undefined {
  if (ca !== undefined && !firstCertificateIn(ca)) return 'The trusted certificates are not in PEM form.';
  if (cert === undefined && key === undefined) return undefined;
  if (cert === undefined || key === undefined) return 'A client certificate and its private key are needed together.';

  const certificate = firstCertificateIn(cert);
  if (!certificate) return 'The client certificate is not in PEM form.';
  const privateKey = privateKeyIn(key, passphrase);
  if (!privateKey) return 'The private key is not in PEM form, or its password is wrong.';
  return certificate.checkPrivateKey(privateKey) ? undefined : 'The private key does not fit the client certificate.';
}

function firstCertificateIn(pem: string): X509Certificate | undefined {
  try {
    return new X509Certificate(pem);
  } catch {
    return undefined;
  }
}

function privateKeyIn(key: string, passphrase = ''): KeyObject | undefined {
  try {
    return createPrivateKey({ key, passphrase });
  } catch {
    return undefined;
  }
}
