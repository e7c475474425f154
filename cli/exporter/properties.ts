import { parseLines } from 'dot-properties';
import { readTextFile } from '../text-file.ts';

const MAX_FILE_BYTES = 1024 * 1024;
const PROPERTY_NAME = /^[a-z][\w.-]*$/i;

/** Reads a Java properties file. Space around a value is dropped, and the last of two values counts. */
export async function readProperties(file: string): Promise<Record<string, string>> {
  const text = await readTextFile(file, MAX_FILE_BYTES);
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
    properties.set(key, node.value.trim());
  }
  if (properties.size === 0) throw new Error(`${file} has no properties.`);
  return Object.fromEntries(properties);
}

interface Pair {
  readonly type: 'PAIR';
  readonly key: string;
  readonly value: string;
  /** Where the key starts and ends, and where the value does. */
  readonly range: [number, number, number, number];
}

const isPair = (node: { type: string }): node is Pair => node.type === 'PAIR';
