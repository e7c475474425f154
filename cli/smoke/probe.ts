import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import * as z from 'zod/mini';
import { type RegistryClient, RegistryError, type RequestOptions } from '../client.ts';

const FIRST_POLL_MS = 25;
const LONGEST_POLL_MS = 2000;
const MAX_SHOWN_LENGTH = 300;

/** What a check has to work with. */
export interface Probe {
  readonly api: RegistryClient;
  /** Starts the name of everything that the run makes. */
  readonly name: string;
  /** False for `weir local` without `--auth`. */
  readonly needsKeys: boolean;
  /** How long to wait for each piece of background work. */
  readonly waitMs: number;
  readonly signal: AbortSignal;
  /** The same host with another key, or with none. */
  withKey(key?: string): RegistryClient;
}

export interface Check {
  /** What holds if it passes. */
  readonly claim: string;
  run(probe: Probe): Promise<void>;
}

export interface Feature {
  readonly name: string;
  /** Each builds on those before it, so a failure ends them. */
  readonly checks: readonly Check[];
  /** Finds the run's things by name, so it also removes one whose creation was repeated or never answered. */
  sweep?(probe: Probe): Promise<void>;
}

/** The deployment is set up so that the check does not apply. */
export class Skip extends Error {}

type Shape<Value> = z.ZodMiniType<Value>;

/** Validates an answer. The refusal quotes none of it, since it may hold a secret. */
function readAs<Value>(shape: Shape<Value>, answer: unknown, request: string): Value {
  const { success, data, error } = z.safeParse(shape, answer);
  if (success) return data;
  const field = error.issues[0]?.path.join('.');
  throw new Error(
    `The answer to ${request} is not Weir's: ${field ? `${field} is missing or` : 'it is'} of the wrong type.`,
  );
}

export async function get<Value>(
  api: RegistryClient,
  route: string,
  shape: Shape<Value>,
  query?: RequestOptions['query'],
): Promise<Value> {
  return readAs(shape, await api.get(route, query), `GET ${route}`);
}

export async function post<Value>(
  api: RegistryClient,
  route: string,
  body: unknown,
  shape: Shape<Value>,
): Promise<Value> {
  return readAs(shape, await api.post(route, body), `POST ${route}`);
}

export function expectSame(what: string, actual: unknown, expected: unknown): void {
  if (!isDeepStrictEqual(actual, expected))
    throw new Error(`${what}: expected ${show(expected)}, got ${show(actual)}.`);
}

export async function expectRefusal(what: string, status: number, request: Promise<unknown>): Promise<RegistryError> {
  try {
    await request;
  } catch (error) {
    if (!(error instanceof RegistryError)) throw error;
    if (error.status === status) return error;
    throw new Error(`${what} should get ${status}: ${error.message}`, { cause: error });
  }
  throw new Error(`${what} should get ${status}, but was accepted.`);
}

/** Waits for background work. `findProblem` says what is still amiss, or throws if waiting cannot mend it. */
export async function eventually(
  { waitMs, signal }: Probe,
  findProblem: () => Promise<string | undefined>,
): Promise<void> {
  const deadline = performance.now() + waitMs;
  for (let pauseMs = FIRST_POLL_MS; ; pauseMs = Math.min(pauseMs * 1.5, LONGEST_POLL_MS)) {
    const problem = await findProblem();
    if (problem === undefined) return;
    if (performance.now() >= deadline) throw new Error(`After ${waitMs / 1000} s, ${problem}`);
    await sleep(pauseMs, undefined, { signal });
  }
}

/** For `.catch` in a sweep: a delete that was repeated finds its thing gone. */
export function ignoreGone(error: unknown): undefined {
  if (error instanceof RegistryError && error.status === 404) return undefined;
  throw error;
}

function show(value: unknown): string {
  const text = value === undefined ? 'nothing' : JSON.stringify(value);
  return text.length > MAX_SHOWN_LENGTH ? `${text.slice(0, MAX_SHOWN_LENGTH)}…` : text;
}
