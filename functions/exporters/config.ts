import { type HttpError, quote } from '../platform/http/index.ts';
import { HIDDEN } from '../vault/index.ts';
import { refuse } from './errors.ts';

/** An exporter's `config`: the properties of a client of the destination. */
export type Config = ReadonlyMap<string, string>;

export const URL_KEY = 'schema.registry.url';

const MAX_ENTRIES = 100;
const MAX_BYTES = 200 * 1024;
const MAX_SHOWN_BYTES = 16 * 1024;

/** Wide on purpose: people paste whole client files, with secrets that Weir has no use for. */
const SECRET_KEY = /pass|secret|token|user.?info|jaas|authorization|certificate|key$|credentials?$/i;
const CREDENTIALS_IN_URL = /(?<=\/\/)[^/]*@/g;
const AUTH_SCHEMES = ['basic.auth.', 'bearer.auth.'];

export const invalidConfig = (message: string): HttpError => refuse('invalidConfig', message);

function show(key: string, value: string): string {
  return SECRET_KEY.test(key) ? HIDDEN : value.replace(CREDENTIALS_IN_URL, `${HIDDEN}@`);
}

export function shownConfigOf(config: Config): Config {
  return new Map([...config].map(([key, value]) => [key, show(key, value)]));
}

export const printConfig = (config: Config): string => JSON.stringify(Object.fromEntries(config));
export const parseConfig = (json: string): Config =>
  new Map(Object.entries(JSON.parse(json) as Record<string, string>));

/** Whether some value is hidden, so that the config as shown is not the whole of it. */
export const hidesSomething = (shown: Config): boolean => [...shown.values()].some((value) => value.includes(HIDDEN));

/**
 * Lays a request's properties over the stored ones. Null or empty text removes one, a value sent back as it was shown
 * stays, and credentials of one scheme replace those of the other.
 */
export function patchConfig(stored: Config, given: unknown): Config {
  const patch = readPatch(given);
  const config = new Map(stored);
  const isInPatch = (scheme: string): boolean => patch.some(([key, value]) => key.includes(scheme) && value !== '');
  const replaced = AUTH_SCHEMES.some(isInPatch) ? AUTH_SCHEMES.filter((scheme) => !isInPatch(scheme)) : [];
  for (const key of stored.keys()) if (replaced.some((scheme) => key.includes(scheme))) config.delete(key);

  for (const [key, value] of patch) {
    const before = stored.get(key);
    if (value === '') config.delete(key);
    else if (before === undefined || value !== show(key, before)) config.set(key, value);
  }
  requireStorable(config);
  return config;
}

function readPatch(given: unknown): [string, string][] {
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    throw invalidConfig(`config must be a JSON object, with at least ${URL_KEY}.`);
  }
  return Object.entries(given).map(([key, value]: [string, unknown]) => {
    if (value === null) return [key, ''];
    if (typeof value === 'string') return [key, value.trim()];
    if (typeof value === 'number' || typeof value === 'boolean') return [key, String(value)];
    throw invalidConfig(`The value of ${quote(key)} must be text.`);
  });
}

function requireStorable(config: Config): void {
  const bytesOf = (each: Config): number => Buffer.byteLength(printConfig(each));
  if (config.size > MAX_ENTRIES || bytesOf(config) > MAX_BYTES || bytesOf(shownConfigOf(config)) > MAX_SHOWN_BYTES) {
    throw invalidConfig(
      `config may have ${MAX_ENTRIES} properties and ${MAX_BYTES} bytes, ${MAX_SHOWN_BYTES} of them not hidden.`,
    );
  }
  const [unknown] = [...config].find(([, value]) => value.includes(HIDDEN)) ?? [];
  if (unknown !== undefined) {
    throw invalidConfig(
      `${quote(unknown)} has ${HIDDEN}, but Weir has no value for it that it can read. Send the value.`,
    );
  }
}
