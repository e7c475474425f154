import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';

export const WEIR_BIN = process.env.WEIR_BIN ?? 'dist/bin/weir.js';
const READY_POLL_MS = 5;

export interface WeirOptions {
  /** Flags of `weir local`. */
  readonly args?: readonly string[];
  /** @default an empty folder, which is removed afterwards */
  readonly dataFolder?: string;
  readonly env?: Readonly<Record<string, string>>;
}

export interface Usage {
  readonly cpuSeconds: number;
  readonly residentMb: number;
  readonly peakResidentMb: number;
}

/** A built `weir local`, in a process of its own. */
export class WeirProcess {
  readonly url: string;
  readonly #pid: number | undefined;
  readonly #key: string | undefined;

  constructor(url: string, pid: number | undefined, key?: string) {
    this.url = url;
    this.#pid = pid;
    this.#key = key;
  }

  /** The same process, called with `id:secret`. */
  withKey(key: string): WeirProcess {
    return new WeirProcess(this.url, this.#pid, key);
  }

  /** Throws unless the answer is a success. */
  async call<Answer>(path: string, body?: unknown, method = body === undefined ? 'GET' : 'POST'): Promise<Answer> {
    const headers = { 'content-type': 'application/json', ...(this.#key && { authorization: `Bearer ${this.#key}` }) };
    const response = await fetch(this.url + path, { method, headers, body: JSON.stringify(body) });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path} answered ${response.status}: ${text}`);
    return JSON.parse(text || 'null') as Answer;
  }

  /** Waits until no background work is left, after moving the clock. */
  async advance(by: string): Promise<void> {
    await this.call('/_local/clock', { advance: by });
  }

  /** The AWS calls and capacity units that `work` causes. */
  async spentOn(work: () => Promise<unknown>): Promise<Record<string, number>> {
    const before = await this.call<Record<string, number>>('/_local/calls');
    await work();
    const after = await this.call<Record<string, number>>('/_local/calls');
    return Object.fromEntries(Object.entries(after).map(([name, count]) => [name, count - (before[name] ?? 0)]));
  }

  /** As Linux counts it, over all threads. */
  usage(): Usage {
    const status = readFileSync(`/proc/${this.#pid}/status`, 'utf8');
    const megabytes = (field: string): number => Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)?.[1]) / 1024;
    const [userTicks, systemTicks] = readFileSync(`/proc/${this.#pid}/stat`, 'utf8').split(' ').slice(13, 15);
    const cpuSeconds = (Number(userTicks) + Number(systemTicks)) / Number(execFileSync('getconf', ['CLK_TCK']));
    return { cpuSeconds, residentMb: megabytes('VmRSS'), peakResidentMb: megabytes('VmHWM') };
  }
}

export async function inScratchFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'weir-bench-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Runs Weir for as long as `work` takes. Its log goes to a file, so that reading it costs the benchmark nothing. */
export function withWeir<Result>(options: WeirOptions, work: (weir: WeirProcess) => Promise<Result>): Promise<Result> {
  return inScratchFolder(async (scratch) => {
    const { args = [], dataFolder = join(scratch, 'data') } = options;
    const command = [WEIR_BIN, 'local', '--port', '0', '--data', dataFolder, ...args];
    const logFile = join(scratch, 'log');
    const log = openSync(logFile, 'w');
    const env = { ...process.env, ...options.env };
    const child = spawn(process.execPath, command, { env, stdio: ['ignore', log, 'inherit'] });
    const ended = once(child, 'exit');
    closeSync(log);
    try {
      return await work(new WeirProcess(await urlOnceReady(child, logFile), child.pid));
    } finally {
      child.kill();
      await ended;
    }
  });
}

async function urlOnceReady(child: ChildProcess, logFile: string): Promise<string> {
  while (child.exitCode === null) {
    const [url] = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec(readFileSync(logFile, 'utf8')) ?? [];
    if (url) return url;
    await setTimeout(READY_POLL_MS);
  }
  throw new Error('weir local did not start');
}
