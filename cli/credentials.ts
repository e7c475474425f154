import { unescape } from 'node:querystring';

/** Hiding anything shorter would blot out ordinary words. */
const SHORTEST_SECRET = 8;

export interface Credentials {
  /** `id:secret`. Beats credentials in the URL. */
  readonly key?: string;
  readonly token?: string;
}

/** The refusal does not quote the URL, which may hold a secret. */
export function parseUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !url.search && !url.hash && !url.pathname.includes('@')) return url;
  throw new Error(
    'the URL must look like https://HOST[:PORT][/PREFIX]. In credentials before the host, percent-encode / ? and #.',
  );
}

export function authorizationOf({ key, token }: Credentials, url: URL): string | undefined {
  if (key !== undefined && token !== undefined) throw new Error('give a key or a token, not both.');
  if (token !== undefined) {
    if (!/^[!-~]+$/.test(token.trim())) throw new Error('a token must be printable ASCII, with no spaces.');
    return `Bearer ${token.trim()}`;
  }
  const credentials = key?.trim() ?? (url.username ? unescape(`${url.username}:${url.password}`) : undefined);
  if (credentials === undefined) return undefined;
  if (!/^[^:]+:/.test(credentials)) throw new Error('a key must have the form id:secret.');
  return `Basic ${Buffer.from(credentials).toString('base64')}`;
}

/** The credentials as they are sent, and the secret within them. */
export function secretsIn(authorization = ''): string[] {
  const [scheme, sent = ''] = authorization.split(' ');
  const credentials = scheme === 'Basic' ? Buffer.from(sent, 'base64').toString() : sent;
  return [sent, credentials.slice(credentials.indexOf(':') + 1)].filter(({ length }) => length >= SHORTEST_SECRET);
}
