/**
 * The data folder is one LevelDB database. This layout is a released format: change it only with a new
 * FORMAT_VERSION and a migration.
 *
 *   format                                  the version
 *   table!NAME                              a Table, as JSON
 *   data!TABLE-ID!item!KEY                  the item, as wire JSON
 *   data!TABLE-ID!index!NAME!INDEX-KEY KEY  the projected item, as wire JSON
 *   data!TABLE-ID!expiry!SECONDS!KEY        KEY
 *   token!WINDOW!TOKEN                      a transaction's digest and time, as JSON
 *
 * KEY and INDEX-KEY are dynalite's order-preserving encoding, `HASH/PARTITION/SORT/`.
 */
import type { IndexDescription, KeyElement, KeyRange, Mutation, TableDescription } from './dynalite-internals.d.ts';
import { helpers } from './dynalite.ts';
import { type Item, project } from './item.ts';

export const FORMAT_KEY = 'format';
export const FORMAT_VERSION = '1';
export const TABLE_PREFIX = 'table!';
export const TOKEN_PREFIX = 'token!';

const NUMBER_WIDTH = 12;
/** Sorts after every character of a name or an encoded key. */
const END = '\x7f';

export interface Table {
  readonly description: TableDescription;
  readonly ttlAttribute?: string;
}

export function dataPrefix(table: Table): string {
  return `data!${table.description.TableId}!`;
}

export function itemPrefix(table: Table): string {
  return `${dataPrefix(table)}item!`;
}

export function indexPrefix(table: Table, indexName: string): string {
  return `${dataPrefix(table)}index!${indexName}!`;
}

export function expiryPrefix(table: Table): string {
  return `${dataPrefix(table)}expiry!`;
}

/** A whole number as text that sorts as the number does. */
export function sortable(number: number): string {
  return String(Math.min(Math.max(number, 0), 10 ** NUMBER_WIDTH - 1)).padStart(NUMBER_WIDTH, '0');
}

/** The keys under a prefix, narrowed by a range that leaves the prefix out. */
export function within(prefix: string, { gt, gte = '', lt = END, lte, ...options }: KeyRange = {}): KeyRange {
  return {
    ...options,
    ...(gt === undefined ? { gte: prefix + gte } : { gt: prefix + gt }),
    ...(lte === undefined ? { lt: prefix + lt } : { lte: prefix + lte }),
  };
}

export function keyOf(table: Table, item: Item): string {
  return helpers.createKey(item, table.description);
}

/** Ends in the whole table key. dynalite's ends in a 24-bit hash of it, so items could overwrite each other. */
export function indexKeyOf(item: Item, table: TableDescription, keySchema: KeyElement[]): string {
  return helpers.createKey(item, table, keySchema) + helpers.createKey(item, table);
}

export function indexesOf({ description }: Table): IndexDescription[] {
  return [...(description.GlobalSecondaryIndexes ?? []), ...(description.LocalSecondaryIndexes ?? [])];
}

/** Replaces one item, with its index and expiry entries. */
export function mutationsFor(table: Table, key: string, before: Item | undefined, after: Item | undefined): Mutation[] {
  const removed = before ? entriesOf(table, key, before) : [];
  const added = after ? entriesOf(table, key, after) : [];
  const kept = new Set(added.map((entry) => entry.key));
  return [
    ...removed.filter((entry) => !kept.has(entry.key)).map((entry): Mutation => ({ type: 'del', key: entry.key })),
    ...added.map((entry): Mutation => ({ type: 'put', key: entry.key, value: entry.value() })),
  ];
}

interface Entry {
  readonly key: string;
  value(): string;
}

function entriesOf(table: Table, key: string, item: Item): Entry[] {
  const entries = [{ key: itemPrefix(table) + key, value: () => JSON.stringify(item) }];
  for (const index of indexesOf(table)) {
    if (!index.KeySchema.every(({ AttributeName }) => AttributeName in item)) continue;
    entries.push({
      key: indexPrefix(table, index.IndexName) + indexKeyOf(item, table.description, index.KeySchema),
      value: () => JSON.stringify(projectInto(index, table, item)),
    });
  }
  const expiryKey = expiryKeyOf(table, key, item);
  return expiryKey ? [...entries, { key: expiryKey, value: () => key }] : entries;
}

function projectInto({ KeySchema, Projection }: IndexDescription, table: Table, item: Item): Item {
  if (Projection.ProjectionType === 'ALL') return item;
  const keyNames = [...table.description.KeySchema, ...KeySchema].map((element) => element.AttributeName);
  return project([...keyNames, ...(Projection.NonKeyAttributes ?? [])], item);
}

export function expiryKeyOf(table: Table, key: string, item: Item): string | undefined {
  const seconds = table.ttlAttribute === undefined ? undefined : item[table.ttlAttribute]?.N;
  return seconds && `${expiryPrefix(table)}${sortable(Math.floor(Number(seconds)))}!${key}`;
}
