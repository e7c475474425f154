import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { format } from 'node:util';
import { onTestFinished, vi } from 'vitest';
import { type Command, main } from '../../cli/main.ts';
import { scratchFolder } from './weir.ts';

const BUILT_WEIR = fileURLToPath(new URL('../../dist/bin/weir.js', import.meta.url));
const WEIR_VARIABLES = ['WEIR_URL', 'WEIR_KEY', 'WEIR_TOKEN', 'WEIR_ADMIN_KEY'];

interface RunOptions {
  env?: Record<string, string>;
  cwd?: string;
  input?: string;
  /** A command that is given the program to run as its last arguments. */
  under?: string[];
}

/** The developer's own settings must not point a test at a real registry. */
function withoutOwnSettings(env: Record<string, string> = {}) {
  return { ...Object.fromEntries(WEIR_VARIABLES.map((name) => [name, ''])), ...env };
}

/** Runs a command in this process as `weir NAME ARGS` would, and captures its console. It needs no build. */
export async function runCommand(
  name: string,
  command: Command,
  args: string[],
  { env }: Pick<RunOptions, 'env'> = {},
) {
  const output = { stdout: '', stderr: '' };
  const spies = [
    vi.spyOn(console, 'log').mockImplementation((...values) => void (output.stdout += `${format(...values)}\n`)),
    vi.spyOn(console, 'error').mockImplementation((...values) => void (output.stderr += `${format(...values)}\n`)),
  ];
  for (const [variable, value] of Object.entries(withoutOwnSettings(env))) vi.stubEnv(variable, value);
  try {
    const code = await main(new Map([[name, { summary: '', load: async () => command }]]), [name, ...args]);
    return { code, ...output };
  } finally {
    for (const spy of spies) spy.mockRestore();
    vi.unstubAllEnvs();
  }
}

/** Starts a child that is killed, if it still runs, when the test ends. */
export function startProgram(program: string, args: string[], { env, cwd, input, under = [] }: RunOptions = {}) {
  const [first, ...rest] = [...under, program, ...args];
  const child = spawn(first!, rest, { cwd, env: { ...process.env, ...withoutOwnSettings(env) } });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  child.stdin.on('error', () => undefined).end(input);

  const ended = once(child, 'close').then(([code]) => ({ code: code as number | null, ...output }));
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(async () => {
    await stop('SIGKILL').catch(() => undefined);
  });
  return { child, output, ended, stop };
}

/** Starts the built `weir`. Only the projects that build first may use this. */
export function spawnWeir(args: string[], options?: RunOptions) {
  return startProgram(process.execPath, [BUILT_WEIR, ...args], options);
}

export function runWeir(args: string[], options?: RunOptions) {
  return spawnWeir(args, options).ended;
}

interface LocalOptions extends Pick<RunOptions, 'env' | 'under'> {
  args?: string[];
  data?: string;
  port?: number;
}

/** The built `weir local`, once it is ready. Its `output` keeps growing as `{stdout, stderr}`. */
export async function spawnWeirLocal({ args = [], data = scratchFolder(), port = 0, ...options }: LocalOptions = {}) {
  const { child, output, ended, stop } = spawnWeir(['local', '--port', String(port), '--data', data, ...args], options);
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.on('data', function watch() {
      const [found] = /http:\/\/127\.0\.0\.1:\d+(?=\D)/.exec(output.stdout) ?? [];
      if (!found) return;
      child.stdout.off('data', watch);
      resolve(found);
    });
    ended.then(({ code, stderr }) => reject(new Error(`weir local ended with code ${code}: ${stderr}`)), reject);
  });
  return { url, port: Number(new URL(url).port), pid: child.pid!, data, output, stop };
}
