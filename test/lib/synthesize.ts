import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { AppProps } from 'aws-cdk-lib';
import { afterAll } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'weir-cdk-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

/** What the CDK's command line would give the app, with `context` as its `-c` flags. */
export function appProps(context: Record<string, unknown> = {}): AppProps {
  const fromFile = JSON.parse(readFileSync('cdk.json', 'utf8')).context;
  return { outdir: mkdtempSync(join(folder, 'out-')), context: { ...fromFile, ...context }, stackTraces: false };
}

/** Stands in for `lib/bundles.ts`, so that templates can be tested before a build. The assembly tests use the real one. */
export function withoutBundles() {
  const empty = mkdtempSync(join(folder, 'bundle-'));
  return { bundleFolderOf: () => empty };
}
