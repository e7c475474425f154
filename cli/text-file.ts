import { readFile, stat } from 'node:fs/promises';

/** Far above the largest schema, and small enough to hold in memory. */
const MAX_FILE_BYTES = 16 * 1024 * 1024;
const SNIFFED_BYTES = 4096;

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

const FILE_PROBLEMS = new Map([
  ['ENOENT', 'there is no such file'],
  ['EISDIR', 'this is a folder, not a file'],
  ['EACCES', 'permission to read it is denied'],
]);

/** Reads UTF-8 or UTF-16, with or without a byte-order mark. Every line ending becomes `\n`. */
export async function readTextFile(file: string, maxBytes = MAX_FILE_BYTES): Promise<string> {
  try {
    if ((await stat(file)).size > maxBytes) throw new Error(`it is larger than the limit of ${maxBytes} bytes`);
    return decodeText(await readFile(file));
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    const problem = FILE_PROBLEMS.get('code' in error ? String(error.code) : '') ?? error.message;
    throw new Error(`cannot read ${file}: ${problem}.`, { cause: error });
  }
}

/** A legacy code page cannot be told from its bytes, so it is refused and not guessed. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  const text = decode(bytes, encoding);
  if (text === undefined) {
    throw new Error(
      `line ${lineAfter(validStart(bytes, encoding))} is not ${encoding.toUpperCase()}. Save it as UTF-8`,
    );
  }
  const nul = text.indexOf('\0');
  if (nul >= 0) throw new Error(`line ${lineAfter(text.slice(0, nul))} has a NUL byte. Save it as UTF-8 text`);
  return withNewlines(text.replace(/^\uFEFF+/, ''));
}

function encodingOf(bytes: Uint8Array): Encoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';

  // With no mark, UTF-16 shows in the zero byte beside each ASCII character, which UTF-8 text never has.
  const start = bytes.subarray(0, SNIFFED_BYTES);
  const zerosAt = (parity: number): number => start.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.abs(odd - even) <= start.length / 16) return 'utf-8';
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** With `stream`, the bytes may stop in the middle of a character. */
function decode(bytes: Uint8Array, encoding: Encoding, stream = false): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes, { stream });
  } catch {
    return undefined;
  }
}

/** The text before the first bad byte, found by halving, since the decoder does not say where it stopped. */
function validStart(bytes: Uint8Array, encoding: Encoding): string {
  let [good, bad] = [0, bytes.length];
  while (bad - good > 1) {
    const middle = Math.floor((good + bad) / 2);
    if (decode(bytes.subarray(0, middle), encoding, true) === undefined) bad = middle;
    else good = middle;
  }
  return decode(bytes.subarray(0, good), encoding, true) ?? '';
}

function lineAfter(text: string): number {
  return withNewlines(text).split('\n').length;
}

function withNewlines(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}
