import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { RegistryClient } from '../../../cli/client.ts';
import { Maintenance } from '../../../cli/transfer/maintenance/api.ts';
import { everySchema, expectSuccess, headOf, ok } from '../../cli/transfer/support.ts';
import { Client } from '../../support/http.ts';
import { runWeir, spawnWeir, spawnWeirLocal } from '../../support/process.ts';
import { range, register } from '../../support/schemas.ts';
import { scratchFolder } from '../../support/weir.ts';
import { ORDER, ORDER_SCHEMAS, runPeer, startSecuredWeir } from '../clients/peers.ts';

const TIMEOUT_MS = 240_000;

async function startSecured() {
  const weir = await startSecuredWeir();
  const { id, secret } = await ok(weir.admin, 'POST', '/weir/v1/keys', { owner: 'operator', role: 'admin' });
  return { ...weir, key: `${id}:${secret}` };
}

async function startOpen(options?: Parameters<typeof spawnWeirLocal>[0]) {
  const local = await spawnWeirLocal(options);
  return Object.assign(new Client(local.url), { local });
}

test(
  'records written against a registry are read against its migrated, saved and restored copy',
  async () => {
    const [first, second, last] = await Promise.all([startSecured(), startSecured(), startSecured()]);
    const file = join(scratchFolder(), 'backup.jsonl');
    const orders = ORDER_SCHEMAS.map((schema) => ({ ...schema, topic: schema.format.toLowerCase(), value: ORDER }));
    const written = await runPeer('confluent', first.writer, orders);

    const env = { WEIR_FROM_KEY: first.reader.key, WEIR_TO_KEY: second.key };
    expectSuccess(await runWeir(['migrate', '--from', first.url, '--to', second.url], { env }));
    expectSuccess(await runWeir(['backup', '--url', second.url, '--key', second.key, '--out', file]));
    expectSuccess(await runWeir(['restore', file, '--url', last.url, '--key', last.key]));

    const records = orders.map(({ format, topic }, i) => ({ format, topic, bytes: written[i]!.bytes! }));
    expect(await runPeer('confluent', last.reader, records)).toEqual(orders.map(() => ({ value: ORDER })));
    expect(await runPeer('confluent', last.writer, orders)).toEqual(written);
    expect(await everySchema(last.admin)).toEqual(await everySchema(first.admin));
  },
  TIMEOUT_MS,
);

test(
  'hundreds of versions and over 6 MB come through, though the command and the destination are killed',
  async () => {
    const [first, second, last] = await Promise.all([startOpen(), startOpen(), startOpen()]);
    const file = join(scratchFolder(), 'backup.jsonl');
    for (const n of range(7)) {
      const description = randomBytes(750_000).toString('base64');
      await register(first, `large-${n}`, JSON.stringify({ description }), { schemaType: 'JSON' });
    }
    const maintenance = await Maintenance.require(new RegistryClient({ url: first.url }));
    for (const batch of range(6)) {
      const steps = range(100, 100 * batch).map((n) => ({
        op: 'copy',
        subject: `s${n % 20}`,
        version: n + 1,
        id: n + 10,
        deleted: n % 50 === 0,
        content: { schemaType: 'AVRO', schema: `{"type":"fixed","name":"F","size":${n + 1}}` },
      }));
      await maintenance.takeSteps('seed', steps);
    }
    async function midway(weir: Client, { child, output }: ReturnType<typeof spawnWeir>) {
      const isDue = async () => child.exitCode !== null || (await headOf(weir)) >= 150;
      await vi.waitUntil(isDue, { timeout: TIMEOUT_MS, interval: 100 });
      expect(child.exitCode, output.stderr).toBeNull();
    }

    const migrate = ['migrate', '--from', first.url, '--to', second.url];
    const migration = spawnWeir(migrate);
    await midway(second, migration);
    expect((await migration.stop('SIGKILL')).code).toBeNull();
    expect(await runWeir(migrate)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('607 versions: no diff'),
    });

    expectSuccess(await runWeir(['backup', '--url', second.url, '--out', file]));
    const restore = ['restore', file, '--url', last.url];
    const restoration = spawnWeir(restore);
    await midway(last, restoration);
    await last.local.stop('SIGKILL');
    expect((await restoration.ended).code).toBe(2);
    await startOpen({ data: last.local.data, port: last.local.port });
    expect(await runWeir(restore)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('607 versions: no diff'),
    });
    expectSuccess(await runWeir(['verify', '--url', last.url]));
  },
  TIMEOUT_MS,
);
