import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { DiskFullError, isForLackOfRoom } from './full-disk.ts';

/** A crash leaves the old file or the new one, never part of either. */
export function writeAtomically(path: string, data: string | Uint8Array): void {
  const draft = `${path}.tmp`;
  try {
    writeFileSync(draft, data, { mode: 0o600 });
    renameSync(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw isForLackOfRoom(error) ? new DiskFullError(error) : error;
  }
}

export function readJsonIfPresent<Value>(path: string): Value | undefined {
  try {
    return JSON.parse(readFileSync(path, 'utf8')) as Value;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw new Error(`Cannot read ${path}: ${String(error)}`, { cause: error });
  }
}
