import { readFileSync, renameSync, writeFileSync } from 'node:fs';

/** A crash leaves the old file or the new one, never part of either. */
export function writeAtomically(path: string, data: string | Uint8Array): void {
  writeFileSync(`${path}.tmp`, data, { mode: 0o600 });
  renameSync(`${path}.tmp`, path);
}

export function readJsonIfPresent<Value>(path: string): Value | undefined {
  try {
    return JSON.parse(readFileSync(path, 'utf8')) as Value;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw new Error(`Cannot read ${path}: ${String(error)}`, { cause: error });
  }
}
