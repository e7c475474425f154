/** Writes the licences of the libraries that `dist/` carries, which ask to go with each copy of their code. */
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { filesIn } from './output-folder.ts';

const BUNDLED_FOLDERS = ['cli', 'console', 'functions', 'local'];
const PACKAGE_IMPORT = /(?:^import (?!type )[^']*|import\()'((?:@[\w.-]+\/)?\w[\w.-]*)['/]/gm;
const LICENCE_FILE = /^(licen[sc]e|notice)/i;

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license?: string;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly devDependencies?: Readonly<Record<string, string>>;
}

const manifestIn = (folder: string): Manifest =>
  JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Manifest;

async function importedPackages(): Promise<string[]> {
  const files = (await Promise.all(BUNDLED_FOLDERS.map(filesIn))).flat().filter((file) => /\.tsx?$/.test(file));
  const imports = files.flatMap((file) => [...readFileSync(file, 'utf8').matchAll(PACKAGE_IMPORT)]);
  const { dependencies, devDependencies } = manifestIn('.');
  return Object.keys({ ...dependencies, ...devDependencies }).filter((name) =>
    imports.some(([, each]) => each === name),
  );
}

/** Looks upwards, as Node does. */
function folderOf(name: string, from: string): string {
  const folder = join(from, 'node_modules', name);
  if (existsSync(folder)) return folder;
  if (from === '.') throw new Error(`${name} is not installed. Run npm ci.`);
  return folderOf(name, dirname(from));
}

function withDependencies(names: readonly string[]): Set<string> {
  const folders = new Set(names.map((name) => folderOf(name, '.')));
  for (const folder of folders) {
    for (const name of Object.keys(manifestIn(folder).dependencies ?? {})) folders.add(folderOf(name, folder));
  }
  return folders;
}

/** Packages with the same text, as all of the AWS SDK's have, share one copy of it. */
function noticesOf(folders: Iterable<string>): string {
  const packagesByText = new Map<string, string[]>();
  for (const folder of [...folders].sort()) {
    const { name, version, license } = manifestIn(folder);
    const files = readdirSync(folder).filter((file) => LICENCE_FILE.test(file));
    const text =
      files.map((file) => readFileSync(join(folder, file), 'utf8').trim()).join('\n\n') || `Licence: ${license}`;
    packagesByText.set(text, [...(packagesByText.get(text) ?? []), `${name} ${version}`]);
  }
  return [...packagesByText]
    .map(([text, packages]) => `${packages.join('\n')}\n\n${text}\n`)
    .join(`\n${'='.repeat(80)}\n\n`);
}

writeFileSync('THIRD-PARTY-NOTICES', noticesOf(withDependencies(await importedPackages())));
