import { Store } from '../app/store.ts';
import { apiKey, forgetKey } from './key.ts';

/** The console is at `ui/` below it, whatever prefix the deployment has. */
export const API_ROOT = new URL('..', document.baseURI).href.replace(/\/$/, '');

/** A little over the time that API Gateway gives a function. */
const TIMEOUT_MS = 35_000;

/** Whether the latest request got any answer. */
export const isAnswering = new Store(true);

class ApiError extends Error {
  override readonly name = 'ApiError';
  /** 0 when no answer came. */
  readonly status: number;
  readonly body: unknown;

  constructor(status: number, body: unknown) {
    super(messageIn(body) ?? `Weir answered with status ${status}.`);
    this.status = status;
    this.body = body;
  }
}

/** Each family of routes words its refusals in its own shape. */
function messageIn(body: unknown): string | undefined {
  if (typeof body !== 'object' || body === null) return undefined;
  const fields = new Map<string, unknown>(Object.entries(body));
  return ['message', 'reason', 'error'].map((name) => fields.get(name)).find((value) => typeof value === 'string');
}

interface Options {
  readonly body?: unknown;
  /** @default the key that is signed in */
  readonly key?: string;
}

interface Reply {
  readonly status: number;
  readonly link: string | null;
  readonly text: string;
}

async function request<Answer>(method: string, path: string, options: Options): Promise<Answer> {
  return parse((await send(method, path, options)).text) as Answer;
}

async function send(method: string, path: string, { body, key = apiKey.value }: Options): Promise<Reply> {
  const headers = new Headers({ accept: 'application/json' });
  if (key !== undefined) headers.set('authorization', `Basic ${toBase64(key)}`);
  if (body !== undefined) headers.set('content-type', 'application/json');

  const reply = await exchange(path, { method, headers, body: JSON.stringify(body) });
  const { status, text } = reply;
  if (status === 401 && key === apiKey.value) forgetKey();
  if (status >= 400) throw new ApiError(status, parse(text));
  return reply;
}

async function exchange(path: string, init: RequestInit): Promise<Reply> {
  try {
    // Without credentials, a 401 does not open the browser's own password prompt.
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const response = await fetch(API_ROOT + path, { ...init, credentials: 'omit', signal });
    const text = await response.text();
    isAnswering.set(true);
    return { status: response.status, link: response.headers.get('link'), text };
  } catch {
    isAnswering.set(false);
    throw new ApiError(0, { message: 'Weir did not answer. Check your connection.' });
  }
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

const toBase64 = (text: string): string => btoa(String.fromCharCode(...new TextEncoder().encode(text)));

/** Paths start with a slash. Build those that hold a name with `path` and `withQuery`. */
export const api = {
  get: <Answer>(path: string, key?: string): Promise<Answer> => request('GET', path, { key }),
  post: <Answer>(path: string, body?: unknown): Promise<Answer> => request('POST', path, { body }),
  put: <Answer>(path: string, body?: unknown): Promise<Answer> => request('PUT', path, { body }),
  delete: <Answer>(path: string): Promise<Answer> => request('DELETE', path, {}),
};

export interface LinkedPage<Item> {
  readonly items: readonly Item[];
  /** The query for the next page, while there may be one. */
  readonly next?: URLSearchParams;
}

/** For the lists that are continued by a `Link` header. */
export async function getPage<Item>(path: string): Promise<LinkedPage<Item>> {
  const { text, link } = await send('GET', path, {});
  const [, next] = /<\?([^>]*)>; rel="next"/.exec(link ?? '') ?? [];
  return { items: parse(text) as Item[], next: next === undefined ? undefined : new URLSearchParams(next) };
}

export function hasStatus(error: unknown, status: number): boolean {
  return error instanceof ApiError && error.status === status;
}

/** Gives `undefined` in place of a 404. */
export async function orAbsent<Answer>(answer: Promise<Answer>): Promise<Answer | undefined> {
  try {
    return await answer;
  } catch (error) {
    if (hasStatus(error, 404)) return undefined;
    throw error;
  }
}

export const asError = (thrown: unknown): Error => (thrown instanceof Error ? thrown : new Error(String(thrown)));
