/** Confluent visits names in the order of a Java `HashMap`, which shows in its messages and in a few verdicts. */

/** The order in which the keywords of a 2019-09 or 2020-12 schema are read. */
export function inKeywordOrder(keywords: readonly string[]): string[] {
  return byBucket(keywords, keywords.length);
}

/** The order in which findings are reported. That table grows one name sooner. */
export function inMessageOrder(names: readonly string[]): string[] {
  return byBucket(names, names.length + 1);
}

function byBucket(names: readonly string[], capacity: number): string[] {
  let size = 16;
  while (capacity > size * 0.75) size *= 2;
  return names
    .map((name) => ({ name, bucket: spreadHash(name) & (size - 1) }))
    .sort((a, b) => a.bucket - b.bucket)
    .map(({ name }) => name);
}

function spreadHash(name: string): number {
  let hash = 0;
  for (let index = 0; index < name.length; index += 1) hash = (Math.imul(31, hash) + name.charCodeAt(index)) | 0;
  return hash ^ (hash >>> 16);
}
