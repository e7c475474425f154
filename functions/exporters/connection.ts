import { unescape } from 'node:querystring';
import { type AddressPolicy, findTlsProblem, findUrlProblem, type TlsMaterial } from '../platform/outbound/index.ts';
import { type Config, invalidConfig, URL_KEY } from './config.ts';

const LOCAL_URL = /^local:\/{2,3}$/i;
const MAX_URLS = 10;
const ANY_ALLOWED: AddressPolicy = { loopback: true, private: true };

const SUPPORTED_SOURCES = [
  ['basic.auth.credentials.source', ['USER_INFO', 'URL']],
  ['bearer.auth.credentials.source', ['STATIC_TOKEN']],
] as const;
const IN_PLACE_OF_FILES = [
  ['ssl.truststore.location', 'ssl.truststore.certificates'],
  ['ssl.keystore.location', 'ssl.keystore.certificate.chain and ssl.keystore.key'],
] as const;
/** What Confluent Cloud wants beside a token. */
const BEARER_HEADERS = [
  ['bearer.auth.logical.cluster', 'target-sr-cluster'],
  ['bearer.auth.identity.pool.id', 'confluent-identity-pool-id'],
] as const;

export interface RemoteConnection {
  /** Of one registry's instances, without credentials or a trailing slash. */
  readonly urls: readonly string[];
  readonly headers: Readonly<Record<string, string>>;
  readonly tls: TlsMaterial;
}

type Lookup = (key: string) => string | undefined;

/** How to reach the destination, or a refusal that says what is wrong with the config and quotes no value. */
export function connectionOf(config: Config, policy = ANY_ALLOWED): RemoteConnection | 'local' {
  const given = config.get(URL_KEY);
  if (given === undefined) throw invalidConfig(`config needs ${URL_KEY}: the destination's URL, or local:///.`);
  if (LOCAL_URL.test(given)) return 'local';

  const urls = given.split(/, *(?=https?:)/i).map((text) => readUrl(text, policy));
  if (urls.length > MAX_URLS) throw invalidConfig(`${URL_KEY} may list at most ${MAX_URLS} URLs.`);
  // Java's client takes each property with this prefix too.
  const get: Lookup = (key) => config.get(key) ?? config.get(`schema.registry.${key}`);
  return {
    urls: urls.map(({ origin, pathname }) => origin + pathname.replace(/\/+$/, '')),
    headers: headersOf(get, urls[0]),
    tls: tlsOf(get),
  };
}

function readUrl(text: string, policy: AddressPolicy): URL {
  const problem = findUrlProblem(text, policy);
  if (problem) throw invalidConfig(`${URL_KEY} ${problem}.`);
  const url = new URL(text);
  if (url.search || url.hash || url.pathname.includes('@') || /[\s\\]/.test(text) || !/^\w+:\/\/[^/]/.test(text)) {
    throw invalidConfig(`${URL_KEY} must look like https://HOST[:PORT][/PREFIX]. In credentials, encode / ? and #.`);
  }
  return url;
}

function headersOf(get: Lookup, url: URL | undefined): Record<string, string> {
  for (const [key, supported] of SUPPORTED_SOURCES) {
    const source = get(key)?.toUpperCase();
    if (source !== undefined && !supported.some((each) => each === source)) {
      throw invalidConfig(`${key} must be ${supported.join(' or ')}.`);
    }
  }
  const token = get('bearer.auth.token');
  const userInfo = get('basic.auth.user.info');
  if (token !== undefined && userInfo !== undefined) throw invalidConfig('Give Basic or Bearer credentials, not both.');
  if (token !== undefined) return bearerHeadersOf(get, token);

  const credentials = userInfo ?? (url?.username ? unescape(`${url.username}:${url.password}`) : undefined);
  if (credentials === undefined) return {};
  if (!credentials.includes(':')) throw invalidConfig('basic.auth.user.info must have the form KEY:SECRET.');
  return { authorization: `Basic ${Buffer.from(credentials).toString('base64')}` };
}

function bearerHeadersOf(get: Lookup, token: string): Record<string, string> {
  const headers: Record<string, string> = { authorization: `Bearer ${token}` };
  for (const [key, header] of BEARER_HEADERS) {
    const value = get(key);
    if (value !== undefined) headers[header] = value;
  }
  if (Object.values(headers).every((value) => /^[ -~]+$/.test(value))) return headers;
  throw invalidConfig('The bearer.auth properties must be printable ASCII.');
}

function tlsOf(get: Lookup): TlsMaterial {
  for (const [key, instead] of IN_PLACE_OF_FILES) {
    if (get(key) !== undefined) throw invalidConfig(`Weir cannot read the file in ${key}. Put PEM text in ${instead}.`);
  }
  const tls = {
    ca: asPem(get('ssl.truststore.certificates')),
    cert: asPem(get('ssl.keystore.certificate.chain')),
    key: asPem(get('ssl.keystore.key')),
    passphrase: get('ssl.key.password'),
  };
  const problem = findTlsProblem(tls);
  if (problem) throw invalidConfig(problem);
  return tls;
}

/** A properties file joins a value's lines, and OpenSSL needs them apart. */
function asPem(text: string | undefined): string | undefined {
  if (text === undefined || text.includes('\n')) return text;
  return text
    .split(/(-----[A-Z\d ]{1,64}-----)/)
    .flatMap((part) => (part.startsWith('-----') ? part : (part.replace(/\s/g, '').match(/.{1,64}/g) ?? [])))
    .join('\n');
}
