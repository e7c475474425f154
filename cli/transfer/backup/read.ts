import { createHash } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import type * as z from 'zod/mini';
import { contentIn, differingParts, outlineOf } from '../model/content.ts';
import { describe, describeId, emptyInventory, holdersIn, idKeyOf, type Inventory, keyOf } from '../model/inventory.ts';
import { depthsIn } from '../model/order.ts';
import type { ContentOf } from '../plan/apply.ts';
import { FORMAT, FORMAT_VERSION, type Header, header, type Line, line, TRAILER_START, trailerOf } from './format.ts';
import { linesIn, type Span } from './lines.ts';

export interface Backup {
  readonly header: Header;
  readonly sha256: string;
  readonly inventory: Inventory;
  /** Reads from the file again, so texts need not fit in memory. */
  readonly contentOf: ContentOf;
}

/** Reads the whole file, and throws unless it is a backup with the very records that were written. */
export async function readBackup(handle: FileHandle): Promise<Backup> {
  const lines = linesIn(handle);
  const { value: first } = await lines.next();
  if (!first) throw new Error('the file is empty.');
  const backup = { header: readHeader(first.text), inventory: emptyInventory() };
  const spans = new Map<string, Span>();
  const hash = createHash('sha256').update(first.bytes);
  let count = 1;
  let sha256: string | undefined;

  for await (const { bytes, text, span } of lines) {
    if (sha256) {
      if (text.trim() !== '') throw damaged('it goes on after its last line');
    } else if (isTrailer(text)) {
      sha256 = hash.digest('hex');
      if (text.replace(/\n$/, '') !== trailerOf(count, sha256).trimEnd()) throw damaged('its checksum does not match');
    } else if (text.endsWith('\n')) {
      count += 1;
      hash.update(bytes);
      const record = parseLine(line, text);
      if (!record) throw damaged(`line ${count} is not a record`);
      addTo(backup.inventory, record);
      if (record.type === 'version') spans.set(keyOf(record), span);
    }
  }
  if (!sha256) throw new Error('the backup is truncated: its last line, with the checksum, is missing.');
  requireCoherent(backup.inventory);
  return { ...backup, sha256, contentOf: rereader(handle, spans) };
}

/** An editor may drop the file's last newline. */
const isTrailer = (text: string): boolean => text.startsWith(TRAILER_START) && /[}\n]$/.test(text);

const damaged = (how: string): Error => new Error(`the backup has been edited or damaged: ${how}.`);

function readHeader(text: string): Header {
  const isUtf16 = text.includes(FORMAT.split('').join('\0'));
  if (isUtf16) throw new Error('the backup has been saved as UTF-16. Convert it to UTF-8.');
  const found = parseLine(header, text);
  if (!found) throw new Error('the file is not a Weir backup, or its first line is damaged.');
  if (found.formatVersion === FORMAT_VERSION) return found;
  throw new Error(
    `the backup has format ${found.formatVersion}, and this release reads ${FORMAT_VERSION}. Upgrade Weir.`,
  );
}

function parseLine<Value>(shape: z.ZodMiniType<Value>, text: string): Value | undefined {
  try {
    return shape.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

function addTo({ contexts, configs, modes, versions }: Inventory, record: Line): void {
  if (record.type === 'context') contexts.set(record.context, { listed: record.listed, maxId: record.maxId });
  else if (record.type === 'config') configs.set(record.scope, record.config);
  else if (record.type === 'mode') modes.set(record.scope, record.mode);
  else {
    const { subject, version, id, guid, ts, deleted } = record;
    if (versions.has(keyOf(record))) throw damaged(`it has ${describe(record)} twice`);
    versions.set(keyOf(record), { subject, version, id, guid, ts, deleted, outline: outlineOf(contentIn(record)) });
  }
}

/** Anyone can compute a checksum, so what a registry would refuse halfway is looked for too. */
function requireCoherent({ versions }: Inventory): void {
  const [holders, depths] = [holdersIn(versions.values()), depthsIn(versions)];
  for (const [key, version] of versions) {
    const { outline } = holders.get(idKeyOf(version)) ?? version;
    if (differingParts(version.outline, outline).length > 0) throw damaged(`${describeId(version)} has two schemas`);
    if (!depths.has(key)) throw damaged(`the references of ${describe(version)} do not resolve`);
  }
}

function rereader(handle: FileHandle, spans: ReadonlyMap<string, Span>): ContentOf {
  return async (version) => {
    const { position = 0, length = 0 } = spans.get(keyOf(version)) ?? {};
    const { buffer } = await handle.read({ buffer: Buffer.alloc(length), position });
    const record = parseLine(line, buffer.toString());
    const content = record?.type === 'version' ? contentIn(record) : undefined;
    if (content && differingParts(outlineOf(content), version.outline).length === 0) return content;
    throw new Error('the backup was changed while it was being restored.');
  };
}
