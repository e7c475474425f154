export { type Key, sortable } from './client.ts';
export { ConditionFailedError, succeeds } from './conditions.ts';
export { type Expression, expression, ITEM_EXISTS, ITEM_IS_NEW } from './expression.ts';
export { pack, type Packed, unpack } from './packed.ts';
export { Table } from './table.ts';
export { MAX_TRANSACTION_WRITES, transact, type Write } from './transaction.ts';
