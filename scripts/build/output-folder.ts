import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, join, resolve, sep } from 'node:path';

export interface Output {
  readonly path: string;
  readonly contents: Uint8Array;
}

export async function filesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  return entries.filter((entry) => entry.isFile()).map(({ parentPath, name }) => join(parentPath, name));
}

/** Makes the folder hold just these files. It is never emptied first, since a program may be running from it. */
export async function updateFolder(folder: string, outputs: readonly Output[]): Promise<void> {
  await Promise.all(outputs.map(writeIfChanged));

  const wanted = outputs.map(({ path }) => resolve(path));
  for (const entry of await readdir(folder, { recursive: true })) {
    const path = resolve(folder, entry);
    const isWanted = wanted.some((file) => file === path || file.startsWith(path + sep));
    if (!isWanted) await rm(path, { recursive: true, force: true });
  }
}

async function writeIfChanged({ path, contents }: Output): Promise<void> {
  const present = await readFile(path).catch(() => undefined);
  if (present?.equals(contents)) return;
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, contents);
}
