import type { Mutation } from './dynalite-internals.d.ts';
import { invalid } from './errors.ts';
import { parseItem } from './item.ts';
import { expiryKeyOf, expiryPrefix, itemPrefix, mutationsFor, sortable, type Table, within } from './layout.ts';
import { asBoolean, asRecord, asText, brokenConstraint, type Input } from './requests.ts';
import type { Store } from './store.ts';
import { saveTable, tableOf } from './tables.ts';
import { storedItem } from './targets.ts';
import { discardOldTokens } from './tokens.ts';

/** Other writes get their turn between one batch of deletions and the next. */
const DELETIONS_PER_BATCH = 200;
/** DynamoDB never deletes an item whose time is more than five years past. */
const OLDEST_EXPIRY_SECONDS = 5 * 365 * 24 * 60 * 60;

export function describeTimeToLive(store: Store, input: Input): object {
  const { ttlAttribute } = tableOf(store, input);
  return {
    TimeToLiveDescription: ttlAttribute
      ? { TimeToLiveStatus: 'ENABLED', AttributeName: ttlAttribute }
      : { TimeToLiveStatus: 'DISABLED' },
  };
}

export async function updateTimeToLive(store: Store, input: Input): Promise<object> {
  const specification = asRecord(input.TimeToLiveSpecification);
  const AttributeName = asText(specification.AttributeName);
  const Enabled = asBoolean(specification.Enabled);
  if (!AttributeName) throw brokenConstraint('attributeName', 'have length greater than or equal to 1');

  const table = tableOf(store, input);
  const { description, ttlAttribute } = table;
  if (ttlAttribute && ttlAttribute !== AttributeName) {
    throw invalid(`TimeToLive is active on a different AttributeName: current AttributeName is ${ttlAttribute}`);
  }
  if (Enabled === Boolean(ttlAttribute)) throw invalid(`TimeToLive is already ${Enabled ? 'enabled' : 'disabled'}`);

  const expiring = { description, ttlAttribute: AttributeName };
  const entries = await expiryEntries(store, expiring);
  if (Enabled) await saveTable(store, expiring, entries);
  else await saveTable(store, { description }, entries.map(asDeletion));
  return { TimeToLiveSpecification: { AttributeName, Enabled } };
}

function asDeletion({ key }: Mutation): Mutation {
  return { type: 'del', key };
}

async function expiryEntries(store: Store, table: Table): Promise<Mutation[]> {
  const prefix = itemPrefix(table);
  const entries: Mutation[] = [];
  for await (const [storageKey, json] of store.entries(within(prefix))) {
    const key = storageKey.slice(prefix.length);
    const expiryKey = expiryKeyOf(table, key, parseItem(json));
    if (expiryKey) entries.push({ type: 'put', key: expiryKey, value: key });
  }
  return entries;
}

/** Deletes what has expired, reading only that. Returns how many items went. */
export async function sweep(store: Store, now: number): Promise<number> {
  let total = 0;
  for (const name of store.tables.keys()) {
    let deleted: number;
    do {
      deleted = await store.write(() => deleteSomeExpired(store, name, Math.floor(now / 1000)));
      total += deleted;
    } while (deleted === DELETIONS_PER_BATCH);
  }
  await store.write(() => discardOldTokens(store, now));
  return total;
}

async function deleteSomeExpired(store: Store, tableName: string, nowSeconds: number): Promise<number> {
  const table = store.tables.get(tableName);
  if (!table?.ttlAttribute) return 0;

  const due = {
    gte: sortable(nowSeconds - OLDEST_EXPIRY_SECONDS),
    lt: sortable(nowSeconds),
    limit: DELETIONS_PER_BATCH,
  };
  const deletions: Mutation[][] = [];
  for await (const [, key] of store.entries(within(expiryPrefix(table), due))) {
    deletions.push(mutationsFor(table, key, storedItem(store, table, key), undefined));
  }
  await store.commit(deletions.flat());
  return deletions.length;
}
