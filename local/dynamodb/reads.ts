import { type PagePlan, runAction } from './actions.ts';
import { matches } from './conditions.ts';
import type { Request } from './dynalite-internals.d.ts';
import { load } from './dynalite.ts';
import { type Item, itemSize, parseItem, project } from './item.ts';
import { indexPrefix, itemPrefix, keyOf, type Table, within } from './layout.ts';
import { MAX_PAGE_BYTES } from './limits.ts';
import { type Input, validatorFor } from './requests.ts';
import type { Store } from './store.ts';
import { tableNamed } from './tables.ts';
import { actOn, findTarget, storedItem, type Target } from './targets.ts';

const getAction = load('./actions/getItem');
export const validateGet = validatorFor('getItem');

export function getItem(store: Store, input: Input): object {
  return readTarget(findTarget(store, validateGet(input)));
}

export function readTarget(target: Target): { Item?: Item } {
  return actOn(getAction, target).reply;
}

export const query = pageReader('query');
export const scan = pageReader('scan');

function pageReader(name: string): (store: Store, input: Input) => Promise<object> {
  const validate = validatorFor(name);
  const action = load(`./actions/${name}`);
  return async (store, input) => {
    const request = validate(input);
    const table = tableNamed(store, request.TableName);
    const plan = runAction(action, { getTable: (_name, done) => done(null, table.description) }, request) as PagePlan;
    const { items, isFull } = await readPage(store, table, request, plan);
    const last = items.at(-1);
    return {
      ...selectFrom(items, request),
      ScannedCount: items.length,
      ...(isFull && last && { LastEvaluatedKey: project(plan.keyNames, last) }),
    };
  };
}

/** A local index fetches attributes that it lacks from its table, so such a read looks at more than one range. */
export function mayFetchFromTable({ IndexName, Select, ProjectionExpression }: Input): boolean {
  return IndexName != null && (Select === 'ALL_ATTRIBUTES' || ProjectionExpression != null);
}

async function readPage(
  store: Store,
  table: Table,
  request: Request,
  plan: PagePlan,
): Promise<{ items: Item[]; isFull: boolean }> {
  const prefix = request.IndexName ? indexPrefix(table, request.IndexName) : itemPrefix(table);
  const fetchesFromTable = plan.isLocalIndex && mayFetchFromTable({ ...request });
  const items: Item[] = [];
  let bytes = 0;
  for await (const [, json] of store.entries(within(prefix, plan.range))) {
    const entry = parseItem(json);
    const item = (fetchesFromTable && storedItem(store, table, keyOf(table, entry))) || entry;
    items.push(item);
    bytes += itemSize(item);
    if (items.length === request.Limit || bytes >= MAX_PAGE_BYTES) return { items, isFull: true };
  }
  return { items, isFull: false };
}

function selectFrom(items: Item[], { _filter, _projection, Select }: Request): object {
  const kept = _filter ? items.filter((item) => matches(item, _filter.expression)) : items;
  if (Select === 'COUNT') return { Count: kept.length };
  return { Items: _projection ? kept.map((item) => project(_projection.paths, item)) : kept, Count: kept.length };
}
