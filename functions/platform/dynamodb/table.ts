import {
  BatchGetItemCommand,
  BatchWriteItemCommand,
  type Delete,
  DeleteItemCommand,
  type DynamoDBClient,
  GetItemCommand,
  type Put,
  PutItemCommand,
  QueryCommand,
  ScanCommand,
  type Update,
  UpdateItemCommand,
  type WriteRequest,
} from '@aws-sdk/client-dynamodb';
import { type Batching, sendInBatches } from '../batches.ts';
import { type TableName, tableVariable } from '../resources.ts';
import { requireVariable, type Runtime } from '../runtime.ts';
import { type Attributes, dynamoClient, fromAttributes, type Key, toAttributes, toKeyAttributes } from './client.ts';
import { sendWrite } from './conditions.ts';
import { compile, type Expression } from './expression.ts';
import type { Write } from './transaction.ts';

const READS: Batching = { service: 'DynamoDB', size: 100, inFlight: 8, stalls: 10 };
const WRITES: Batching = { ...READS, size: 25 };

export interface Query {
  /** The key condition. */
  readonly where: Expression;
  /** An index is only eventually consistent. Every other read is strongly consistent. */
  readonly index?: string;
  readonly descending?: boolean;
  /** The most items to fetch in one call. @default as many as fit in 1 MB */
  readonly pageSize?: number;
}

/** One DynamoDB table, in plain values. A write whose condition fails throws `ConditionFailedError`. */
export class Table {
  readonly #client: DynamoDBClient;
  readonly #name: string;

  constructor(runtime: Runtime, name: TableName) {
    this.#client = dynamoClient(runtime);
    this.#name = requireVariable(runtime, tableVariable(name));
  }

  async get<Item>(key: Key): Promise<Item | undefined> {
    const input = { TableName: this.#name, Key: toKeyAttributes(key), ConsistentRead: true };
    const { Item: found } = await this.#client.send(new GetItemCommand(input));
    return found && fromAttributes<Item>(found);
  }

  /** The items that exist, in no order. The keys must be distinct. */
  async getMany<Item>(keys: readonly Key[]): Promise<Item[]> {
    const found: Attributes[] = [];
    await sendInBatches(keys.map(toKeyAttributes), READS, async (Keys) => {
      const RequestItems = { [this.#name]: { Keys, ConsistentRead: true } };
      const { Responses, UnprocessedKeys } = await this.#client.send(new BatchGetItemCommand({ RequestItems }));
      found.push(...(Responses?.[this.#name] ?? []));
      return UnprocessedKeys?.[this.#name]?.Keys ?? [];
    });
    return found.map((item) => fromAttributes<Item>(item));
  }

  /** Yields the matching items in key order, fetching a page only when it is reached. */
  async *query<Item>({ where, index, descending, pageSize }: Query): AsyncGenerator<Item, void> {
    const input = {
      TableName: this.#name,
      IndexName: index,
      ConsistentRead: index === undefined,
      ScanIndexForward: !descending,
      Limit: pageSize,
      ...compile({ KeyConditionExpression: where }),
    };
    let ExclusiveStartKey: Attributes | undefined;
    do {
      const page = await this.#client.send(new QueryCommand({ ...input, ExclusiveStartKey }));
      for (const item of page.Items ?? []) yield fromAttributes<Item>(item);
      ExclusiveStartKey = page.LastEvaluatedKey;
    } while (ExclusiveStartKey);
  }

  /** The first `limit` matching items, or all of them. */
  async list<Item>(query: Query, limit?: number): Promise<Item[]> {
    const items: Item[] = [];
    for await (const item of this.query<Item>({ pageSize: limit, ...query })) {
      if (items.push(item) === limit) break;
    }
    return items;
  }

  /** About 1 MB of the whole table, in no order. While there may be more, `next` is what to give as `after`. */
  async scan<Item>(after?: Key): Promise<{ items: Item[]; next: Key | undefined }> {
    const input = { TableName: this.#name, ConsistentRead: true, ExclusiveStartKey: after && toKeyAttributes(after) };
    const { Items = [], LastEvaluatedKey: last } = await this.#client.send(new ScanCommand(input));
    return { items: Items.map((item) => fromAttributes<Item>(item)), next: last && fromAttributes<Key>(last) };
  }

  async put<Item extends Key>(item: Item, condition?: Expression): Promise<void> {
    await sendWrite(() => this.#client.send(new PutItemCommand(this.#put(item, condition))));
  }

  /** Gives the item as it is afterwards. */
  async update<Item>(key: Key, update: Expression, condition?: Expression): Promise<Item> {
    const input = { ...this.#update(key, update, condition), ReturnValues: 'ALL_NEW' } as const;
    const { Attributes: updated = {} } = await sendWrite(() => this.#client.send(new UpdateItemCommand(input)));
    return fromAttributes<Item>(updated);
  }

  async delete(key: Key, condition?: Expression): Promise<void> {
    await sendWrite(() => this.#client.send(new DeleteItemCommand(this.#keyed(key, condition))));
  }

  /** Not atomic. */
  async putMany<Item extends Key>(items: readonly Item[]): Promise<void> {
    await this.#writeMany(items.map((item) => ({ PutRequest: { Item: toAttributes(item) } })));
  }

  /** Not atomic. */
  async deleteMany(keys: readonly Key[]): Promise<void> {
    await this.#writeMany(keys.map((key) => ({ DeleteRequest: { Key: toKeyAttributes(key) } })));
  }

  toPut<Item extends Key>(item: Item, condition?: Expression): Write {
    return { Put: this.#put(item, condition) };
  }

  toUpdate(key: Key, update: Expression, condition?: Expression): Write {
    return { Update: this.#update(key, update, condition) };
  }

  toDelete(key: Key, condition?: Expression): Write {
    return { Delete: this.#keyed(key, condition) };
  }

  toCheck(key: Key, condition: Expression): Write {
    return { ConditionCheck: { ...this.#keyed(key), ...compile({ ConditionExpression: condition }) } };
  }

  #put(item: Key, condition?: Expression): Put {
    const { Key: _key, ...common } = this.#keyed(item, condition);
    return { ...common, Item: toAttributes(item) };
  }

  #update(key: Key, update: Expression, condition?: Expression): Update {
    return { ...this.#keyed(key), ...compile({ UpdateExpression: update, ConditionExpression: condition }) };
  }

  #keyed(key: Key, condition?: Expression): Delete {
    return {
      TableName: this.#name,
      Key: toKeyAttributes(key),
      ReturnValuesOnConditionCheckFailure: 'ALL_OLD',
      ...compile({ ConditionExpression: condition }),
    };
  }

  async #writeMany(requests: readonly WriteRequest[]): Promise<void> {
    await sendInBatches(requests, WRITES, async (batch) => {
      const command = new BatchWriteItemCommand({ RequestItems: { [this.#name]: batch } });
      return (await this.#client.send(command)).UnprocessedItems?.[this.#name] ?? [];
    });
  }
}
