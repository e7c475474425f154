import { cell, runAction } from './actions.ts';
import type { Action, KeyElement, Request } from './dynalite-internals.d.ts';
import { helpers } from './dynalite.ts';
import { invalid, Refusal } from './errors.ts';
import { emptyItem, type Item, parseItem, valueSize } from './item.ts';
import { itemPrefix, keyOf, type Table } from './layout.ts';
import { MAX_PARTITION_KEY_BYTES, MAX_SORT_KEY_BYTES } from './limits.ts';
import { ACTION_OPTIONS } from './requests.ts';
import type { Store } from './store.ts';
import { tableNamed } from './tables.ts';

/** The one item that a request is about. */
export interface Target {
  readonly request: Request;
  readonly table: Table;
  readonly key: string;
  readonly stored: Item | undefined;
}

export function findTarget(store: Store, request: Request): Target {
  const table = tableNamed(store, request.TableName);
  const item = request.Item ?? request.Key ?? emptyItem();
  const error = request.Item
    ? helpers.validateItem(item, table.description)
    : helpers.validateKey(item, table.description);
  if (error) throw new Refusal(error.body);
  checkKeySizes(table.description.KeySchema, item);

  const key = keyOf(table, item);
  return { request, table, key, stored: storedItem(store, table, key) };
}

export function storedItem(store: Store, table: Table, key: string): Item | undefined {
  const json = store.get(itemPrefix(table) + key);
  return json === undefined ? undefined : parseItem(json);
}

/** dynalite counts a key's characters, not its bytes, and does not check the keys of an index. */
export function checkKeySizes(keySchema: readonly KeyElement[], item: Item): void {
  for (const [position, { AttributeName }] of keySchema.entries()) {
    const value = item[AttributeName];
    if (!value) continue;
    const size = valueSize(value);
    const limit = position === 0 ? MAX_PARTITION_KEY_BYTES : MAX_SORT_KEY_BYTES;
    if (size > 0 && size <= limit) continue;
    const fault = size === 0 ? 'cannot contain an empty value' : `has exceeded the size limit of ${limit} bytes`;
    throw invalid(`One or more parameter values were invalid: The key attribute ${AttributeName} ${fault}`);
  }
}

/** Runs an action on its item and stores nothing: `after` is what the item would become. */
export function actOn(action: Action, { request, table, stored }: Target): { reply: object; after: Item | undefined } {
  const item = cell(stored);
  const reply = runAction(
    action,
    { options: ACTION_OPTIONS, getTable: (_name, done) => done(null, table.description), getItemDb: () => item },
    request,
  );
  return { reply, after: item.value };
}

export function hasDuplicates(targets: readonly Target[]): boolean {
  return new Set(targets.map(({ table, key }) => itemPrefix(table) + key)).size < targets.length;
}
