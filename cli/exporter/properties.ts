import { isUtf8 } from 'node:buffer';
import { readFile, stat } from 'node:fs/promises';
import { parseLines } from 'dot-properties';
import { readTextFile } from '../text-file.ts';

const MAX_FILE_BYTES = 1024 * 1024;
const PROPERTY_NAME = /^[a-z][\w.-]*$/i;

/** Reads a Java properties file. Space and unescaped quotes around a value are dropped; the last of two values counts. */
export async function readProperties(file: string): Promise<Record<string, string>> {
  const text = await readText(file);
  const properties = new Map<string, string>();
  for (const node of parseLines(text, true)) {
    if (!isPair(node)) continue;
    const key = node.key.trim();
    const hasSeparator = node.value !== '' || /[=:]/.test(text.slice(node.range[1], node.range[2]));
    if (!PROPERTY_NAME.test(key) || !hasSeparator) {
      // The line is not quoted: it may be part of a secret.
      const line = text.slice(0, node.range[0]).split('\n').length;
      throw new Error(`line ${line} of ${file} is not NAME=VALUE. To continue a value, end each of its lines with \\.`);
    }
    const value = node.value.trim();
    const isQuoted = /^("[^"]*"|'[^']*')$/.test(value) && text[node.range[2]] !== '\\';
    properties.set(key, isQuoted ? value.slice(1, -1) : value);
  }
  if (properties.size === 0) throw new Error(`${file} has no properties.`);
  return Object.fromEntries(properties);
}

/** What is not Unicode is ISO 8859-1, the format's own encoding. */
async function readText(file: string): Promise<string> {
  try {
    return await readTextFile(file, MAX_FILE_BYTES);
  } catch (error) {
    const found = await stat(file).catch(() => undefined);
    const bytes = found?.isFile() && found.size <= MAX_FILE_BYTES ? await readFile(file) : undefined;
    if (!bytes || isUtf8(bytes) || bytes.includes(0)) throw error;
    return bytes.toString('latin1').replace(/\r\n?/g, '\n');
  }
}

interface Pair {
  readonly type: 'PAIR';
  readonly key: string;
  readonly value: string;
  /** Where the key starts and ends, and where the value does. */
  readonly range: [number, number, number, number];
}

const isPair = (node: { type: string }): node is Pair => node.type === 'PAIR';
