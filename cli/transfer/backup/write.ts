import { createHash, randomUUID } from 'node:crypto';
import { type FileHandle, open, rename, rm, stat } from 'node:fs/promises';
import { VERSION } from '../../../functions/platform/version.ts';
import type { Maintenance } from '../maintenance/api.ts';
import { readSnapshot, type Snapshot, visitContents } from '../maintenance/snapshot.ts';
import { FORMAT, FORMAT_VERSION, type Header, type Line, trailerOf } from './format.ts';

const FLUSH_LENGTH = 256 * 1024;

export async function writeBackup(weir: Maintenance, file: string, at: number | undefined): Promise<Snapshot> {
  return atomically(file, async (handle) => {
    const snapshot = await readSnapshot(weir, at);
    const { sequence, contexts, configs, modes } = snapshot;
    const lines = new LineWriter(handle);

    const createdAt = new Date().toISOString();
    await lines.add({ format: FORMAT, formatVersion: FORMAT_VERSION, sequence, createdAt, weir: VERSION });
    for (const [context, counter] of contexts) await lines.add({ type: 'context', context, ...counter });
    for (const [scope, config] of configs) await lines.add({ type: 'config', scope, config });
    for (const [scope, mode] of modes) await lines.add({ type: 'mode', scope, mode });
    await visitContents(weir, snapshot, ({ subject, version, id, guid, ts, deleted }, { references, ...content }) =>
      lines.add({
        type: 'version',
        subject,
        version,
        id,
        guid,
        ts,
        deleted,
        references: references?.slice(),
        ...content,
      }),
    );
    await lines.end();
    return snapshot;
  });
}

/** The file is replaced only by a whole one that is on disk. */
async function atomically<Result>(file: string, write: (handle: FileHandle) => Promise<Result>): Promise<Result> {
  const existing = await stat(file).catch(() => undefined);
  if (existing && !existing.isFile()) throw new Error(`${file} is not a regular file.`);

  const partial = `${file}.${randomUUID().slice(0, 8)}.partial`;
  const handle = await open(partial, 'wx', 0o600).catch(({ code }: NodeJS.ErrnoException) => {
    throw new Error(`cannot create a file beside ${file} (${code}).`);
  });
  try {
    const result = await write(handle);
    await handle.sync();
    await handle.close();
    await rename(partial, file);
    return result;
  } finally {
    await handle.close();
    await rm(partial, { force: true });
  }
}

class LineWriter {
  readonly #handle: FileHandle;
  readonly #hash = createHash('sha256');
  #count = 0;
  #pending = '';

  constructor(handle: FileHandle) {
    this.#handle = handle;
  }

  async add(line: Header | Line): Promise<void> {
    const text = `${JSON.stringify(line)}\n`;
    this.#hash.update(text);
    this.#count += 1;
    this.#pending += text;
    if (this.#pending.length < FLUSH_LENGTH) return;
    await this.#handle.appendFile(this.#pending);
    this.#pending = '';
  }

  end(): Promise<void> {
    return this.#handle.appendFile(this.#pending + trailerOf(this.#count, this.#hash.digest('hex')));
  }
}
