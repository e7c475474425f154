import { builtinModules } from 'node:module';
import type { BuildOptions, Plugin } from 'esbuild';
import { consoleForEsbuild } from './console-bundle.ts';
import { withoutUnused } from './unused-modules.ts';

const BUILT_IN = new RegExp(`^(node:.+|${builtinModules.join('|')})$`);

/**
 * Loads Node's own modules without `import`, which reads every export of a module and so loads all that are lazy.
 * Importing `node:http` that way also loads the whole of `fetch` and WebSocket.
 */
const lazyBuiltIns: Plugin = {
  name: 'lazy-built-ins',
  setup(build) {
    build.onResolve({ filter: BUILT_IN }, ({ path, kind }) =>
      kind === 'dynamic-import' ? undefined : { path: path.replace(/^node:/, ''), namespace: 'built-in' },
    );
    build.onLoad({ filter: /./, namespace: 'built-in' }, ({ path }) => ({
      contents: `module.exports = process.getBuiltinModule('node:${path}');`,
    }));
  },
};

/** Code that carries its packages with it. What it imports dynamically stays in a file of its own until first used. */
export const SELF_CONTAINED: BuildOptions = {
  bundle: true,
  splitting: true,
  platform: 'node',
  format: 'esm',
  // Prefers packages' ES modules, which shake well. Those that are CommonJS still need a `require`.
  mainFields: ['module', 'main'],
  banner: { js: "const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);" },
  // The Kafka client's usual build reads its WebAssembly from a file beside it.
  alias: { '@platformatic/wasm-utils': '@platformatic/wasm-utils/bundled' },
  loader: { '.eta': 'text' },
  plugins: [consoleForEsbuild, withoutUnused, lazyBuiltIns],
};
