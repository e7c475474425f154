import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, onTestFailed, test } from 'vitest';
import { SELF_CONTAINED } from '../../scripts/build/bundling.ts';
import { scaled } from '../support/seeds.ts';
import { FULL_SIZE } from './shapes/build.ts';
import { SHAPES } from './shapes/index.ts';

/** `WEIR_RUNS=64` reaches the full size. */
const SIZE = Math.min(scaled(FULL_SIZE / 64), FULL_SIZE);
/** The stack is as large as a main thread's. At the full size, the heap is half of the registry function's memory. */
const resourceLimits = { stackSizeMb: 1, maxOldGenerationSizeMb: 192 + (320 * SIZE) / FULL_SIZE };

let folder: string;
let worker: Worker | undefined;

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), 'weir-test-'));
  const entry = join(import.meta.dirname, 'worst-cases.worker.ts');
  await build({ ...SELF_CONTAINED, entryPoints: [entry], splitting: false, outfile: join(folder, 'worker.mjs') });
});

async function stopWorker() {
  await worker?.terminate();
  worker = undefined;
}

afterAll(async () => {
  await stopWorker();
  rmSync(folder, { recursive: true });
});

describe.each(Object.entries(SHAPES))('within a small heap, %s', (parser, shapes) => {
  test.each(Object.keys(shapes))('handles or refuses %s', async (shape) => {
    onTestFailed(stopWorker);
    worker ??= new Worker(join(folder, 'worker.mjs'), { resourceLimits });
    // oxlint-disable-next-line unicorn/require-post-message-target-origin -- a thread has no origin
    worker.postMessage({ parser, shape, size: SIZE });
    await expect(once(worker, 'message')).resolves.toEqual([expect.any(Boolean)]);
  });
});
