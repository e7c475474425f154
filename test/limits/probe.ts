import { createHash } from 'node:crypto';
import type { AttributeValue } from '@aws-sdk/client-dynamodb';
import { pack } from '../../functions/platform/dynamodb/index.ts';
import type { Answer } from '../support/http.ts';
import { range } from '../support/schemas.ts';
import type { TestWeir } from '../support/weir.ts';

/**
 * Tries something of the given size. It is refused if it throws, gives `false` or gives an answer with an error status.
 * A probe is called beyond its limit first, so a refusal that left something behind shows in the second call.
 */
export type Probe = (size: number, weir: TestWeir) => unknown;

/** By area, then by the row's name. The probes of an area share one Weir, in the order of the table. */
export type Probes = Record<string, Record<string, Probe>>;

export const text = (length: number) => 'x'.repeat(length);
export const names = (count: number, stem = 'n') => range(count).map((index) => `${stem}${index}`);
export const addresses = (count: number) => names(count).map((name) => `${name}@example.com`);
export const entries = (count: number, stem = 'n') => Object.fromEntries(names(count, stem).map((name) => [name, 'v']));

/** Bytes that do not compress, the same on each run. */
export const noise = (length: number, seed = '') =>
  createHash('shake256', { outputLength: length }).update(seed).digest();

/** What `make` gives for the padding that brings it, or its JSON, to this length. */
export function padded<Value>(length: number, make: (padding: string) => Value): Value {
  const bare = make('');
  return make(text(length - (typeof bare === 'string' ? bare : JSON.stringify(bare)).length));
}

/** For a row about several things. Refusing only some of them must not pass for a refusal. */
export function allKept(...kept: boolean[]) {
  if (new Set(kept).size > 1) throw new RangeError(`The things of one row have different limits: ${kept.join()}`);
  return kept[0];
}

/** Sets something up for both calls of a probe. */
export function prepared<Setup>(
  prepare: (weir: TestWeir) => Promise<Setup>,
  probe: (size: number, weir: TestWeir, setup: Setup) => unknown,
): Probe {
  let setup: Promise<Setup> | undefined;
  return async (size, weir) => probe(size, weir, await (setup ??= prepare(weir)));
}

/** Adds things one at a time, and gives the answer to the last that was asked for. */
export function counting(add: (weir: TestWeir, number: number) => Promise<Answer>): Probe {
  const answers: Answer[] = [];
  return async (count, weir) => {
    while (answers.length < count) answers.push(await add(weir, answers.length + 1));
    return answers[count - 1];
  };
}

export type Item = Record<string, AttributeValue>;

/** Runs `work` while each item that DynamoDB reads is replaced, since storing thousands would take minutes. */
export async function reading<Result>(weir: TestWeir, replace: (item: Item) => Item[], work: () => Promise<Result>) {
  weir.intercept(async (call, next) => {
    const reply = await next(call);
    if (call.service !== 'dynamodb') return reply;
    const body = reply.body as { Item?: Item; Items?: Item[]; Responses?: Record<string, Item[]> };
    const tables = Object.entries(body.Responses ?? {}).map(([table, items]) => [table, items.flatMap(replace)]);
    const Responses = body.Responses && Object.fromEntries(tables);
    const Item = body.Item && replace(body.Item)[0];
    return { ...reply, body: { ...body, Item, Responses, Items: body.Items?.flatMap(replace) } };
  });
  try {
    return await work();
  } finally {
    weir.intercept(undefined);
  }
}

/** For `reading`: makes `count` of each item that has this attribute. */
export const copies = (attribute: string, count: number) => (item: Item) =>
  Array<Item>(attribute in item ? count : 1).fill(item);

/** A packed attribute, as DynamoDB gives it. */
export const packedAs = (value: unknown) => ({ B: Buffer.from(pack(value)).toString('base64') }) as never;

/** Adds one thing, and then the last of `count` while the first, known by a text in its item, stands for all others. */
export function crowded(mark: string, add: (weir: TestWeir, name: string) => Promise<Answer>): Probe {
  return prepared(
    (weir) => add(weir, mark),
    (count, weir) => {
      const multiply = (item: Item) => Array<Item>(JSON.stringify(item).includes(mark) ? count - 1 : 1).fill(item);
      return reading(weir, multiply, () => add(weir, 'last'));
    },
  );
}
