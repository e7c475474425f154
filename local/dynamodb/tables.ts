import { cell, runAction } from './actions.ts';
import type { IndexDescription, Mutation, TableDescription } from './dynalite-internals.d.ts';
import { helpers, load } from './dynalite.ts';
import { invalid, refusal } from './errors.ts';
import { parseItem } from './item.ts';
import { dataPrefix, indexPrefix, itemPrefix, mutationsFor, type Table, TABLE_PREFIX, within } from './layout.ts';
import { asRecord, asRecords, type Input, validatorFor } from './requests.ts';
import type { Store } from './store.ts';

const TABLE_NAMES_PER_PAGE = 100;

const createAction = load('./actions/createTable');
const validateCreate = validatorFor('createTable');
const validateList = validatorFor('listTables');
const validateName = validatorFor('describeTable');

export function tableNamed(store: Store, name: string): Table {
  const table = store.tables.get(name);
  if (table) return table;
  throw refusal('ResourceNotFoundException', { message: `Requested resource not found: Table: ${name} not found` });
}

/** The table that an unvalidated input names. */
export function tableOf(store: Store, input: Input): Table {
  return tableNamed(store, validateName(input).TableName);
}

export async function saveTable(store: Store, table: Table, alongside: readonly Mutation[] = []): Promise<void> {
  const { TableName } = table.description;
  await store.commit([...alongside, { type: 'put', key: TABLE_PREFIX + TableName, value: JSON.stringify(table) }]);
  store.tables.set(TableName, table);
}

export async function createTable(store: Store, input: Input, now: number): Promise<object> {
  const request = validateCreate(input);
  if (store.tables.has(request.TableName)) {
    throw refusal('ResourceInUseException', { message: `Table already exists: ${request.TableName}` });
  }
  const tableDb = { ...cell<TableDescription>(), awsRegion: 'local', awsAccountId: '000000000000' };
  const created = runAction(createAction, { tableDb, options: { createTableMs: 0 } }, request);

  // A copy, because the action changes its own again from a timer.
  const { TableDescription: description } = structuredClone(created) as { TableDescription: TableDescription };
  description.TableStatus = 'ACTIVE';
  description.CreationDateTime = now / 1000;
  for (const index of description.GlobalSecondaryIndexes ?? []) index.IndexStatus = 'ACTIVE';
  await saveTable(store, { description });
  return { TableDescription: structuredClone(description) };
}

/** Only adds a global index. It is filled in the same commit, and so is active at once. */
export async function updateTable(store: Store, input: Input): Promise<object> {
  const table = tableOf(store, input);
  const [update] = asRecords('globalSecondaryIndexUpdates', input.GlobalSecondaryIndexUpdates, 1);
  if (!update?.Create) throw invalid('The embedded DynamoDB supports UpdateTable only to create an index');

  const { TableName, KeySchema, GlobalSecondaryIndexes: existing = [] } = table.description;
  const index = { ...asRecord(update.Create), IndexStatus: 'ACTIVE' } as IndexDescription;
  const changes = { AttributeDefinitions: input.AttributeDefinitions, GlobalSecondaryIndexes: [...existing, index] };
  // Of a copy, because validating drops the fields that a request does not have.
  validateCreate({ TableName, KeySchema, BillingMode: 'PAY_PER_REQUEST', ...structuredClone(changes) });

  const updated = { ...table, description: { ...table.description, ...changes } };
  await saveTable(store, updated, await indexEntries(store, updated, index.IndexName));
  return { TableDescription: structuredClone(updated.description) };
}

/** As in DynamoDB, an item whose attributes have the wrong type for the index is left out of it. */
async function indexEntries(store: Store, table: Table, indexName: string): Promise<Mutation[]> {
  const [items, index] = [itemPrefix(table), indexPrefix(table, indexName)];
  const entries: Mutation[] = [];
  for await (const [storageKey, json] of store.entries(within(items))) {
    const item = parseItem(json);
    if (helpers.validateItem(item, table.description)) continue;
    const all = mutationsFor(table, storageKey.slice(items.length), undefined, item);
    entries.push(...all.filter(({ key }) => key.startsWith(index)));
  }
  return entries;
}

export function describeTable(store: Store, input: Input): object {
  return { Table: structuredClone(tableOf(store, input).description) };
}

export function listTables(store: Store, input: Input): object {
  const { ExclusiveStartTableName = '', Limit = TABLE_NAMES_PER_PAGE } = validateList(input);
  const names = [...store.tables.keys()].filter((name) => name > ExclusiveStartTableName).sort();
  return {
    TableNames: names.slice(0, Limit),
    ...(names.length > Limit && { LastEvaluatedTableName: names[Limit - 1] }),
  };
}

export async function deleteTable(store: Store, input: Input): Promise<object> {
  const table = tableOf(store, input);
  const { TableName } = table.description;
  // Data is filed under the table's ID, so whatever a crash leaves behind never shows in a new table of this name.
  await store.commit([{ type: 'del', key: TABLE_PREFIX + TableName }]);
  store.tables.delete(TableName);
  await store.discard(within(dataPrefix(table)));
  return { TableDescription: { ...table.description, TableStatus: 'DELETING' } };
}
