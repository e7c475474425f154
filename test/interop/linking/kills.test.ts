import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { addReferrer, createExporter, remove, statusOf, succeed, versionsIn } from '../../exporters/support.ts';
import { Client } from '../../support/http.ts';
import { runWeir, spawnWeirLocal } from '../../support/process.ts';
import { range, record, register } from '../../support/schemas.ts';

const GROUPS = 100;
const VERSIONS_PER_GROUP = 10;
const SEED = Number(process.env.WEIR_SEED ?? 7);
const PATIENTLY = { timeout: 240_000, interval: 50 };

/** A `weir local` that can be killed and started again on its data and port. */
async function startKillable() {
  let running = await spawnWeirLocal();
  const { url, data, port } = running;
  async function crash() {
    await running.stop('SIGKILL');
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
  { timeout: 600_000 },
  async () => {
    const [source, destination] = await Promise.all([startKillable(), startKillable()]);
    await succeed(source.put('/config', { compatibility: 'NONE' }));
    for (const group of range(GROUPS / 2)) await addGroup(source, group);
    for (const group of range(GROUPS / 4)) await deleteInGroup(source, group);
    await createExporter(source, destination.url);

    const delays = fc.sample(fc.integer({ min: 0, max: 150 }), { seed: SEED, numRuns: 6 });
    async function killDuringExport(victim: typeof source, subjectsExported: number) {
      const subjects = async () => (await succeed(destination.get('/subjects?deleted=true'))).length;
      await expect.poll(subjects, PATIENTLY).toBeGreaterThanOrEqual(subjectsExported);
      await sleep(delays.pop());
      await victim.crash();
    }

    // While it scans the current state.
    await killDuringExport(destination, 10);
    expect((await statusOf(source)).state).toBe('STARTING');
    await killDuringExport(source, 30);
    await killDuringExport(destination, 50);
    await expect.poll(async () => (await statusOf(source)).state, PATIENTLY).toBe('RUNNING');

    // While it works through a backlog in the log.
    await succeed(source.put('/exporters/link/pause'));
    for (const group of range(GROUPS / 2, GROUPS / 2)) {
      await addGroup(source, group);
      await deleteInGroup(source, group - GROUPS / 4);
    }
    await succeed(source.put('/exporters/link/resume'));
    await killDuringExport(destination, 115);
    await killDuringExport(source, 140);
    await killDuringExport(destination, 165);

    await succeed(source.post('/_local/clock', { advance: '1m' }));
    expect(await statusOf(source)).toMatchObject({ state: 'RUNNING', trace: '' });
    const verdict = await runWeir(['verify', '--from', source.url, '--to', destination.url, '--schemas-only']);
    expect(verdict, verdict.stdout).toMatchObject({ code: 0 });
    const versions = await versionsIn(destination);
    expect(versions.length).toBeGreaterThan(950);
    expect(versions).toEqual(await versionsIn(source));
  },
);
