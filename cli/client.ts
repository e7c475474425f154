import { setTimeout as sleep } from 'node:timers/promises';
import { VERSION } from '../functions/platform/version.ts';
import { authorizationOf, type Credentials, parseUrl, secretsIn } from './credentials.ts';

const DEFAULT_URL = 'http://127.0.0.1:8081';
const DEFAULT_TIMEOUT_SECONDS = 30;
const MAX_TIMEOUT_SECONDS = 3600;
const MAX_ATTEMPTS = 5;
const FIRST_BACKOFF_MS = 200;
const MAX_BACKOFF_MS = 10_000;
const MAX_QUOTED_LENGTH = 200;

/** For `parseArgs`, in every command that calls a registry. */
export const CONNECTION_FLAGS = {
  url: { type: 'string' },
  key: { type: 'string' },
  token: { type: 'string' },
  timeout: { type: 'string' },
} as const;

export const CONNECTION_HELP = `  --url URL            The registry (default: WEIR_URL, or ${DEFAULT_URL})
  --key ID:SECRET      An API key, sent as Basic credentials (default: WEIR_KEY)
  --token TOKEN        A Bearer token, in place of a key (default: WEIR_TOKEN)
  --timeout SECONDS    How long to wait for each answer (default ${DEFAULT_TIMEOUT_SECONDS})`;

export type ConnectionFlags = { readonly [Name in keyof typeof CONNECTION_FLAGS]?: string };

export interface ClientOptions extends Credentials {
  /** May have a path prefix, and `id:secret@` before the host. */
  readonly url: string;
  readonly timeoutMs?: number;
  /** The wait before the first retry. Each later one is twice as long. */
  readonly backoffMs?: number;
}

export interface RequestOptions {
  /** Undefined values are left out. */
  readonly query?: Readonly<Record<string, string | number | boolean | undefined>>;
  readonly body?: unknown;
  /** False for a request that must not arrive twice, such as deleting the latest version. */
  readonly retry?: boolean;
}

/** The registry answered, and refused. */
export class RegistryError extends Error {
  readonly status: number;
  readonly errorCode: number | undefined;
  /** The registry's own words, without the request that `message` adds. */
  readonly reason: string;

  constructor(request: string, status: number, errorCode: number | undefined, reason: string) {
    super(`${reason} (${request} answered ${status}${errorCode ? `, error ${errorCode}` : ''})`);
    this.status = status;
    this.errorCode = errorCode;
    this.reason = reason;
  }
}

/** No answer came, so a write may or may not have happened. */
export class UnreachableError extends Error {}

/** Credentials come from the flags, else from the URL, else from the environment. */
export function connect(flags: ConnectionFlags, env: NodeJS.ProcessEnv = process.env): RegistryClient {
  const url = flags.url ?? (env.WEIR_URL || DEFAULT_URL);
  const isGiven = flags.key !== undefined || flags.token !== undefined || parseUrl(url).username !== '';
  const { key, token } = isGiven ? flags : { key: env.WEIR_KEY || undefined, token: env.WEIR_TOKEN || undefined };
  const seconds = Number(flags.timeout ?? DEFAULT_TIMEOUT_SECONDS);
  if (!(seconds > 0 && seconds <= MAX_TIMEOUT_SECONDS)) {
    throw new Error(`--timeout must be a number of seconds, above 0 and at most ${MAX_TIMEOUT_SECONDS}.`);
  }
  return new RegistryClient({ url, key, token, timeoutMs: Math.ceil(seconds * 1000) });
}

/** A template tag that encodes each value as one segment: path`/subjects/${subject}/versions`. */
export function path(literals: TemplateStringsArray, ...segments: (string | number)[]): string {
  const encoded = segments.map((segment) => {
    // URL parsers drop these, even when encoded, and the request would reach another route.
    if (['', '.', '..'].includes(String(segment))) throw new Error(`'${segment}' cannot be a name in a URL.`);
    return encodeURIComponent(segment);
  });
  return String.raw(literals, ...encoded);
}

/** Calls Weir or any Confluent-compatible registry. Answers are parsed JSON, for the caller to validate. */
export class RegistryClient {
  /** Without credentials or a trailing slash, so it is safe to print. */
  readonly url: string;
  readonly #headers: Record<string, string>;
  readonly #secrets: readonly string[];
  readonly #timeoutMs: number;
  readonly #backoffMs: number;

