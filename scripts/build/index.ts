/** Builds `dist/`: the `weir` command, one bundle for each Lambda function, and the CDK construct with its types. */
import { execFile } from 'node:child_process';
import { chmod, mkdtemp, readFile, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { promisify } from 'node:util';
import { build, type BuildOptions } from 'esbuild';
import { mapConcurrently } from '../../functions/platform/async.ts';
import { FUNCTIONS, type FunctionSpec } from '../../lib/topology/index.ts';
import { openApiForEsbuild } from '../openapi/module.ts';
import { SELF_CONTAINED } from './bundling.ts';
import { bundleFunction } from './function-bundle.ts';
import { filesIn, type Output, updateFolder } from './output-folder.ts';
import { unlessUpToDate } from './stamp.ts';

/** All at once would take over 3 GB, and no less time. */
const PARTS_AT_ONCE = 4;

async function bundle(options: BuildOptions): Promise<Output[]> {
  const plugins = [...(options.plugins ?? []), openApiForEsbuild];
  const { outputFiles } = await build({ ...options, plugins, write: false, logLevel: 'warning' });
  return outputFiles;
}

function buildCommand(): Promise<Output[]> {
  return bundle({
    ...SELF_CONTAINED,
    entryPoints: ['bin/weir.ts'],
    outdir: 'dist/bin',
    target: 'node20',
    external: ['dynalite'],
  });
}

function buildFunction(name: string, { feature, module }: FunctionSpec): Promise<Output[]> {
  const source = `
    import { createHandler } from './functions/${feature}/${module}.lambda.ts';
    import { lambdaRuntime } from './functions/platform/runtime.ts';
    export const handler = createHandler(lambdaRuntime());`;
  return bundleFunction(source, `dist/functions/${name}`, [openApiForEsbuild]);
}

function buildConstruct(): Promise<Output[]> {
  return bundle({
    entryPoints: ['lib/index.ts'],
    outdir: 'dist/lib',
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20',
  });
}

async function buildTypes(): Promise<Output[]> {
  const tsc = join(dirname(createRequire(import.meta.url).resolve('typescript/package.json')), 'bin', 'tsc');
  const outDir = await mkdtemp(join(tmpdir(), 'weir-types-'));
  try {
    await promisify(execFile)(process.execPath, [
      tsc,
      '--project',
      'scripts/build/tsconfig.types.json',
      '--outDir',
      outDir,
    ]);
    const read = async (path: string): Promise<Output> => ({
      path: join('dist/types', relative(outDir, path)),
      contents: await readFile(path),
    });
    return await Promise.all((await filesIn(outDir)).map(read));
  } finally {
    await rm(outDir, { recursive: true, force: true });
  }
}

await unlessUpToDate('.', async () => {
  const functions = Object.entries(FUNCTIONS).map(
    ([name, spec]) =>
      () =>
        buildFunction(name, spec),
  );
  const parts = [buildCommand, buildConstruct, buildTypes, ...functions];
  const outputs = await mapConcurrently(parts, PARTS_AT_ONCE, (buildPart) => buildPart());
  await updateFolder('dist', outputs.flat());
  await chmod('dist/bin/weir.js', 0o755);
});
