import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { headOf } from '../../cli/transfer/support.ts';
import { addReferrer, createExporter, remove, statusOf, succeed, versionsIn } from '../../exporters/support.ts';
import { Client } from '../../support/http.ts';
import { runWeir, spawnWeirLocal } from '../../support/process.ts';
import { range, record, register } from '../../support/schemas.ts';
import { SEED } from '../../support/seeds.ts';

const GROUPS = 100;
const VERSIONS_PER_GROUP = 10;
const PATIENTLY = { timeout: 300_000, interval: 100 };

/** A `weir local` that can be killed and started again on its data and port. */
async function startKillable() {
  let running = await spawnWeirLocal();
  const { url, data, port } = running;
  async function crash(whileDown?: () => Promise<void>) {
    await running.stop('SIGKILL');
    await whileDown?.();
    running = await spawnWeirLocal({ data, port });
  }
  return Object.assign(new Client(url), { crash });
}

/** Two versions of a type, and eight of a subject that refers to them. */
async function addGroup(source: Client, group: number) {
  const [type, subject] = [`type-${group}`, `${group % 2 ? 'order' : 'user'}-${group}`];
  for (const field of ['a', 'b']) await register(source, type, record(`T${group}`, field));
  for (const i of range(VERSIONS_PER_GROUP - 2))
    await addReferrer(source, subject, `V${i}`, [`T${group}`, type, 1 + (i % 2)]);
}

async function deleteInGroup(source: Client, group: number) {
  const subject = `${group % 2 ? 'order' : 'user'}-${group}`;
  const permanent = group % 3 === 0;
  if (group % 5 === 1) await remove(source, subject, { version: 3, permanent });
  if (group % 10 !== 0) return;
  await remove(source, subject, { permanent });
  await remove(source, `type-${group}`, { permanent });
  await register(source, `type-${group}`, record(`T${group}`, 'again'));
}

it(
  'leaves no difference when either side is killed during the export of 1,000 versions',
  { timeout: 1_200_000 },
  async () => {
    const [source, destination] = await Promise.all([startKillable(), startKillable()]);
    for (const weir of [source, destination]) await succeed(weir.put('/config', { compatibility: 'NONE' }));
    for (const group of range(GROUPS / 2)) await addGroup(source, group);
    for (const group of range(GROUPS / 4)) await deleteInGroup(source, group);
    await createExporter(source, destination.url);

    const delays = fc.sample(fc.integer({ min: 0, max: 150 }), { seed: SEED, numRuns: 6 });
    async function killAtChange(sequence: number, victim: typeof source, whileDown?: () => Promise<void>) {
      await expect.poll(() => headOf(destination), PATIENTLY).toBeGreaterThanOrEqual(sequence);
      await sleep(delays.pop());
      await victim.crash(whileDown);
    }
    async function catchUp() {
      const offset = await headOf(source);
      await expect.poll(() => statusOf(source), PATIENTLY).toMatchObject({ state: 'RUNNING', offset, trace: '' });
    }

    // While it scans the current state.
    await killAtChange(50, destination, async () => expect((await statusOf(source)).state).toBe('STARTING'));
    await killAtChange(180, source);
    await killAtChange(310, destination);
    await catchUp();

    // While it works through a backlog in the log.
    await succeed(source.put('/exporters/link/pause'));
    for (const group of range(GROUPS / 2, GROUPS / 2)) {
      await addGroup(source, group);
      await deleteInGroup(source, group - GROUPS / 4);
    }
    const resumedAt = await headOf(destination);
    await succeed(source.put('/exporters/link/resume'));
    await killAtChange(resumedAt + 80, destination);
    await killAtChange(resumedAt + 230, source);
    await killAtChange(resumedAt + 380, destination);
    await catchUp();

    const verdict = await runWeir(['verify', '--from', source.url, '--to', destination.url]);
    expect(verdict, verdict.stdout + verdict.stderr).toMatchObject({ code: 0 });
    const versions = await versionsIn(destination);
    expect(versions.length).toBeGreaterThan(950);
    expect(versions).toEqual(await versionsIn(source));
  },
);
