import { mapConcurrently } from '../../platform/async.ts';
import { expression, type Table } from '../../platform/dynamodb/index.ts';
import type { MutationSet, Row } from './mutations.ts';
import { type Selection, Slice } from './slice.ts';

const QUERIES_IN_FLIGHT = 24;
const ROWS_READ_FOR_FIRST = 10;

/** Reads selections as the table has them. `replay` tells which rows, though still there, are already gone. */
export async function readSlices(
  table: Table,
  selections: readonly Selection[],
  replay: readonly MutationSet[],
): Promise<Slice[]> {
  const singles = selections.filter(({ take }) => take === 'one');
  const ranges = selections.filter(({ take }) => take !== 'one');
  const slices = await Promise.all([
    readSingles(table, singles),
    mapConcurrently(ranges, QUERIES_IN_FLIGHT, (selection) => readRange(table, selection, replay)),
  ]);
  return slices.flat();
}

async function readSingles(table: Table, selections: readonly Selection[]): Promise<Slice[]> {
  const rows = new Map((await table.getMany<Row>(selections)).map((row) => [`${row.pk}\n${row.sk}`, [row]]));
  return selections.map((selection) => new Slice(selection, rows.get(`${selection.pk}\n${selection.sk}`) ?? []));
}

async function readRange(table: Table, selection: Selection, replay: readonly MutationSet[]): Promise<Slice> {
  const { pk, sk, take } = selection;
  const where = sk === '' ? expression`#pk = ${pk}` : expression`#pk = ${pk} AND begins_with(#sk, ${sk})`;
  if (take === 'all') return new Slice(selection, await table.list<Row>({ where }));

  const isGone = (row: Row): boolean =>
    replay.some((mutations) => mutations.sequence > row.sequence && mutations.at(row)?.op === 'remove');
  const rows: Row[] = [];
  for await (const row of table.query<Row>({ where, pageSize: ROWS_READ_FOR_FIRST })) {
    if (!isGone(row) && rows.push(row) === ROWS_READ_FOR_FIRST) return new Slice(selection, rows, row.sk);
  }
  return new Slice(selection, rows);
}