  constructor(options: ClientOptions) {
    const url = parseUrl(options.url);
    const authorization = authorizationOf(options, url);
    this.url = `${url.origin}${url.pathname.replace(/\/+$/, '')}`;
    this.#secrets = secretsIn(authorization);
    this.#timeoutMs = options.timeoutMs ?? DEFAULT_TIMEOUT_SECONDS * 1000;
    this.#backoffMs = options.backoffMs ?? FIRST_BACKOFF_MS;
    this.#headers = {
      accept: 'application/vnd.schemaregistry.v1+json, application/json',
      'user-agent': `weir/${VERSION}`,
      ...(authorization && { authorization }),
    };
  }

  get(route: string, query?: RequestOptions['query']): Promise<unknown> {
    return this.request('GET', route, { query });
  }

  post(route: string, body?: unknown, query?: RequestOptions['query']): Promise<unknown> {
    return this.request('POST', route, { body, query });
  }

  put(route: string, body?: unknown, query?: RequestOptions['query']): Promise<unknown> {
    return this.request('PUT', route, { body, query });
  }

  delete(route: string, query?: RequestOptions['query']): Promise<unknown> {
    return this.request('DELETE', route, { query });
  }

  async request(method: string, route: string, options: RequestOptions = {}): Promise<unknown> {
    return readAnswer(`${method} ${this.url}${route}`, await this.exchange(method, route, options));
  }

  /** The answer unparsed, whatever its status. */
  async exchange(method: string, route: string, options: RequestOptions = {}): Promise<Answer> {
    const attempts = options.retry === false ? 1 : MAX_ATTEMPTS;
    for (let attempt = 1; ; attempt++) {
      const answer = await this.#send(method, route, options);
      const isLost = answer instanceof UnreachableError;
      if (attempt === attempts || !(isLost || isWorthRetrying(answer.status))) {
        if (isLost) throw answer;
        return answer;
      }
      const backoffMs = this.#backoffMs * 2 ** (attempt - 1) * (0.5 + Math.random() / 2);
      await sleep(Math.min(Math.max(backoffMs, isLost ? 0 : answer.retryAfterMs), MAX_BACKOFF_MS));
    }
  }

  /** A proxy's error page may repeat the request's headers. */
  hideSecrets(text: string): string {
    return this.#secrets.reduce((shown, secret) => shown.replaceAll(secret, '[hidden]'), text);
  }

  async #send(method: string, route: string, { query = {}, body }: RequestOptions): Promise<Answer | UnreachableError> {
    const url = new URL(`${this.url}${route}`);
    for (const [name, value] of Object.entries(query)) {
      if (value !== undefined) url.searchParams.set(name, String(value));
    }
    try {
      const response = await fetch(url, {
        method,
        headers: body === undefined ? this.#headers : { ...this.#headers, 'content-type': 'application/json' },
        body: body === undefined ? undefined : JSON.stringify(body),
        redirect: 'manual',
        signal: AbortSignal.timeout(this.#timeoutMs),
      });
      const retryAfterMs = Number(response.headers.get('retry-after')) * 1000 || 0;
      const type = response.headers.get('content-type') ?? '';
      const text = await response.text();
      return { status: response.status, type, retryAfterMs, text: response.ok ? text : this.hideSecrets(text) };
    } catch (error) {
      return new UnreachableError(`cannot reach ${this.url}: ${this.#causeOf(error)}.`);
    }
  }

  #causeOf(error: unknown): string {
    if (!(error instanceof Error)) return String(error);
    if (error.name === 'TimeoutError') return `no answer in ${this.#timeoutMs / 1000} s`;
    const cause: NodeJS.ErrnoException = error.cause instanceof Error ? error.cause : error;
    return cause.message.trim() || cause.code || error.message;
  }
}

/** For `.catch`: the registry's own "not found" becomes undefined. A 404 from a wrong URL stays an error. */
export function ignoreNotFound(error: unknown): undefined {
  if (error instanceof RegistryError && error.status === 404 && (error.errorCode ?? 0) > 40_400) return undefined;
  throw error;
}

export interface Answer {
  readonly status: number;
  readonly type: string;
  readonly retryAfterMs: number;
  readonly text: string;
}

function isWorthRetrying(status: number): boolean {
  return status === 408 || status === 429 || (status >= 500 && status !== 501);
}

function readAnswer(request: string, { status, text }: Answer): unknown {
  const refuse = (reason: string, errorCode?: number): never => {
    throw new RegistryError(request, status, errorCode, reason);
  };
  if (status >= 300 && status < 400) refuse('Redirects are not followed. Give the final URL.');

  const body = parseJson(text);
  if (status < 300) return body === undefined && text !== '' ? refuse('The answer is not JSON. Check the URL.') : body;

  const fields: { message?: unknown; reason?: unknown; error_code?: unknown } =
    typeof body === 'object' && body ? body : {};
  const quoted = text.slice(0, MAX_QUOTED_LENGTH).replace(/\s+/g, ' ').trim() || 'The request was refused.';
  const reason = [fields.message, fields.reason].find((each) => typeof each === 'string') ?? quoted;
  return refuse(reason, typeof fields.error_code === 'number' ? fields.error_code : undefined);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
