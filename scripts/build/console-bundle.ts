/** Bundles the web console into the module `virtual:console`, which the function that serves it imports. */
import { basename, resolve } from 'node:path';
import { build, type Metafile, type Plugin } from 'esbuild';
import type { ConsoleBundle } from '../../functions/console/bundle.ts';

const MODULE = 'virtual:console';
const SCRIPT = 'console/main.tsx';
const STYLESHEET = 'console/styles/index.css';
const ICON = 'console/icon.svg';

async function bundleConsole(): Promise<ConsoleBundle> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: resolve(import.meta.dirname, '../..'),
    entryPoints: [SCRIPT, STYLESHEET, ICON],
    entryNames: '[name]-[hash]',
    outdir: 'assets',
    loader: { '.svg': 'copy' },
    bundle: true,
    splitting: true,
    minify: true,
    format: 'esm',
    target: ['chrome123', 'firefox121', 'safari17.5'],
    metafile: true,
    write: false,
    logLevel: 'warning',
  });
  const script = outputOf(SCRIPT, metafile);
  return {
    files: Object.fromEntries(outputFiles.map(({ path, text }) => [basename(path), text])),
    script: basename(script),
    preloads: staticImportsOf(script, metafile).map((path) => basename(path)),
    stylesheet: basename(outputOf(STYLESHEET, metafile)),
    icon: basename(outputOf(ICON, metafile)),
  };
}

function outputOf(entry: string, { outputs }: Metafile): string {
  const found = Object.entries(outputs).find(([, { entryPoint, inputs }]) => entryPoint === entry || entry in inputs);
  if (!found) throw new Error(`esbuild made nothing of ${entry}`);
  return found[0];
}

function staticImportsOf(script: string, { outputs }: Metafile): string[] {
  const reached = new Set([script]);
  for (const each of reached) {
    for (const { path, kind } of outputs[each]?.imports ?? []) if (kind === 'import-statement') reached.add(path);
  }
  return [...reached].slice(1);
}

let source: Promise<string> | undefined;

function moduleSource(): Promise<string> {
  return (source ??= bundleConsole().then((bundle) => `export default ${JSON.stringify(bundle)};`));
}

export const consoleForEsbuild: Plugin = {
  name: 'console',
  setup(host) {
    host.onResolve({ filter: new RegExp(`^${MODULE}$`) }, ({ path }) => ({ path, namespace: 'console' }));
    host.onLoad({ filter: /./, namespace: 'console' }, async () => ({ contents: await moduleSource() }));
  },
};

export const consoleForVitest = {
  name: 'console',
  resolveId: (id: string): string | undefined => (id === MODULE ? `\0${MODULE}` : undefined),
  load: (id: string): Promise<string> | undefined => (id === `\0${MODULE}` ? moduleSource() : undefined),
};
