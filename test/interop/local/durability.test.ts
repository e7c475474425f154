import { spawnSync } from 'node:child_process';
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { describe, expect, it } from 'vitest';
import { Random } from '../../faults/random.ts';
import { type Answer, Client } from '../../support/http.ts';
import { runWeir, spawnWeirLocal } from '../../support/process.ts';
import { range } from '../../support/schemas.ts';
import { scaled, SEED } from '../../support/seeds.ts';
import { scratchFolder } from '../../support/weir.ts';
import { expectKept, Ledger } from './ledger.ts';

describe('kill -9 under load', () => {
  it('loses nothing that was acknowledged, and changes no ID', async () => {
    const [data, ledger, random] = [scratchFolder(), new Ledger(), new Random('kills', SEED)];
    const writers: ((client: Client) => Promise<Answer>)[] = [
      ...range(6).map(() => (client: Client) => ledger.register(client)),
      ...range(2).map(() => (client: Client) => ledger.publish(client)),
      (client) => ledger.changeSetting(client),
    ];

    for (let kill = 0; kill < scaled(4); kill += 1) {
      const weir = await spawnWeirLocal({ data });
      const client = new Client(weir.url);
      const enough = ledger.versions.length + 15 + random.below(30);
      const statuses = new Set<number>();
      // Each writer goes on until its connection breaks.
      const writing = writers.map(async (write) => {
        for (let status = 200; status === 200;) {
          statuses.add((status = (await write(client)).status));
          if (ledger.versions.length >= enough) void weir.stop('SIGKILL');
        }
      });
      await Promise.allSettled(writing);
      expect([...statuses]).toEqual([200]);
      expect(ledger.versions.length).toBeGreaterThanOrEqual(enough);
      await weir.stop('SIGKILL');
    }

    const { url } = await spawnWeirLocal({ data });
    const client = new Client(url);
    const count = await expectKept(ledger, client);
    expect(ledger.leads).not.toEqual([]);
    expect((await ledger.register(client)).body.id).toBe(count + 1);
    expect(await runWeir(['verify', '--url', url])).toMatchObject({ code: 0 });
  });
});

const DISK_MB = 16;

/** Runs a program that sees a small disk of its own at `folder`. It takes Linux, with user namespaces allowed. */
function onSmallDisk(folder: string, preparation = '') {
  const script = `mount -t tmpfs -o size=${DISK_MB}m tmpfs "$0" || exit; ${preparation}\n exec "$@"`;
  return ['unshare', '--user', '--map-root-user', '--mount', 'sh', '-c', script, folder];
}

const [UNSHARE, ...TRIAL] = [...onSmallDisk(tmpdir()), 'true'];

describe.runIf(spawnSync(UNSHARE!, TRIAL).status === 0)('a full disk', () => {
  it.each(['new', 'used'])('ends the start with a message, in a %s folder', async (kind) => {
    const disk = scratchFolder();
    const used = kind === 'used' ? await spawnWeirLocal() : undefined;
    await used?.stop();
    const copy = used ? `cp -r '${used.data}' "$0/data";` : '';
    const under = onSmallDisk(disk, `${copy} cat /dev/zero > "$0/ballast" 2> /dev/null`);

    const { code, stderr } = await runWeir(['local', '--port', '0', '--data', `${disk}/data`], { under });

    expect(code).toBe(2);
    expect(stderr).toMatch(/^weir local: the disk that holds \S+ is full\. .*\n$/);
  });

  it('refuses writes and says why, goes on reading, and recovers once there is room', async () => {
    const [disk, ledger] = [scratchFolder(), new Ledger()];
    const weir = await spawnWeirLocal({ data: `${disk}/data`, under: onSmallDisk(disk) });
    const client = new Client(weir.url);
    const seenByWeir = `/proc/${weir.pid}/root${disk}`;
    const writeEach = async () => [
      await ledger.register(client),
      await ledger.publish(client),
      await ledger.changeSetting(client),
    ];
    await writeEach();

    expect(() => writeFileSync(`${seenByWeir}/ballast`, Buffer.alloc(DISK_MB << 20))).toThrow('ENOSPC');
    // The last page of a file still has some room.
    for (let tries = 0; tries < 10; tries += 1) await writeEach();
    for (const { status, text } of await writeEach())
      expect([status, text]).toEqual([507, expect.stringMatching(/disk .* is full/)]);
    expect(await expectKept(ledger, client)).toBe(ledger.versions.length);
    expect(weir.output.stdout).toMatch(/"ERROR".*disk .* is full/);

    rmSync(`${seenByWeir}/ballast`);
    expect((await writeEach()).map(({ status }) => status)).toEqual([200, 200, 200]);
    await client.post('/_local/clock', { advance: '1m' });

    // The disk ends with the process, so a copy stands for what a crash would leave.
    const data = scratchFolder();
    process.kill(weir.pid, 'SIGSTOP');
    cpSync(`${seenByWeir}/data`, data, { recursive: true });
    const restarted = await spawnWeirLocal({ data });
    expect(await expectKept(ledger, new Client(restarted.url))).toBe(ledger.versions.length);
  });
});
