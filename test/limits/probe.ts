import type { AttributeValue } from '@aws-sdk/client-dynamodb';
import type { Answer } from '../support/http.ts';
import { range } from '../support/schemas.ts';
import type { TestWeir } from '../support/weir.ts';

/**
 * Tries something of the given size. It is refused if it throws, gives `false` or gives an answer with an error status.
 * A probe is called beyond its limit first, so a refusal that left something behind shows in the second call.
 * A number stands for a limit that is not reached, and is the constant that the code enforces.
 */
export type Probe = ((size: number, weir: TestWeir) => unknown) | number;

/** By area, then by the row's name. The probes of an area share one Weir, in the order of the table. */
export type Probes = Record<string, Record<string, Probe>>;

export const text = (length: number) => 'x'.repeat(length);
export const names = (count: number, stem = 'n') => range(count).map((index) => `${stem}${index}`);
export const entries = (count: number, stem = 'n') => Object.fromEntries(names(count, stem).map((name) => [name, 'v']));

/** What `make` gives for the padding that brings it, or its JSON, to this length. */
export function padded<Value>(length: number, make: (padding: string) => Value): Value {
  const bare = make('');
  return make(text(length - (typeof bare === 'string' ? bare : JSON.stringify(bare)).length));
}

/** Adds things one at a time, and gives the answer to the last that was asked for. */
export function counting(add: (weir: TestWeir, number: number) => Promise<Answer>): Probe {
  const answers: Answer[] = [];
  return async (count, weir) => {
    while (answers.length < count) answers.push(await add(weir, answers.length + 1));
    return answers[count - 1];
  };
}

type Item = Record<string, AttributeValue>;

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

/** Adds one thing, and then the last of `count` while the first, known by a text in its item, stands for all others. */
export function crowded(mark: string, add: (weir: TestWeir, name: string) => Promise<Answer>): Probe {
  let first: Promise<Answer> | undefined;
  return async (count, weir) => {
    await (first ??= add(weir, mark));
    const multiply = (item: Item) => Array<Item>(JSON.stringify(item).includes(mark) ? count - 1 : 1).fill(item);
    return reading(weir, multiply, () => add(weir, 'last'));
  };
}
