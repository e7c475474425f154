/** How long each API function's bundle takes to load in a new process, beside one with only the DynamoDB client. */
import { execFileSync } from 'node:child_process';
import { mkdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { environmentOf, FUNCTIONS, type FunctionSpec } from '../lib/topology/index.ts';
import { SELF_CONTAINED } from '../scripts/build/bundling.ts';
import { bundleFunction } from '../scripts/build/function-bundle.ts';
import { updateFolder } from '../scripts/build/output-folder.ts';
import { median, type Report, rounded, table } from './support/report.ts';
import { inScratchFolder } from './support/weir-process.ts';

const ROUNDS = 21;
const REGISTRY_TARGET = 1.3;
const OTHERS_TARGET = 1.6;

const FLOOR_SOURCE = `
  import { DynamoDBClient } from '@aws-sdk/client-dynamodb';
  export const client = new DynamoDBClient({});`;

const TIMER = `
  const startedAt = performance.now();
  await import(process.argv[1]);
  console.log(performance.now() - startedAt);`;

function millisecondsToLoad(folder: string, variables: Record<string, string>): number {
  const entry = pathToFileURL(resolve(folder, 'index.mjs')).href;
  const env = { AWS_REGION: 'us-east-1', AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true', ...variables };
  return Number(execFileSync(process.execPath, ['--input-type=module', '--eval', TIMER, entry], { env }));
}

/** Loading calls nothing, so any name will do for a resource. */
function variablesOf(spec: FunctionSpec): Record<string, string> {
  const named = (): string => 'resource';
  const resources = { table: named, queueUrl: named, secretId: named, functionName: named, eventBus: named };
  return environmentOf(spec, { ...resources, mailConfigurationSet: named, staticSettings: () => '{}' });
}

/** As esbuild makes it with no help: minified, in one file. */
async function buildPlainFloor(folder: string): Promise<void> {
  const { bundle, platform, format, mainFields, banner } = SELF_CONTAINED;
  const stdin = { contents: FLOOR_SOURCE, resolveDir: '.' };
  await build({
    bundle,
    platform,
    format,
    mainFields,
    banner,
    stdin,
    minify: true,
    outfile: join(folder, 'index.mjs'),
  });
}

export function measureColdStarts(): Promise<Report> {
  return inScratchFolder(async (scratch) => {
    const [plainFolder, trimmedFolder] = [join(scratch, 'plain'), join(scratch, 'trimmed')];
    await buildPlainFloor(plainFolder);
    await mkdir(trimmedFolder);
    await updateFolder(trimmedFolder, await bundleFunction(FLOOR_SOURCE, trimmedFolder));

    const apis = Object.entries(FUNCTIONS).filter(([, { triggers }]) => triggers.some(({ kind }) => kind === 'http'));
    const bundles = [
      { name: 'DynamoDB client', folder: plainFolder, variables: {} },
      { name: 'DynamoDB client, trimmed', folder: trimmedFolder, variables: {} },
      ...apis.map(([name, spec]) => ({ name, folder: join('dist/functions', name), variables: variablesOf(spec) })),
    ];
    // In turns, so that whatever else the machine does falls on all alike.
    const rounds = Array.from({ length: ROUNDS }, () =>
      bundles.map((it) => millisecondsToLoad(it.folder, it.variables)),
    );
    const times = bundles.map(({ name }, i) => ({ name, ms: median(rounds.map((round) => round[i] ?? NaN)) }));

    const [plain = NaN, trimmed = NaN] = times.map(({ ms }) => ms);
    const rows = times.map(({ name, ms }) => ({
      Bundle: name,
      Milliseconds: rounded(ms),
      'Times the client': rounded(ms / plain, 2),
      'Times the trimmed client': rounded(ms / trimmed, 2),
    }));
    const slow = times.filter(({ name, ms }) => ms / plain > (name === 'registry' ? REGISTRY_TARGET : OTHERS_TARGET));
    return { text: table(rows), missed: slow.map(({ name }) => `the cold start of ${name}`) };
  });
}
