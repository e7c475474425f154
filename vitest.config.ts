import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { consoleForVitest } from './scripts/build/console-bundle.ts';
import { openApiForVitest } from './scripts/openapi/module.ts';

/** A project for each of these folders of `test/`. The last two need more than Node, so `npm test` leaves them out. */
const SEPARATE = ['lib', 'assembly', 'interop'];

export default defineConfig({
  plugins: [consoleForVitest, openApiForVitest],
  test: {
    maxWorkers: Math.min(availableParallelism(), 8),
    testTimeout: 180_000,
    hookTimeout: 180_000,
    env: {
      AWS_ACCESS_KEY_ID: 'test',
      AWS_SECRET_ACCESS_KEY: 'test',
      AWS_EC2_METADATA_DISABLED: 'true',
      AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true',
    },
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: SEPARATE.map((name) => `test/${name}/**`),
          // Each test starts a Weir of its own, so files can share a process and load the product only once.
          isolate: false,
        },
      },
      ...SEPARATE.map((name) => ({ extends: true as const, test: { name, include: [`test/${name}/**/*.test.ts`] } })),
    ],
  },
});
