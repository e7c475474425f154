import { readProperties } from '../properties.ts';

/** Every name of Kafka's but two has a dot. A stray line of a PEM key has none. */
const NAME = /^(?:[a-z][\w-]*(?:\.[\w$-]+)+|listeners|preallocate)$/i;

/** As in Kafka, quotes are part of a value. */
export async function readConfigFile(file: string): Promise<[name: string, value: string][]> {
  return [...(await readProperties(file, { name: NAME }))];
}
