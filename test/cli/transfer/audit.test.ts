import { expect, test } from 'vitest';
import { RegistryClient } from '../../../cli/client.ts';
import { Maintenance } from '../../../cli/transfer/maintenance/api.ts';
import { blobOf, chunksOf } from '../../../functions/registry/store/blobs.ts';
import { entryKey, type LogEntry } from '../../../functions/registry/store/log.ts';
import { expression, type Key, Table } from '../../../functions/platform/dynamodb/index.ts';
import { tableVariable } from '../../../functions/platform/resources.ts';
import { tableNameOf } from '../../../local/addresses.ts';
import type { AwsEndpoint } from '../../../local/aws/call.ts';
import { clientConfigFor } from '../../../local/aws/client-config.ts';
import { range, record, register } from '../../support/schemas.ts';
import { startWeir } from '../../support/weir.ts';
import { audit, backup, expectSuccess, inFrontOf, linesOf, ok, purge, restore, setMode, using } from './support.ts';

type Row = Key & Record<string, unknown>;

/** A Weir with three changes, and a way into its table behind its back. */
async function setUp() {
  const weir = await startWeir();
  let endpoint!: AwsEndpoint;
  weir.intercept((call, next, name) => (name === 'registry' ? (endpoint = next) : next)(call));
  await register(weir, 'money', record('Money'));
  await register(weir, 'order', ...using('Order', 'Money', 'money'));
  await register(weir, 'other', '"int"');

  const env = { [tableVariable('schemas')]: tableNameOf('schemas') };
  const table = new Table(
    { env, aws: clientConfigFor(endpoint), now: Date.now, elapsed: Date.now, writeLog() {} },
    'schemas',
  );
  const rowIn = async (pk: string) => (await table.list<Row>({ where: expression`#pk = ${pk}` }))[0]!;
  const mutationsOf = async (sequence: number) => {
    const [entry] = await table.getMany<LogEntry & { mutations: string }>([entryKey(sequence)]);
    return { entry: entry!, mutations: JSON.parse(entry!.mutations) as (Key & { op: string; fields: object })[] };
  };

  /** Makes the log and the rows agree on something wrong, as a faulty writer would. */
  async function rewrite(sequence: number, edit: (json: string) => string) {
    const { entry, mutations } = await mutationsOf(sequence);
    await table.deleteMany(mutations);
    await table.put({ ...entry, mutations: edit(entry.mutations) });
    const rows = (await mutationsOf(sequence)).mutations.map(({ pk, sk, fields }) => ({ ...fields, pk, sk, sequence }));
    await table.putMany(rows);
  }
  return { weir, table, rowIn, mutationsOf, rewrite };
}

async function faultsOf(weir: { url: string }) {
  const result = await audit(weir);
  expect(result.code, result.stdout + result.stderr).toBe(1);
  return linesOf(result).slice(0, -1);
}

test('finds each row that is missing, changed or stray', async () => {
  const { weir, table, rowIn } = await setUp();
  expect(await audit(weir)).toMatchObject({ code: 0, stdout: 'Checked 3 versions: no faults.\n' });

  const [first, third] = [await rowIn('id#.#1'), await rowIn('id#.#3')];
  await table.put({ ...first, digest: third.digest });
  await table.put({ ...third, pk: 'id#.#9' });
  await table.put({ ...(await rowIn('versions#:.:other')), deleted: true });
  await table.put({ ...(await rowIn('subjects')), sequence: 99 });
  await table.put({ ...(await rowIn('contexts')), maxId: 1 });
  await table.delete(await rowIn('referrers#:.:money'));
  await table.delete(await rowIn(`guid#${String(first.guid)}`));

  expect(await faultsOf(weir)).toEqual([
    "row 'contexts .' is not as change 3 wrote it",
    `row 'guid#${String(first.guid)} .#1' is missing, though change 1 wrote it`,
    "row 'id#.#1 :.:money#0000000000000001' is not as change 1 wrote it",
    "row 'id#.#9 :.:other#0000000000000001' is in the table, but should not be by the log",
    expect.stringMatching(/^row 'referrers#:.:money .*' is missing, though change 2 wrote it$/),
    "row 'subjects :.:money' is not as change 1 wrote it",
    "row 'versions#:.:other 0000000000000001' is not as change 3 wrote it",
  ]);
});

