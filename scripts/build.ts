/** Builds `dist/`: the `weir` command, and one bundle for each Lambda function. */
import { chmod, rm } from 'node:fs/promises';
import { build, type BuildOptions } from 'esbuild';
import { FUNCTIONS, type FunctionSpec } from '../lib/topology/index.ts';

const COMMON: BuildOptions = {
  bundle: true,
  splitting: true,
  platform: 'node',
  format: 'esm',
  // Prefers packages' ES modules, which shake well. Those that are CommonJS still need a `require`.
  mainFields: ['module', 'main'],
  banner: {
    js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
  },
  loader: { '.eta': 'text' },
  logLevel: 'warning',
};

async function buildCommand(): Promise<void> {
  await build({
    ...COMMON,
    entryPoints: ['bin/weir.ts'],
    outdir: 'dist/bin',
    target: 'node20',
    external: ['dynalite'],
  });
  await chmod('dist/bin/weir.js', 0o755);
}

async function buildFunction(name: string, { feature, module }: FunctionSpec): Promise<void> {
  const contents = `
    import { createHandler } from './functions/${feature}/${module}.lambda.ts';
    import { lambdaRuntime } from './functions/platform/runtime.ts';
    export const handler = createHandler(lambdaRuntime());`;
  await build({
    ...COMMON,
    stdin: { contents, resolveDir: '.' },
    outdir: `dist/functions/${name}`,
    entryNames: 'index',
    outExtension: { '.js': '.mjs' },
    target: 'node24',
    minifySyntax: true,
    minifyWhitespace: true,
  });
}

await rm('dist', { recursive: true, force: true });
await Promise.all([buildCommand(), ...Object.entries(FUNCTIONS).map(([name, spec]) => buildFunction(name, spec))]);
