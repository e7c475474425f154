/** Supplies the OpenAPI document as the module `virtual:openapi`, which the function that serves it imports. */
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, type Plugin } from 'esbuild';
import { SELF_CONTAINED } from '../build/bundling.ts';

const MODULE = 'virtual:openapi';
const GENERATOR = resolve(import.meta.dirname, 'document.ts');

/** The generator loads the handlers, and those import templates, so it has to be bundled before it can run. */
async function generate(): Promise<string> {
  // Making the handlers makes their SDK clients, which would warn about the version of Node though none is used.
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = 'true';
  const outdir = await mkdtemp(join(tmpdir(), 'weir-openapi-'));
  try {
    const outExtension = { '.js': '.mjs' };
    await build({ ...SELF_CONTAINED, entryPoints: [GENERATOR], external: [MODULE], outdir, outExtension });
    const url = pathToFileURL(join(outdir, 'document.mjs')).href;
    const { makeDocument } = (await import(url)) as { makeDocument: () => Promise<object> };
    return JSON.stringify(await makeDocument());
  } finally {
    await rm(outdir, { recursive: true, force: true });
  }
}

let document: Promise<string> | undefined;

export const openApiForEsbuild: Plugin = {
  name: 'openapi',
  setup(host) {
    host.onResolve({ filter: new RegExp(`^${MODULE}$`) }, ({ path }) => ({ path, namespace: 'openapi' }));
    host.onLoad({ filter: /./, namespace: 'openapi' }, async () => ({
      contents: `export default ${await (document ??= generate())};`,
    }));
  },
};

export const openApiForVitest = {
  name: 'openapi',
  resolveId: (id: string): string | undefined => (id === MODULE ? `\0${MODULE}` : undefined),
  load: (id: string): string | undefined =>
    id === `\0${MODULE}`
      ? `import { makeDocument } from ${JSON.stringify(GENERATOR)}; export default await makeDocument();`
      : undefined,
};
