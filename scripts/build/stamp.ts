/** Synthesis, tests and benchmarks each ask for a build, which takes half a minute. This tells when none is needed. */
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { filesIn } from './output-folder.ts';

const SOURCE_FOLDERS = ['bin', 'cli', 'console', 'functions', 'lib', 'local', 'scripts', 'templates'];
const SOURCE_FILES = ['package.json', 'package-lock.json', 'tsconfig.json'];
const STAMP = '.cache/build-stamp';

async function digestOf(root: string, folders: readonly string[], files: readonly string[] = []): Promise<string> {
  const present = (names: readonly string[]): string[] => names.map((name) => join(root, name)).filter(existsSync);
  const paths = [...present(files), ...(await Promise.all(present(folders).map(filesIn))).flat()];
  const hash = createHash('sha256');
  for (const path of paths.sort()) hash.update(`\0${path}\0`).update(await readFile(path));
  return hash.digest('hex');
}

/** Runs the build, unless the sources and `dist/` are as the last one left them. */
export async function unlessUpToDate(root: string, build: () => Promise<void>): Promise<void> {
  // Taken first, so that a file which is saved during the build causes another.
  const sources = await digestOf(root, SOURCE_FOLDERS, SOURCE_FILES);
  const stamp = async (): Promise<string> => `${sources} ${await digestOf(root, ['dist'])}`;
  const file = join(root, STAMP);
  if (existsSync(file) && (await readFile(file, 'utf8')) === (await stamp())) return;

  await build();
  await mkdir(dirname(file), { recursive: true });
  await writeFile(file, await stamp());
}
