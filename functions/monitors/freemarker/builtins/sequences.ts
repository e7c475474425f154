/** Built-ins for sequences and hashes. */

import { Fault, quote } from '../errors.ts';
import type { Budget } from '../runtime/budget.ts';
import { compare, equalityOf } from '../runtime/operators.ts';
import { BOOLEAN, expectType, HASH, SEQUENCE, STRING, type Hash, type Value } from '../runtime/values.ts';
import { plain, taking, type Builtins, type Call } from './call.ts';

export const SEQUENCE_BUILTINS: Builtins = {
  size: plain((call) => sizeOf(call.target())),
  first: plain((call) => call.targetAs(SEQUENCE).at(0)),
  last: plain(last),
  sequence: plain((call) => call.items()),
  reverse: plain((call) => call.items().reverse()),
  join: taking(1, 3, join),
  chunk: taking(1, 2, chunk),

  seq_contains: taking(1, 1, (call) => hits(call).includes(true)),
  seq_index_of: taking(1, 2, (call) => hits(call).indexOf(true, Math.max(0, call.integer(1)))),
  seq_last_index_of: taking(1, 2, (call) =>
    hits(call)
      .slice(0, Math.max(0, call.integer(1, Infinity) + 1))
      .lastIndexOf(true),
  ),

  sort: plain((call) => sortBy(call, [])),
  sort_by: taking(1, 1, (call) => sortBy(call, keyPath(call))),
  min: plain((call) => extreme(call.items(), -1)),
  max: plain((call) => extreme(call.items(), 1)),

  filter: taking(1, 1, (call) => call.items().filter(predicate(call))),
  map: taking(1, 1, (call) => call.items().map(mapper(call))),
  take_while: taking(1, 1, (call) => cutWhile(call).taken),
  drop_while: taking(1, 1, (call) => cutWhile(call).rest),

  keys: plain((call) => [...hashOf(call).keys()]),
  values: plain((call) => [...hashOf(call).values()]),
};

function sizeOf(value: Value): number {
  return HASH.from(value)?.size ?? expectType(value, SEQUENCE).length;
}

function hashOf(call: Call): Hash {
  const hash = call.targetAs(HASH);
  call.budget.spend(hash.size);
  return hash;
}

function last(call: Call): Value | undefined {
  const sequence = call.targetAs(SEQUENCE);
  return sequence.length === 0 ? undefined : sequence.at(sequence.length - 1);
}

function join(call: Call): string {
  const texts = call.items().map((item) => call.context.toText(item));
  const [separator, whenEmpty, suffix] = [call.string(0), call.string(1), call.string(2)];
  return texts.length === 0 ? whenEmpty : call.budget.join(texts, separator) + suffix;
}

function chunk(call: Call): Value[][] {
  const [items, size] = [call.items(), call.integer(0)];
  if (size < 1) throw new Fault('A chunk holds at least one item');
  if (call.argumentCount > 1) {
    const filler = call.argument(1);
    call.budget.spend(size);
    while (items.length % size !== 0) items.push(filler);
  }
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}

/** For each item, whether it equals the argument. Items of other types do not. */
function hits(call: Call): boolean[] {
  const [items, wanted] = [call.items(), call.argument(0)];
  return items.map((item) => equalityOf(item, wanted, call.budget) === true);
}

function keyPath(call: Call): string[] {
  const key = call.argument(0);
  const path = SEQUENCE.from(key);
  return (path ? call.budget.toArray(path) : [key]).map((name) => expectType(name, STRING));
}

function sortBy(call: Call, path: readonly string[]): Value[] {
  const keyOf = (item: Value): Value =>
    path.reduce<Value>((value, name) => {
      call.budget.spend(1 + name.length / 4);
      const inner = expectType(value, HASH).get(name);
      if (inner === undefined) throw new Fault(`An item has no ${quote(name)} to sort by`);
      return inner;
    }, item);
  const keyed = call.items().map((item) => ({ item, key: keyOf(item) }));
  return keyed.sort((a, b) => order(a.key, b.key, call.budget)).map(({ item }) => item);
}

/** Made on first use, since loading collation data slows a cold start. */
let collator: Intl.Collator | undefined;

/** Java's collation passes over spaces and hyphens, unless nothing else differs. */
const withoutGaps = (text: string): string => text.replace(/[\s-]/g, '');

function order(left: Value, right: Value, budget: Budget): number {
  const [a, b] = [STRING.from(left), STRING.from(right)];
  budget.spend(1 + ((a?.length ?? 0) + (b?.length ?? 0)) / 4);
  if (typeof left === 'boolean' && typeof right === 'boolean') return Number(left) - Number(right);
  if (a === undefined || b === undefined) return compare(left, right);
  collator ??= new Intl.Collator('en-US');
  return collator.compare(withoutGaps(a), withoutGaps(b)) || collator.compare(b, a);
}

function extreme(items: readonly Value[], sign: 1 | -1): Value | undefined {
  return items.length === 0 ? undefined : items.reduce((best, item) => (compare(item, best) * sign > 0 ? item : best));
}

function mapper(call: Call): (item: Value) => Value {
  const callback = call.callback();
  return (item) => {
    const result = callback(item);
    if (result === undefined) throw new Fault(`The function given to ?${call.node.name} returned nothing`);
    return result;
  };
}

function predicate(call: Call): (item: Value) => boolean {
  const map = mapper(call);
  return (item) => expectType(map(item), BOOLEAN);
}

function cutWhile(call: Call): { taken: Value[]; rest: Value[] } {
  const [items, passes] = [call.items(), predicate(call)];
  const firstFailing = items.findIndex((item) => !passes(item));
  const cut = firstFailing < 0 ? items.length : firstFailing;
  return { taken: items.slice(0, cut), rest: items.slice(cut) };
}
