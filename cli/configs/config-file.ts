import { parseLines } from 'dot-properties';
import { readTextFile } from '../text-file.ts';

const MAX_FILE_BYTES = 4 * 1024 * 1024;
/** Every name of Kafka's but two has a dot. A stray line of a PEM key has none. */
const NAME = /^(?:[a-z][\w-]*(?:\.[\w$-]+)+|listeners|preallocate)$/i;

/**
 * Reads a .properties file as Kafka does: quotes are part of a value, and the last of two values counts. An encoding
 * is never guessed, since a password that is misread would be stored without anyone seeing it.
 */
export async function readConfigFile(file: string): Promise<[name: string, value: string][]> {
  const values = new Map<string, string>();
  for (const line of parseLines(await readTextFile(file, MAX_FILE_BYTES))) {
    if (typeof line === 'string') continue;
    const [name = '', value = ''] = line.map((part) => part.trim());
    if (!NAME.test(name)) {
      const previous = [...values.keys()].at(-1);
      const place = previous === undefined ? 'the first entry' : `the entry after ${previous}`;
      throw new Error(`in ${file}, ${place} is not NAME=VALUE. To continue a value, end each of its lines with \\.`);
    }
    values.set(name, value);
  }
  if (values.size === 0) throw new Error(`${file} has no properties.`);
  return [...values];
}
