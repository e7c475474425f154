import { type DynamoReply, errorNameOf } from './endpoint.ts';
import { type Item, itemSize, sum, valueSize } from './item.ts';

export interface Capacity {
  readonly readUnits: number;
  readonly writeUnits: number;
}

const READ_UNIT_BYTES = 4096;
const WRITE_UNIT_BYTES = 1024;
const TRANSACTION_FACTOR = 2;
const BILLED_ERRORS = new Set(['ConditionalCheckFailedException', 'TransactionCanceledException']);

interface ItemRequest {
  Item?: Item;
  Key?: Item;
  ExpressionAttributeValues?: Item;
  UpdateExpression?: string;
  ConsistentRead?: boolean;
}

/** One member of a batch or transaction: a request under the name of its kind, such as `Put`. */
type Wrapped = Record<string, ItemRequest | null>;

/** The fields read here, across all operations. A request that DynamoDB billed has passed its validation. */
interface Billed extends ItemRequest {
  TransactItems?: Wrapped[];
  RequestItems?: Record<string, unknown>;
}

interface Answer {
  Item?: Item;
  Attributes?: Item;
  Items?: Item[];
  ScannedCount?: number;
  Responses?: unknown;
  CancellationReasons?: Answer[];
  UnprocessedKeys?: Record<string, { Keys: Item[] }>;
  UnprocessedItems?: Record<string, Wrapped[]>;
}

/**
 * What DynamoDB would bill for a call, estimated from the request and reply alone. What neither shows is not counted:
 * index writes, attributes that a projection leaves out, and the rest of an item that is updated, replaced or deleted.
 */
export function capacityOf(operation: string, input: unknown, reply: DynamoReply): Capacity {
  if (reply.status !== 200 && !BILLED_ERRORS.has(errorNameOf(reply) ?? '')) return { readUnits: 0, writeUnits: 0 };
  const [request, answer] = [input as Billed, reply.body as Answer];
  return { readUnits: readUnitsOf(operation, request, answer), writeUnits: writeUnitsOf(operation, request, answer) };
}

function readUnitsOf(operation: string, request: Billed, answer: Answer): number {
  switch (operation) {
    case 'GetItem':
      return readCost(itemSize(answer.Item), request.ConsistentRead);
    case 'Query':
    case 'Scan':
      return readCost(scannedBytes(answer), request.ConsistentRead);
    case 'BatchGetItem':
      return batchReadCost(request, answer);
    case 'TransactGetItems': {
      const results = (answer.Responses as (Answer | null)[] | undefined) ?? answer.CancellationReasons ?? [];
      return TRANSACTION_FACTOR * sum(results, (result) => readCost(itemSize(result?.Item), true));
    }
    default:
      return 0;
  }
}

function writeUnitsOf(operation: string, request: Billed, answer: Answer): number {
  switch (operation) {
    case 'PutItem':
    case 'UpdateItem':
    case 'DeleteItem':
      return writeCost(request, answer);
    case 'BatchWriteItem':
      return (
        batchWriteCost(request.RequestItems as Answer['UnprocessedItems']) - batchWriteCost(answer.UnprocessedItems)
      );
    case 'TransactWriteItems': {
      const costs = request.TransactItems?.map((step, at) => writeCost(unwrap(step), answer.CancellationReasons?.[at]));
      return TRANSACTION_FACTOR * sum(costs ?? [], (cost) => cost);
    }
    default:
      return 0;
  }
}

function units(bytes: number, unitBytes: number): number {
  return Math.max(1, Math.ceil(bytes / unitBytes));
}

function readCost(bytes: number, isConsistent: boolean | undefined): number {
  return units(bytes, READ_UNIT_BYTES) / (isConsistent ? 1 : 2);
}

/** Items that a filter dropped are billed too, and are taken to be the size of those it kept. */
function scannedBytes({ Items = [], ScannedCount = Items.length }: Answer): number {
  return Items.length === 0 ? 0 : (sum(Items, itemSize) * ScannedCount) / Items.length;
}

function batchReadCost({ RequestItems }: Billed, answer: Answer): number {
  const requests = RequestItems as Record<string, { Keys: Item[]; ConsistentRead?: boolean }>;
  const found = new Map(Object.entries((answer.Responses ?? {}) as Record<string, Item[]>));
  const unprocessed = new Map(Object.entries(answer.UnprocessedKeys ?? {}));
  return sum(Object.entries(requests), ([table, { Keys, ConsistentRead }]) => {
    const items = found.get(table) ?? [];
    const missing = Keys.length - items.length - (unprocessed.get(table)?.Keys.length ?? 0);
    return sum(items, (item) => readCost(itemSize(item), ConsistentRead)) + missing * readCost(0, ConsistentRead);
  });
}

/** A write is billed on the larger of the item before and after. */
function writeCost(request: ItemRequest, answer: Answer = {}): number {
  const values = request.UpdateExpression ? Object.values(request.ExpressionAttributeValues ?? {}) : [];
  const sent = itemSize(request.Item ?? request.Key) + sum(values, valueSize);
  return units(Math.max(sent, itemSize(answer.Attributes ?? answer.Item)), WRITE_UNIT_BYTES);
}

function batchWriteCost(writesByTable: Record<string, Wrapped[]> = {}): number {
  return sum(Object.values(writesByTable).flat(), (write) => writeCost(unwrap(write)));
}

function unwrap(wrapped: Wrapped): ItemRequest {
  return Object.values(wrapped).find(Boolean) ?? {};
}
