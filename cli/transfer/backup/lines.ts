import type { FileHandle } from 'node:fs/promises';

/** The largest schema, with every character escaped, is under half of this. */
const MAX_LINE_BYTES = 16 * 1024 * 1024;
const CHUNK_BYTES = 256 * 1024;
const NEWLINE = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const BYTE_ORDER_MARK = Buffer.from('\uFEFF');

/** A part of the file, in bytes. */
export interface Span {
  readonly position: number;
  readonly length: number;
}

interface FileLine {
  /** As Weir wrote them, with the newline, which only the last line can lack. */
  readonly bytes: Buffer;
  readonly text: string;
  readonly span: Span;
}

export async function* linesIn(handle: FileHandle): AsyncGenerator<FileLine, undefined> {
  let position = 0;
  for await (const saved of savedLinesIn(handle)) {
    const bytes = asWritten(saved, { isFirst: position === 0 });
    yield { bytes, text: bytes.toString(), span: { position, length: saved.length } };
    position += saved.length;
  }
}

/** Undoes what git or an editor on Windows adds. Inside a record, a carriage return is always escaped. */
function asWritten(saved: Buffer, { isFirst }: { isFirst: boolean }): Buffer {
  const hasMark = isFirst && saved.subarray(0, BYTE_ORDER_MARK.length).equals(BYTE_ORDER_MARK);
  const bytes = hasMark ? saved.subarray(BYTE_ORDER_MARK.length) : saved;
  const isWindowsLine = bytes.at(-2) === CARRIAGE_RETURN && bytes.at(-1) === NEWLINE;
  return isWindowsLine ? Buffer.concat([bytes.subarray(0, -2), Buffer.of(NEWLINE)]) : bytes;
}

async function* savedLinesIn(handle: FileHandle): AsyncGenerator<Buffer> {
  let rest = Buffer.alloc(0);
  for (let position = 0; ;) {
    const { buffer, bytesRead } = await handle.read({ buffer: Buffer.alloc(CHUNK_BYTES), position });
    if (bytesRead === 0) break;
    position += bytesRead;
    rest = Buffer.concat([rest, buffer.subarray(0, bytesRead)]);
    for (let end = rest.indexOf(NEWLINE); end >= 0; end = rest.indexOf(NEWLINE)) {
      requireLineLength(end);
      yield rest.subarray(0, end + 1);
      rest = rest.subarray(end + 1);
    }
    requireLineLength(rest.length);
  }
  if (rest.length > 0) yield rest;
}

function requireLineLength(bytes: number): void {
  if (bytes > MAX_LINE_BYTES) throw new Error('the file is not a Weir backup: it has a line of over 16 MiB.');
}
