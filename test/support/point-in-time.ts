import { tableNameOf } from '../../local/addresses.ts';
import type { TestWeir } from './weir.ts';

/** Notes what a table holds. The result puts that back, as adopting a restored table does, and restarts Weir. */
export async function pointInTime(weir: TestWeir, table: Parameters<typeof tableNameOf>[0]) {
  const TableName = tableNameOf(table);
  const dynamo = async (on: TestWeir, operation: string, input: object = {}) =>
    (await on.local.host.aws({ service: 'dynamodb', operation, input: { TableName, ...input } })).body;
  const scan = async (on: TestWeir) => ((await dynamo(on, 'Scan')) as { Items: { pk: object; sk: object }[] }).Items;
  const items = await scan(weir);

  return async (later: TestWeir) => {
    for (const { pk, sk } of await scan(later)) await dynamo(later, 'DeleteItem', { Key: { pk, sk } });
    for (const Item of items) await dynamo(later, 'PutItem', { Item });
    return later.restart();
  };
}
