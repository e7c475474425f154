import { resolve } from 'node:path';
import { build, type BuildOptions, type Metafile, type Plugin } from 'esbuild';
import { SELF_CONTAINED } from './bundling.ts';
import type { Output } from './output-folder.ts';

/** Makes a Lambda function's `index.mjs`, and a file for each part that it loads on first use. */
export async function bundleFunction(
  source: string,
  outdir: string,
  plugins: readonly Plugin[] = [],
): Promise<Output[]> {
  const options = {
    ...SELF_CONTAINED,
    stdin: { contents: source, resolveDir: '.' },
    outdir,
    entryNames: 'index',
    outExtension: { '.js': '.mjs' },
    target: 'node24',
    // Names are kept, so that stack traces can be read.
    minifySyntax: true,
    minifyWhitespace: true,
    plugins: [...plugins, ...(SELF_CONTAINED.plugins ?? [])],
    metafile: true,
    write: false,
    logLevel: 'warning',
  } satisfies BuildOptions;

  // esbuild follows dynamic imports even in code that it shakes out, and moves what those share with the rest into
  // files that every start must load. A second pass leaves them out.
  const draft = await build(options);
  const unused = unusedImports(draft.metafile);
  const { outputFiles, metafile } =
    unused.size === 0 ? draft : await build({ ...options, plugins: [leavingOut(unused), ...options.plugins] });
  // The metafile's paths are relative, and have forward slashes even on Windows.
  const reached = new Set([...reachedOutputs(metafile)].map((path) => resolve(path)));
  return outputFiles.filter(({ path }) => reached.has(path));
}

function reachedOutputs({ outputs }: Metafile): Set<string> {
  const reached = new Set(Object.keys(outputs).filter((path) => outputs[path]?.entryPoint === '<stdin>'));
  for (const path of reached) for (const imported of outputs[path]?.imports ?? []) reached.add(imported.path);
  return reached;
}

/** The dynamic imports that lead to files which nothing loads, each as its importer and the text that it imports. */
function unusedImports(metafile: Metafile): Set<string> {
  const reached = reachedOutputs(metafile);
  const unreached = Object.entries(metafile.outputs).filter(([path]) => !reached.has(path));
  const targets = new Set(unreached.map(([, { entryPoint }]) => entryPoint));
  return new Set(
    Object.entries(metafile.inputs).flatMap(([importer, { imports }]) =>
      imports.filter(({ path }) => targets.has(path)).map(({ original }) => `${resolve(importer)} ${original}`),
    ),
  );
}

function leavingOut(imports: ReadonlySet<string>): Plugin {
  return {
    name: 'leaving-out',
    setup: (host) =>
      host.onResolve({ filter: /./ }, ({ kind, importer, path }) =>
        kind === 'dynamic-import' && imports.has(`${importer} ${path}`) ? { external: true } : undefined,
      ),
  };
}
