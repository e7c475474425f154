import type { Plugin } from 'esbuild';

interface Replacement {
  readonly module: string;
  /** Part of the path of the files whose imports are replaced. */
  readonly importer: string;
  readonly source: string;
}

/** What packages load for features that Weir does not use. Each would add milliseconds to every cold start. */
const REPLACEMENTS: readonly Replacement[] = [
  {
    // Lambda's credentials are in the environment. The other sources would split every bundle into nine files.
    module: '@aws-sdk/credential-provider-node',
    importer: '@aws-sdk',
    source: "export { fromEnv as defaultProvider } from '@aws-sdk/credential-provider-env';",
  },
  {
    // For handlers that stream their answer.
    module: 'node:stream/web',
    importer: '@middy',
    source: 'export class ReadableStream {}',
  },
];

export const withoutUnused: Plugin = {
  name: 'without-unused',
  setup(build) {
    // The SDK would load this for an operation that answers with a stream of events. Weir calls none.
    build.onResolve({ filter: /^@smithy\/core\/event-streams$/ }, ({ kind }) =>
      kind === 'dynamic-import' ? { external: true } : undefined,
    );
    for (const { module, importer, source } of REPLACEMENTS) {
      const filter = new RegExp(`^${module}$`);
      build.onResolve({ filter }, (from) =>
        from.importer.includes(importer)
          ? { path: module, namespace: 'unused', pluginData: from.resolveDir }
          : undefined,
      );
      build.onLoad({ filter, namespace: 'unused' }, ({ pluginData }) => ({
        contents: source,
        resolveDir: String(pluginData),
      }));
    }
  },
};
