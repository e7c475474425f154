import { createHash } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import type * as z from 'zod/mini';
import type { ContentOf } from '../apply.ts';
import { contentIn, differingParts, outlineOf } from '../content.ts';
import { describe, describeId, emptyInventory, holdersIn, idKeyOf, type Inventory, keyOf } from '../inventory.ts';
import { depthsIn } from '../order.ts';
import { FORMAT, FORMAT_VERSION, type Header, header, type Line, line, TRAILER_START, trailerOf } from './format.ts';

/** The largest schema, with every character escaped, is under half of this. */
export const MAX_LINE_BYTES = 16 * 1024 * 1024;
const CHUNK_BYTES = 256 * 1024;
const NEWLINE = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const BYTE_ORDER_MARK = Buffer.from('\uFEFF');

export interface Backup {
  readonly header: Header;
  readonly sha256: string;
  readonly inventory: Inventory;
  /** Reads from the file again, so texts need not fit in memory. */
  readonly contentOf: ContentOf;
}

interface Span {
  readonly position: number;
  readonly length: number;
}

/** Reads the whole file, and throws unless it is a backup with the very records that were written. */
export async function readBackup(handle: FileHandle): Promise<Backup> {
  const inventory = emptyInventory();
  const spans = new Map<string, Span>();
  const hash = createHash('sha256');
  let [count, position] = [0, 0];
  let first: Header | undefined;
  let sha256: string | undefined;

  for await (const saved of linesIn(handle)) {
    const bytes = asWritten(saved, { isFirst: position === 0 });
    const text = bytes.toString();
    const isCut = bytes.at(-1) !== NEWLINE;
    if (sha256) {
      if (text.trim() !== '') throw damaged('it goes on after its last line');
    } else if (!first) first = readHeader(text);
    else if (text.startsWith(TRAILER_START) && (!isCut || text.endsWith('}'))) {
      sha256 = hash.copy().digest('hex');
      if ((isCut ? `${text}\n` : text) !== trailerOf(count, sha256)) throw damaged('its checksum does not match');
    } else if (isCut) break;
    else {
      const record = parseLine(line, text);
      if (!record) throw damaged(`line ${count + 1} is not a record`);
      addTo(inventory, record);
      if (record.type === 'version') spans.set(keyOf(record), { position, length: saved.length });
    }
    hash.update(bytes);
    count += 1;
    position += saved.length;
  }
  if (!first) throw new Error('the file is empty.');
  if (!sha256) throw new Error('the backup is truncated: its last line, with the checksum, is missing.');
  requireCoherent(inventory);
  return { header: first, sha256, inventory, contentOf: rereader(handle, spans) };
}

/** Undoes what git or an editor on Windows adds. Inside a record, a carriage return is always escaped. */
function asWritten(saved: Buffer, { isFirst }: { isFirst: boolean }): Buffer {
  const hasMark = isFirst && saved.subarray(0, BYTE_ORDER_MARK.length).equals(BYTE_ORDER_MARK);
  const bytes = hasMark ? saved.subarray(BYTE_ORDER_MARK.length) : saved;
  const isWindowsLine = bytes.at(-2) === CARRIAGE_RETURN && bytes.at(-1) === NEWLINE;
  return isWindowsLine ? Buffer.concat([bytes.subarray(0, -2), Buffer.of(NEWLINE)]) : bytes;
}

const damaged = (how: string): Error => new Error(`the backup has been edited or damaged: ${how}.`);

function readHeader(text: string): Header {
  const found = parseLine(header, text);
  if (text.includes(FORMAT.split('').join('\0')))
    throw new Error('the backup has been saved as UTF-16. Convert it to UTF-8.');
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

/** Each with its newline, which only the last can lack. */
async function* linesIn(handle: FileHandle): AsyncGenerator<Buffer> {
  let rest = Buffer.alloc(0);
  for (let position = 0; ;) {
    const { buffer, bytesRead } = await handle.read({ buffer: Buffer.alloc(CHUNK_BYTES), position });
    if (bytesRead === 0) break;
    position += bytesRead;
    rest = Buffer.concat([rest, buffer.subarray(0, bytesRead)]);
    for (let end = rest.indexOf(NEWLINE); end >= 0; end = rest.indexOf(NEWLINE)) {
      yield rest.subarray(0, end + 1);
      rest = rest.subarray(end + 1);
    }
    if (rest.length > MAX_LINE_BYTES) throw new Error('the file is not a Weir backup: it has a line of over 16 MiB.');
  }
  if (rest.length > 0) yield rest;
}
