import { setImmediate as nextTurn } from 'node:timers/promises';
import { batchGetItem, batchWriteItem } from './batches.ts';
import { EmptyQueries } from './empty-queries.ts';
import type { DynamoEndpoint, DynamoReply } from './endpoint.ts';
import { replyToFailure, unknownOperation } from './errors.ts';
import { getItem, mayFetchFromTable, query, scan } from './reads.ts';
import { asRecord, type Input } from './requests.ts';
import { Store } from './store.ts';
import { createTable, deleteTable, describeTable, listTables, updateTable } from './tables.ts';
import { describeTimeToLive, sweep, updateTimeToLive } from './time-to-live.ts';
import { transactGetItems, transactWriteItems } from './transactions.ts';
import { DELETE, PUT, UPDATE, writeItem } from './writes.ts';

const SWEEP_INTERVAL_MS = 60_000;
/** Not one of DynamoDB's operations: deletes expired items now, without waiting for the timer. */
const SWEEP_OPERATION = 'SweepExpiredItems';

type Operation = (store: Store, input: Input, now: number) => object | Promise<object>;

const READS = new Map<string, Operation>([
  ['GetItem', getItem],
  ['BatchGetItem', batchGetItem],
  ['TransactGetItems', transactGetItems],
  ['Query', query],
  ['Scan', scan],
  ['DescribeTable', describeTable],
  ['DescribeTimeToLive', describeTimeToLive],
  ['ListTables', listTables],
]);

const WRITES = new Map<string, Operation>([
  ['PutItem', (store, input) => writeItem(PUT, store, input)],
  ['UpdateItem', (store, input) => writeItem(UPDATE, store, input)],
  ['DeleteItem', (store, input) => writeItem(DELETE, store, input)],
  ['BatchWriteItem', batchWriteItem],
  ['TransactWriteItems', transactWriteItems],
  ['CreateTable', createTable],
  ['UpdateTable', updateTable],
  ['DeleteTable', deleteTable],
  ['UpdateTimeToLive', updateTimeToLive],
]);

/**
 * A DynamoDB in this process, kept in a folder of its own. `now` gives epoch milliseconds.
 * Throws DataFolderInUseError when another process holds the folder.
 */
export async function openEmbeddedDynamo(options: { folder: string; now: () => number }): Promise<DynamoEndpoint> {
  const store = await Store.open(options.folder);
  const inFlight = new Set<Promise<DynamoReply>>();
  const emptyQueries = new EmptyQueries(store);
  let closing: Promise<void> | undefined;

  function perform(operation: string, input: Input): Promise<object> {
    const work = (): Promise<object> => dispatch(store, operation, input, options.now);
    return operation === 'Query' ? emptyQueries.answer(input, work) : work();
  }

  function call(operation: string, input: unknown): Promise<DynamoReply> {
    if (closing) return Promise.resolve(replyToFailure(new Error('The embedded DynamoDB is closed')));
    // Yields as a network call would, so that a loop of reads cannot starve timers and writes.
    const reply = nextTurn()
      .then(() => perform(operation, asRecord(input)))
      .then((body) => ({ status: 200, body }), replyToFailure);
    inFlight.add(reply);
    return reply.finally(() => inFlight.delete(reply));
  }

  // A sweep that fails leaves its items to the next one.
  const sweeper = setInterval(() => void call(SWEEP_OPERATION, {}), SWEEP_INTERVAL_MS).unref();

  function close(): Promise<void> {
    clearInterval(sweeper);
    closing ??= Promise.all(inFlight).then(() => store.close());
    return closing;
  }

  return { call, close };
}

async function dispatch(store: Store, operation: string, input: Input, now: () => number): Promise<object> {
  if (operation === SWEEP_OPERATION) return { DeletedCount: await sweep(store, now()) };

  const write = WRITES.get(operation);
  if (write) return store.write(() => write(store, input, now()));

  const read = READS.get(operation);
  if (!read) throw unknownOperation(operation);
  const work = (): object | Promise<object> => read(store, input, now());
  const looksMoreThanOnce = read === transactGetItems || read === batchGetItem || mayFetchFromTable(input);
  return looksMoreThanOnce ? store.exclusive(work) : store.read(work);
}
