import { execFile } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { inScratchFolder } from '../support/weir-process.ts';

export interface LoadRequest {
  readonly path: string;
  /** Makes it a POST. Here and in the path, `{unique}` becomes a new number each time. */
  readonly body?: object;
}

export interface LoadResult {
  readonly perSecond: number;
  readonly medianMs: number;
  readonly p99Ms: number;
  readonly errors: number;
}

/** Sends the requests in turn for a while, with the load generator wrk. */
export function runWrk(
  url: string,
  requests: readonly LoadRequest[],
  { connections, seconds }: { connections: number; seconds: number },
): Promise<LoadResult> {
  return inScratchFolder(async (scratch) => {
    const file = join(scratch, 'requests');
    const lines = requests.map(({ path, body }) => [body ? 'POST' : 'GET', path, JSON.stringify(body)].join('\t'));
    await writeFile(file, lines.join('\n'));

    const script = join(import.meta.dirname, 'replay.lua');
    const flags = { threads: 1, connections, duration: seconds, timeout: 30, script };
    const args = [...Object.entries(flags).map(([name, value]) => `--${name}=${value}`), url, '--', file];
    const { stdout } = await promisify(execFile)('wrk', args).catch((error: NodeJS.ErrnoException) => {
      throw error.code === 'ENOENT' ? new Error('This benchmark needs wrk on the PATH.') : error;
    });
    const lastLine = stdout.trim().split('\n').at(-1) ?? '';
    const [count = NaN, microseconds = NaN, median = NaN, p99 = NaN, errors = NaN] = lastLine.split('\t').map(Number);
    return { perSecond: (count / microseconds) * 1e6, medianMs: median / 1000, p99Ms: p99 / 1000, errors };
  });
}
