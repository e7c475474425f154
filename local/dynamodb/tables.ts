import { cell, runAction } from './actions.ts';
import type { Mutation, TableDescription } from './dynalite-internals.d.ts';
import { load } from './dynalite.ts';
import { refusal } from './errors.ts';
import { dataPrefix, type Table, TABLE_PREFIX, within } from './layout.ts';
import { type Input, validatorFor } from './requests.ts';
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
