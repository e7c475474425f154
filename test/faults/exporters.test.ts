import { expect, it, onTestFinished } from 'vitest';
import { LEASE_MS } from '../../functions/exporters/worker/lease.ts';
import { command, createExporter, proxyTo, statusOf, succeed, versionsIn } from '../exporters/support.ts';
import { range, record } from '../support/schemas.ts';
import { seeds } from '../support/seeds.ts';
import { startWeir } from '../support/weir.ts';
import { Storm } from './storm.ts';

const STEPS = 50;
const NAMES = ['a', 'b', 'c'];
const SMALL = [1, 2, 3];
const QUIET_MS = 300;

/** The registry refuses some of these and fails at others, and the copy must follow either way. */
function changesOf(storm: Storm) {
  const { random } = storm;
  return {
    async register() {
      const name = random.pick(NAMES);
      const reference = { name: 'T', subject: random.pick(NAMES), version: random.pick(SMALL) };
      const references = random.chance(0.4) ? [reference] : [];
      await storm.weir.post(`/subjects/${name}/versions`, { schema: record(name + random.pick(SMALL)), references });
    },
    async delete() {
      const path = `/subjects/${random.pick(NAMES)}${random.chance(0.5) ? `/versions/${random.pick(SMALL)}` : ''}`;
      await storm.weir.delete(path);
      if (random.chance(0.5)) await storm.weir.delete(`${path}?permanent=true`);
    },
  };
}

/** A lease that could not be released lapses in real time. That time is skipped while no export is under way. */
function hastenLeases(storm: Storm, requests: string[]) {
  let seen = 0;
  const timer = setInterval(() => {
    if (requests.length === seen) storm.weir.passRealTime(LEASE_MS);
    seen = requests.length;
  }, QUIET_MS);
  onTestFinished(() => clearInterval(timer));
}

it.each(seeds(6))('ends with an exact copy, whatever the history and the faults (seed %i)', async (seed) => {
  const [storm, destination] = [await Storm.start(seed), await startWeir()];
  const { random } = storm;
  const proxy = await proxyTo(destination);
  const changes = changesOf(storm);
  hastenLeases(storm, proxy.requests);
  await succeed(storm.weir.put('/config', { compatibility: 'NONE' }));
  // What is there before the exporter goes by its scan, and the rest by the log.
  for (const _ of range(random.pick([0, 4, 8]))) await changes.register();
  proxy.fault = () => ({ status: 503 });
  await createExporter(storm.weir, proxy.url);

  let isPaused = false;
  const steps = {
    ...changes,
    async pauseOrResume() {
      await storm.insist((weir) => weir.put(`/exporters/link/${isPaused ? 'resume' : 'pause?force=true'}`));
      isPaused = !isPaused;
    },
    /** The destination takes some requests, and then refuses the rest or loses their replies. */
    async export() {
      let left = random.below(30);
      const fault = random.pick([{ status: 503 }, 'lose reply'] as const);
      proxy.fault = () => ((left -= 1) >= 0 ? undefined : fault);
      await storm.weir.advance('1m');
    },
  };
  for (const _ of range(STEPS)) {
    await storm.during(
      steps[random.oneOf({ delete: 0.3, export: 0.17, pauseOrResume: isPaused ? 0.2 : 0.05 }) ?? 'register'],
    );
    const { state, trace } = await statusOf(storm.weir);
    expect(state === 'PAUSED', `whether it is paused (${trace})`).toBe(isPaused);
  }

  proxy.fault = undefined;
  if (isPaused) await command(storm.weir, 'resume');
  await storm.weir.advance('1m');
  expect(await statusOf(storm.weir)).toMatchObject({ state: 'RUNNING', trace: '' });
  expect(await versionsIn(destination), 'the copy').toEqual(await versionsIn(storm.weir));
  expect(storm.hasMetFaults).toBe(true);
});
