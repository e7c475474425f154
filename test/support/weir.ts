import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import type { AwsCall, AwsEndpoint, AwsReply } from '../../local/aws/call.ts';
import type { Mail } from '../../local/data/mailbox.ts';
import { type LocalOptions, type LocalWeir, startLocal } from '../../local/index.ts';
import { Client } from './http.ts';

export const START_TIME = Date.parse('2027-01-04T09:00:00Z');
export const ADMIN_KEY = { id: 'root', secret: 'a-secret-for-tests' };

/** Decides the fate of an AWS call: pass it on with `next`, answer in its place, or throw as a broken network does. */
export type Interceptor = (call: AwsCall, next: AwsEndpoint, functionName: string) => Promise<AwsReply>;

/** A folder that is removed when the test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'weir-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
  return folder;
}

/** `weir local` in this process, with a frozen clock, called as an administrator. It stops when the test ends. */
export async function startWeir(overrides: Partial<LocalOptions> = {}) {
  const state: Harness = { logs: [], skippedMs: 0 };
  const options: LocalOptions = {
    port: 0,
    dataFolder: overrides.dataFolder ?? scratchFolder(),
    frozenAt: START_TIME,
    auth: false,
    adminKey: ADMIN_KEY,
    settings: {},
    writeLog(line) {
      state.logs.push(JSON.parse(line));
      if (process.env.WEIR_TEST_LOG) console.log(line);
    },
    elapsed: () => performance.now() + state.skippedMs,
    intercept: (name, next) => (call) => state.interceptor?.(call, next, name) ?? next(call),
    ...overrides,
  };
  const weir = new TestWeir(await startLocal(options), options, state);
  onTestFinished(() => weir.stop());
  await weir.settle();
  return weir;
}

interface Harness {
  logs: Record<string, unknown>[];
  skippedMs: number;
  interceptor?: Interceptor;
}

export class TestWeir extends Client {
  readonly local: LocalWeir;
  readonly options: LocalOptions;
  readonly anonymous: Client;
  readonly #state: Harness;
  #stopped?: Promise<void>;

  constructor(local: LocalWeir, options: LocalOptions, state: Harness) {
    super(local.url, `${ADMIN_KEY.id}:${ADMIN_KEY.secret}`);
    this.local = local;
    this.options = options;
    this.anonymous = new Client(local.url);
    this.#state = state;
  }

  get logs() {
    return this.#state.logs;
  }

  /** Moves Weir's clock and waits for the work that falls due. */
  async advance(advance: string, step?: string) {
    const { status, text, body } = await this.post('/_local/clock', { advance, step });
    if (status !== 200) throw new Error(`The clock did not move: ${text}`);
    return Date.parse(body.now);
  }

  settle() {
    return this.advance('0s');
  }

  /** Ages the caches, which follow real time. */
  passRealTime(ms: number) {
    this.#state.skippedMs += ms;
  }

  /** Applies to every later AWS call, until it is replaced. */
  intercept(interceptor: Interceptor | undefined) {
    this.#state.interceptor = interceptor;
  }

  async mail(): Promise<Mail[]> {
    await this.settle();
    return (await this.get('/_local/mail')).body;
  }

  /** A client with a new key. */
  async withKey(key: { role: string; owner?: string; subjectPrefix?: string }) {
    const { status, text, body } = await this.post('/weir/v1/keys', { owner: key.role, ...key });
    if (status !== 200) throw new Error(`No key was made: ${text}`);
    return Object.assign(new Client(this.url, `${body.id}:${body.secret}`), { key: body });
  }

  /** Starts again on the same data and port, with cold caches. */
  async restart(overrides: Partial<LocalOptions> = {}): Promise<TestWeir> {
    await this.stop();
    const { dataFolder, auth, settings, frozenAt, dynamoEndpoint } = this.options;
    const port = Number(new URL(this.url).port);
    return startWeir({ dataFolder, auth, settings, frozenAt, dynamoEndpoint, port, ...overrides });
  }

  stop() {
    return (this.#stopped ??= this.local.close());
  }
}
