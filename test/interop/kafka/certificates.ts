import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Both in PEM, the key as PKCS #8. */
export interface Identity {
  cert: string;
  key: string;
}

/** Makes a certificate with openssl. Without an issuer, it is a new authority's. */
export function makeCertificate(commonName: string, issuer?: Identity, hosts = 'IP:127.0.0.1,DNS:localhost'): Identity {
  const cwd = mkdtempSync(join(tmpdir(), 'weir-certificate-'));
  const args = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -keyout key -out cert'.split(' ');
  try {
    if (issuer) {
      writeFileSync(join(cwd, 'issuer'), issuer.cert + issuer.key);
      args.push('-CA', 'issuer', '-addext', 'basicConstraints=CA:FALSE', '-addext', `subjectAltName=${hosts}`);
    }
    execFileSync('openssl', [...args, '-subj', `/CN=${commonName}`], { cwd, stdio: 'pipe' });
    return { cert: readFileSync(join(cwd, 'cert'), 'utf8'), key: readFileSync(join(cwd, 'key'), 'utf8') };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
