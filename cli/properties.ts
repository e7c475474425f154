import { readFile, stat } from 'node:fs/promises';
import { parseLines } from 'dot-properties';
import { readTextFile } from './text-file.ts';

const MAX_FILE_BYTES = 4 * 1024 * 1024;
/** A NUL, a character that only Windows' code pages have, or one in UTF-8. */
const NOT_LATIN_1 = /[^\t\n\f\r -~\xA0-\xFF]|[\xC2-\xDF][\xA0-\xBF]|[\xE0-\xEF][\xA0-\xBF]{2}/;
const ESCAPE = /\\(?:u[\da-fA-F]{4}|.)/gs;

/** Where the tools whose files Weir reads differ. */
export interface Dialect {
  /** What a name looks like, so that a stray line of a PEM key is not taken for one. */
  readonly name: RegExp;
  /** Unescaped quotes around a value are not part of it. */
  readonly dropsQuotes?: boolean;
  /** A file that is not Unicode may be ISO 8859-1, the format's own encoding. */
  readonly takesLatin1?: boolean;
}

interface Pair {
  readonly type: 'PAIR';
  readonly key: string;
  readonly value: string;
  /** Where the key starts and ends, and where the value does. */
  readonly range: [number, number, number, number];
}

const isPair = (node: { type: string }): node is Pair => node.type === 'PAIR';

/**
 * Reads a Java properties file. Space around a value is dropped, and the last of two values counts. What is in doubt
 * is refused, since a password that is misread would be stored without anyone seeing it.
 */
export async function readProperties(file: string, dialect: Dialect): Promise<Map<string, string>> {
  const text = await readText(file, dialect);
  const properties = new Map<string, string>();
  for (const node of parseLines(text, true)) {
    if (!isPair(node)) continue;
    const problem = findProblem(node, text, dialect);
    // The line is not quoted: it may be part of a secret.
    if (problem) throw new Error(`line ${text.slice(0, node.range[0]).split('\n').length} of ${file} ${problem}.`);

    const value = node.value.trim();
    const isQuoted = /^("[^"]*"|'[^']*')$/.test(value) && text[node.range[2]] !== '\\';
    properties.set(node.key.trim(), dialect.dropsQuotes && isQuoted ? value.slice(1, -1) : value);
  }
  if (properties.size === 0) throw new Error(`${file} has no properties.`);
  return properties;
}

function findProblem({ key, value, range }: Pair, text: string, { name }: Dialect): string | undefined {
  const [start, keyEnd, valueStart, end] = range;
  const hasSeparator = value !== '' || /[=:]/.test(text.slice(keyEnd, valueStart));
  if (!name.test(key.trim()) || !hasSeparator) {
    return 'is not NAME=VALUE. To continue a value, end each of its lines with \\';
  }
  const hasBrokenEscape = text.slice(start, end).match(ESCAPE)?.includes('\\u');
  return hasBrokenEscape ? 'has \\u without four hex digits. Write a backslash as \\\\' : undefined;
}

async function readText(file: string, { takesLatin1 }: Dialect): Promise<string> {
  try {
    return await readTextFile(file, MAX_FILE_BYTES);
  } catch (error) {
    const found = takesLatin1 ? await stat(file).catch(() => undefined) : undefined;
    const text = found?.isFile() && found.size <= MAX_FILE_BYTES ? await readFile(file, 'latin1') : undefined;
    if (text === undefined || NOT_LATIN_1.test(text)) throw error;
    // A Cyrillic or Greek code page has the same bytes, so the guess is not made in silence.
    console.error(`Note: ${file} is not UTF-8, so it was read as ISO 8859-1. If that is wrong, save it as UTF-8.`);
    return text.replace(/\r\n?/g, '\n');
  }
}