test('finds contents that are missing or changed, which no backup then hides', async () => {
  const { weir, table, rowIn } = await setUp();
  const [first, third] = [await rowIn('id#.#1'), await rowIn('id#.#3')];
  await table.putMany(chunksOf({ digest: String(first.digest), json: '{"schemaType":"AVRO","schema":"\\"long\\""}' }));
  await table.delete({ pk: `blob#${String(third.digest)}`, sk: '0' });

  expect(await faultsOf(weir)).toEqual([
    "version 1 of 'money': the content of ID 1 in context '.' is missing or damaged",
    "version 1 of 'other': the content of ID 3 in context '.' is missing or damaged",
  ]);
  expect(await backup(weir)).toMatchObject({ code: 2, stderr: expect.stringContaining('missing or damaged') });
});

test('finds what is wrong in the log and the rows alike', async () => {
  const { weir, rewrite } = await setUp();
  await rewrite(1, (json) => json.replaceAll('money', 'moved').replaceAll(/"guid":"\w/g, '"guid":"x'));
  await rewrite(3, (json) => json.replaceAll('"id":3', '"id":2').replace('"maxId":3', '"maxId":1'));

  expect(new Set(await faultsOf(weir))).toEqual(
    new Set([
      "ID 2 in context '.' got other content in change 3, while a version had it",
      "ID 2 in context '.' is above the counter, so it could be given out again",
      "version 1 of 'moved': its guid is not that of its content",
      "version 1 of 'order': refers to version 1 of 'money', which does not exist",
    ]),
  );
});

test('a table whose point in time split a transaction is found out, and recovered through a backup', async () => {
  const { weir, table } = await setUp();
  await table.delete(entryKey(2));

  expect(await faultsOf(weir)).toContain('change 2 is missing from the log, or damaged');
  expect((await backup(weir)).stderr).toContain('weir backup --at 1 saves');
  const fresh = await startWeir();
  expectSuccess(await restore((await backup(weir, undefined, '--at', '1')).file, fresh));
  expect(await ok(fresh, 'GET', '/subjects')).toEqual(['money']);
  expect(await register(fresh, 'new', '"long"')).toMatchObject({ id: 4 });
});

test('reads a change that is larger than an answer in several pages, whole', async () => {
  const { weir, table, mutationsOf } = await setUp();
  const removals = range(9000).map((n) => ({ pk: `versions#:.:${'long'.repeat(175)}`, sk: `${n}`, op: 'remove' }));
  const blob = blobOf(removals);
  const change = JSON.stringify({ ...JSON.parse((await mutationsOf(3)).entry.change), sequence: 4 });
  await table.putMany([...chunksOf(blob), { ...entryKey(4), sequence: 4, change, blob: blob.digest }]);
  const maintenance = await Maintenance.require(new RegistryClient({ url: weir.url }));

  const parts = [];
  for await (const entry of maintenance.log({ after: 2, through: 4, indexes: false })) parts.push(entry);

  expect(parts.map(({ sequence }) => sequence)).toEqual([3, 4, 4]);
  const keys = parts.slice(1).flatMap(({ edits }) => edits.map(({ key }) => key.split(' ')[1]));
  expect(keys).toEqual(removals.map(({ sk }) => sk));
});

test('takes no honest history for a fault: writes meanwhile, unfinished deletes, an ID imported anew', async () => {
  const weir = await startWeir();
  for (const n of range(35)) await register(weir, 'large', record('Large', `f${n}`));
  await ok(weir, 'DELETE', '/subjects/large');
  expect(await ok(weir, 'GET', '/weir/v1/maintenance/head')).toEqual({ sequence: 36, unfinished: [36] });
  await register(weir, 'reused', '"int"');
  await purge(weir, '/subjects/reused');
  await setMode(weir, 'reused', 'IMPORT');
  await register(weir, 'reused', '"long"', { id: 36 });

  let writes = 0;
  const busy = await inFrontOf(weir, async (_request, forward) => {
    await register(weir, 'busy', record('Busy', `f${(writes += 1)}`));
    return forward();
  });
  const result = await audit(busy);
  expectSuccess(result);
  expect(result.stdout).toContain("Note: ID 36 in context '.' got other content in change 41, by an import");
  await weir.advance('1m');
  expect((await ok(weir, 'GET', '/weir/v1/maintenance/head')).unfinished).toEqual([]);
  expectSuccess(await audit(weir));
});
