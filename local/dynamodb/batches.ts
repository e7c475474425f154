import { invalid } from './errors.ts';
import { type Item, itemSize } from './item.ts';
import { MAX_BATCH_READ_BYTES, MAX_BATCH_READS, MAX_BATCH_WRITES } from './limits.ts';
import { readTarget, validateGet } from './reads.ts';
import { asRecord, asRecords, brokenConstraint, type Input } from './requests.ts';
import type { Store } from './store.ts';
import { findTarget, hasDuplicates, type Target } from './targets.ts';
import { DELETE, planWrite, PUT, type WriteKind } from './writes.ts';

export async function batchWriteItem(store: Store, input: Input): Promise<object> {
  const requests = requestsByTable(input).flatMap(([name, list]) =>
    asRecords('requestItems', list, MAX_BATCH_WRITES).map((request) => ({ name, request })),
  );
  if (requests.length > MAX_BATCH_WRITES) throw invalid('Too many items requested for the BatchWriteItem call');

  const writes = requests.map(({ name, request }) => findWrite(store, name, request));
  refuseDuplicates(writes.map(({ target }) => target));
  await store.commit(writes.flatMap(({ kind, target }) => planWrite(kind, target).mutations));
  return { UnprocessedItems: {} };
}

function findWrite(store: Store, TableName: string, request: Input): { kind: WriteKind; target: Target } {
  const { PutRequest, DeleteRequest } = request;
  if (!PutRequest === !DeleteRequest) throw invalid('A write request must have one of PutRequest and DeleteRequest');
  const kind = PutRequest ? PUT : DELETE;
  const { Item, Key } = asRecord(PutRequest ?? DeleteRequest);
  return { kind, target: findTarget(store, kind.validate({ TableName, Item, Key })) };
}

export function batchGetItem(store: Store, input: Input): object {
  const requests = requestsByTable(input).flatMap(([TableName, request]) => {
    const { Keys, ...options } = asRecord(request);
    return asRecords('keys', Keys, MAX_BATCH_READS).map((Key) => ({ TableName, Key, options }));
  });
  if (requests.length > MAX_BATCH_READS) throw invalid('Too many items requested for the BatchGetItem call');

  const reads = requests.map(({ TableName, Key, options }) => {
    return { TableName, Key, options, target: findTarget(store, validateGet({ ...options, TableName, Key })) };
  });
  refuseDuplicates(reads.map(({ target }) => target));

  const responses = new Map(reads.map(({ TableName }): [string, Item[]] => [TableName, []]));
  const unprocessed = new Map<string, { Keys: Input[] }>();
  let bytes = 0;
  // DynamoDB promises no order. Answering backwards exposes a caller that counts on one.
  for (const { TableName, Key, options, target } of reads.reverse()) {
    const { Item } = readTarget(target);
    bytes += itemSize(Item);
    if (bytes > MAX_BATCH_READ_BYTES) {
      unprocessed.set(TableName, { ...options, Keys: [Key, ...(unprocessed.get(TableName)?.Keys ?? [])] });
    } else if (Item) {
      responses.get(TableName)?.push(Item);
    }
  }
  return { Responses: Object.fromEntries(responses), UnprocessedKeys: Object.fromEntries(unprocessed) };
}

function requestsByTable({ RequestItems }: Input): [string, unknown][] {
  const entries = Object.entries(asRecord(RequestItems ?? {}));
  if (entries.length === 0) throw brokenConstraint('requestItems', 'have length greater than or equal to 1');
  return entries;
}

function refuseDuplicates(targets: readonly Target[]): void {
  if (hasDuplicates(targets)) throw invalid('Provided list of item keys contains duplicates');
}
